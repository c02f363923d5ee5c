import { useMemo } from 'react';
import type { LearnDetails } from '@shared/contract/neuralDetails';
import type { StoredRun } from '@shared/contract/run';
import { indices } from '@shared/math/arrays';
import type { ChannelSetting } from '@shared/neural/cht';
import { ROW_PRESETS } from '@shared/neural/presets';
import { useBench } from '../../state/bench';
import { useLatestRun } from '../../state/useRemote';
import { useWorkspace } from '../../state/workspace';

/** With no board to ask, the editor starts from a cht16 at reset. */
const WITHOUT_BOARD = indices(16).map((): ChannelSetting => ({
  mode: 'cht',
  rows: ROW_PRESETS[0].rows,
}));

export interface Luts {
  /** The draft, or else what the board holds. */
  settings: ChannelSetting[];
  /** By channel: it differs from the board. */
  pending: boolean[];
  learned?: { stored: StoredRun; details: LearnDetails };
  /** Changes the draft. Return nothing to leave a channel as it is. */
  edit: (change: (channel: number) => Partial<ChannelSetting> | undefined) => void;
  discard: () => void;
}

export function useLuts(): Luts {
  // As text, so that the engine's frequent updates only count when the LUTs really changed.
  const boardText = useBench(({ connection }) => {
    const channels = connection?.neural?.scheme === 'cht' ? connection.neural.channels : undefined;
    return JSON.stringify(channels?.map(({ mode, rows }) => ({ mode, rows })) ?? null);
  });
  const draft = useWorkspace((workspace) => workspace.draft);
  const learnRun = useBench(({ latestRuns }) => latestRuns['neural.learn']);
  const stored = useLatestRun('neural.learn');
  return useMemo(() => {
    const board = JSON.parse(boardText) as ChannelSetting[] | null;
    const details =
      stored?.run.outcome === 'done' ? (stored.run.details as LearnDetails) : undefined;
    const learnedChanges =
      details?.rows.map((rows): ChannelSetting => ({ mode: 'cht', rows })) ?? [];
    const changes = draft && draft.learnRun === learnRun ? draft.changes : learnedChanges;
    // Only changes are kept, so a register edited elsewhere is not written back to its old value.
    const settings = (board ?? WITHOUT_BOARD).map((setting, channel) => ({
      ...setting,
      ...changes[channel],
    }));
    const keep = (kept: Partial<ChannelSetting>[]): void =>
      void useWorkspace.setState({ draft: { learnRun, changes: kept } });
    return {
      settings,
      pending: settings.map(
        (setting, channel) => !!board && JSON.stringify(setting) !== JSON.stringify(board[channel]),
      ),
      learned: stored && details && { stored, details },
      edit: (change) =>
        keep(settings.map((_, channel) => ({ ...changes[channel], ...change(channel) }))),
      discard: () => keep([]),
    };
  }, [boardText, draft, learnRun, stored]);
}
