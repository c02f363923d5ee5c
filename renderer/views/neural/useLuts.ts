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
}

export function useLuts(): Luts {
  // As text, so that the engine's frequent updates only count when the LUTs really changed.
  const boardText = useBench(({ connection }) =>
    JSON.stringify(connection?.neural?.channels.map(({ mode, rows }) => ({ mode, rows })) ?? null),
  );
  const draft = useWorkspace((workspace) => workspace.draft);
  const stored = useLatestRun('neural.learn');
  return useMemo(() => {
    const board = JSON.parse(boardText) as ChannelSetting[] | null;
    const settings = (board ?? WITHOUT_BOARD).map(
      (setting, channel) => draft?.[channel] ?? setting,
    );
    return {
      settings,
      pending: settings.map(
        ({ mode, rows }, channel) =>
          !!board && (mode !== board[channel].mode || rows.join() !== board[channel].rows.join()),
      ),
      learned:
        stored?.run.outcome === 'done'
          ? { stored, details: stored.run.details as LearnDetails }
          : undefined,
      edit(change) {
        useWorkspace.setState({
          draft: settings.map((setting, channel) => ({ ...setting, ...change(channel) })),
        });
      },
    };
  }, [boardText, draft, stored]);
}
