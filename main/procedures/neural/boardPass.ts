// What the analyses that work on a file or on a CHT board have in common.
import { inputError } from '@shared/errors';
import type { ChannelMode } from '@shared/neural/cht';
import { modeCode, modeRole } from '@shared/neural/chtScheme';
import { rowRoles } from '@shared/neural/lut';
import type { DecoderName } from '@shared/neural/scheme';
import type { FieldValues, RegisterMap } from '@shared/registers/map';
import { NeuralDriver } from '../../chips/neuralDriver';
import { parseParameters, recording } from '../parameters';
import { metric, type BoardContext } from '../procedure';
import { restoreAfter } from '../restore';
import { NEURAL_CHIP } from './common';
import { record } from './record';

export const CHT_CHIP = {
  ...NEURAL_CHIP,
  checkMap(map: RegisterMap): void {
    if (map.driver === 'cht') return NEURAL_CHIP.checkMap(map);
    throw inputError(
      'wrong-driver',
      `${map.chip} is no CHT chip; use cht16, or a map with "driver: cht".`,
    );
  },
};

export const optionalRecordingParameter = recording({
  label: 'Recording',
  help: 'A recording in any format that is read. Without one, the board records.',
  positional: true,
}).optional();

/** Refuses an option that would be ignored. Both lists go by label. */
export function checkSource(
  file: string | undefined,
  options: Record<'file' | 'board', Record<string, unknown>>,
): void {
  const others = options[file === undefined ? 'file' : 'board'];
  const stray = Object.keys(others).find((label) => others[label] !== undefined);
  if (!stray) return;
  const owner = file === undefined ? 'a file' : 'a board';
  throw inputError('bad-parameter', `"${stray}" applies only to ${owner}; leave it out.`);
}

/** Every channel in this mode, and with these rows if any are given. */
export function channelValues(map: RegisterMap, mode: ChannelMode, rows?: number[]): FieldValues {
  const driver = new NeuralDriver(map);
  const roles: Record<string, number> = {};
  driver.channels.forEach((_, channel) => {
    Object.assign(roles, rowRoles(channel, rows ?? []));
    roles[modeRole(channel)] = modeCode(map, channel, mode);
  });
  return driver.valuesFor(roles);
}

/**
 * Records into the run's folder as `neural record` does, with `values` on the board for that long.
 * Returns the recording's path.
 */
export async function recordPass(
  context: BoardContext,
  pass: { name: string; values: FieldValues; seconds: number; decoder?: DecoderName },
): Promise<string> {
  const { name, values, seconds, decoder } = pass;
  const { board } = context;
  let path = '';
  const inner: BoardContext = {
    ...context,
    // Without a deployed seizure detector, whose rows are off the board only for this pass.
    board: {
      chip: board.chip,
      learnedDecoder: board.learnedDecoder,
      snapshot: () => board.snapshot(),
      program: (...request) => board.program(...request),
    },
    progress: (step, fraction) => context.progress(`${step} (${name})`, fraction),
    output(purpose, fileName) {
      const isRecording = purpose === 'recording';
      const placed = context.output(
        isRecording ? name : `${name} ${purpose}`,
        fileName.replace('recording', name),
      );
      if (isRecording) path = placed;
      return placed;
    },
    // With a metric, the run and its recording are kept even if the analysis refuses them.
    report({ metrics }) {
      const lost = metrics?.lostWindows?.value;
      if (typeof lost !== 'number') return;
      context.report({
        metrics: { [`${name}LostWindows`]: metric(`Lost windows, ${name}`, lost) },
      });
    },
  };
  await restoreAfter(board.chip, await board.chip.read(Object.keys(values)), async () => {
    await board.program(values, `${name} pass`, context.warn);
    await record.run(inner, parseParameters(record.parameters, { seconds, decoder }));
  });
  return path;
}
