import type { TableFigure } from '@shared/contract/figure';
import type { Metric } from '@shared/contract/run';
import { inputError } from '@shared/errors';
import { indices } from '@shared/math/arrays';
import type { NeuralConfiguration } from '@shared/neural/configuration';
import type { LearnedDecoder } from '@shared/neural/decoders';
import {
  DECODER_NAMES,
  type DecoderChoice,
  type DecoderName,
  type Scheme,
} from '@shared/neural/scheme';
import { codecOf } from '@shared/neural/schemes';
import type { RegisterMap } from '@shared/registers/map';
import { count, listAlternatives } from '@shared/text/phrases';
import { NeuralDriver } from '../../chips/neuralDriver';
import { choice, text } from '../parameters';
import { metric } from '../procedure';

export const NEURAL_CHIP = {
  defaultChip: 'cht16',
  checkMap: (map: RegisterMap): void => void new NeuralDriver(map),
};

export { recordingParameter } from './recordingParameter';

export const channelsParameter = text({
  label: 'File channels',
  help: "Numbers from 1, ranges or names, in the order of the chip's channels. By default the first signals.",
  placeholder: 'list',
}).optional();

export const decoderParameter = choice(DECODER_NAMES, {
  label: 'Decoder',
  help: 'linear (the default) or learned; mcs16 also has l1 and l12. spike-cs has consecutive (the default) and l1.',
}).optional();

/** The decoder that is asked for, or else the scheme's own. */
export function decoderNamed(
  name: DecoderName | undefined,
  { decoders }: Scheme,
  chip: string,
): DecoderName {
  if (name === undefined || decoders.includes(name)) return name ?? decoders[0];
  throw inputError(
    'bad-parameter',
    `${chip} has no decoder ${name}; use ${listAlternatives(decoders)}.`,
  );
}

export function chooseDecoder(
  name: DecoderName,
  available: LearnedDecoder | undefined,
): DecoderChoice {
  if (name !== 'learned') return { name };
  if (available) return { name, learned: available };
  throw inputError(
    'no-decoder',
    'No learned decoder is loaded; learn one from a recording, and apply the profile that it saves.',
  );
}

/** `results` gives the columns that go before a channel's settings. */
export function settingsTable(
  title: string,
  configuration: NeuralConfiguration,
  channelCount = configuration.channels.length,
  results: (channel: number) => Record<string, string | number> = () => ({}),
): TableFigure {
  const codec = codecOf(configuration);
  const rows = indices(channelCount).map((channel) => ({
    Channel: channel,
    ...results(channel),
    ...codec.columnsOf(channel),
  }));
  return {
    kind: 'table',
    title,
    columns: Object.keys(rows[0]),
    rows: rows.map((row) => Object.values(row)),
  };
}

export function lostWindowsMetric(lostWindows: number): Metric {
  return metric('Lost windows', lostWindows);
}

export function lossWarning(
  lostWindows: number,
  overflowed: boolean,
  { slowerAdvice }: Scheme,
): string {
  const cause = overflowed
    ? `the board could not send them in time, so raise the baud rate or ${slowerAdvice}`
    : 'their frames were damaged or missing, so check the cable';
  return `${count(lostWindows, 'window')} did not arrive and stay as gaps; ${cause}.`;
}
