import { basename } from 'node:path';
import type { TableFigure } from '@shared/contract/figure';
import type { Metric } from '@shared/contract/run';
import { inputError } from '@shared/errors';
import { sequencyOf } from '@shared/math/hadamard';
import { WINDOW_SAMPLES, type ChannelSetting } from '@shared/neural/cht';
import { DECODER_KINDS, type DecoderKind, type LearnedDecoder } from '@shared/neural/decoders';
import type { RegisterMap } from '@shared/registers/map';
import { count } from '@shared/text/phrases';
import { ChtDriver } from '../../chips/chtDriver';
import type { Training } from '../../jobs/train';
import { choice, text } from '../parameters';
import { metric, type ProcedureContext } from '../procedure';

export const NEURAL_CHIP = {
  defaultChip: 'cht16',
  checkMap: (map: RegisterMap): void => void new ChtDriver(map),
};

export { recordingParameter } from './recordingParameter';

export const channelsParameter = text({
  label: 'File channels',
  help: "Numbers from 1, ranges or names, in the order of the chip's channels. By default the first signals.",
  placeholder: 'list',
}).optional();

export const decoderParameter = choice(DECODER_KINDS, {
  label: 'Decoder',
  help: "The paper's linear decoder, or the one learned from a recording.",
}).default('linear');

export async function trainOn(
  context: ProcedureContext,
  input: { file: string; channels?: string },
  withAutocovariance: boolean,
): Promise<Training> {
  const chipChannels = new ChtDriver(context.map).channels.length;
  context.progress('Learning', 0);
  const training = await context.jobs.run(
    'train',
    { path: input.file, channels: input.channels, chipChannels, withAutocovariance },
    { signal: context.signal, onProgress: (fraction) => context.progress('Learning', fraction) },
  );
  training.warnings.forEach(context.warn);
  if (training.simulated) context.markSimulated();
  return training;
}

export function decoderLearnedIn({ channels }: Training, path: string): LearnedDecoder {
  return {
    trainedOn: basename(path),
    sampleRateHz: channels[0].rateHz,
    autocovariance: channels.map(({ autocovariance }) => autocovariance),
  };
}

/** Undefined stands for the linear decoder. */
export function chooseDecoder(
  kind: DecoderKind,
  available: LearnedDecoder | undefined,
): LearnedDecoder | undefined {
  if (kind === 'linear') return undefined;
  if (available) return available;
  throw inputError(
    'no-decoder',
    'No learned decoder is loaded; learn one from a recording, and apply the profile that it saves.',
  );
}

export function sequenciesOf(rows: readonly number[]): number[] {
  return rows.map((row) => sequencyOf(row, WINDOW_SAMPLES));
}

export function settingsTable(title: string, channels: readonly ChannelSetting[]): TableFigure {
  return {
    kind: 'table',
    title,
    columns: ['Channel', 'Mode', 'Natural rows', 'Sequencies'],
    rows: channels.map(({ mode, rows }, channel) => [
      channel,
      mode,
      rows.join(' '),
      sequenciesOf(rows).join(' '),
    ]),
  };
}

export function lostWindowsMetric(lostWindows: number): Metric {
  return metric('Lost windows', lostWindows);
}

export function lossWarning(lostWindows: number, overflowed: boolean): string {
  const cause = overflowed
    ? 'the board could not send them in time, so raise the baud rate or switch any raw channels to CHT'
    : 'their frames were damaged or missing, so check the cable';
  return `${count(lostWindows, 'window')} did not arrive and stay as gaps; ${cause}.`;
}
