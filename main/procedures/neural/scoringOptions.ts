// What `neural evaluate` and `neural compare` share.
import type { z } from 'zod';
import type { Metric } from '@shared/contract/run';
import { inputError } from '@shared/errors';
import type { Snr } from '@shared/neural/snr';
import { count, quote } from '@shared/text/phrases';
import { parseInteger } from '@shared/text/quantity';
import type { Source, SourceRequest } from '../../jobs/compression';
import { parsedText, wholeNumber } from '../parameters';
import { metric, noMetric, type ProcedureContext } from '../procedure';

/** A multichannel mask has this many bits. */
const MOST_CHANNELS = 16;

export const bitsParameter = wholeNumber([2, 24], {
  label: 'ADC bits',
  help: 'The width that samples are rounded to.',
}).default(10);

export function coefficientBitsParameter(usual: number | 'exact'): z.ZodType<number | 'exact'> {
  return numberOr('exact', [2, 24], {
    label: 'DCT entry bits',
    help: 'The width of the DCT\'s stored entries, or "exact". The thesis has 8.',
  }).default(usual);
}

export function testWindowsParameter(help: string): z.ZodType<number | 'all' | undefined> {
  return numberOr('all', [1, 1e9], { label: 'Test windows', help }).optional();
}

function numberOr<const Word extends string>(
  word: Word,
  [least, most]: [number, number],
  words: { label: string; help: string },
): z.ZodType<number | Word> {
  const parse = (typed: string): number | Word => {
    if (typed.trim().toLowerCase() === word) return word;
    const value = parseInteger(typed) ?? NaN;
    if (value >= least && value <= most) return value;
    throw inputError(
      'out-of-range',
      `${words.label} cannot be ${quote(typed)}; use "${word}" or a whole number from ${least} to ${most}.`,
    );
  };
  return parsedText(parse, { ...words, placeholder: `number|${word}` });
}

export function sourceRequest(
  parameters: {
    file: string;
    channels?: string;
    testWindows?: number | 'all';
  },
  chipChannels = MOST_CHANNELS,
): SourceRequest {
  const { file: path, channels, testWindows } = parameters;
  return {
    path,
    channels,
    chipChannels: Math.min(chipChannels, MOST_CHANNELS),
    testWindows: testWindows === 'all' ? Infinity : testWindows,
  };
}

export function reportSource(context: ProcedureContext, source: Source): void {
  const { channelNames, rateHz, trainingWindows, testWindows, scoredWindows } = source;
  source.warnings.forEach(context.warn);
  if (source.simulated) context.markSimulated();
  if (scoredWindows < testWindows) {
    context.warn(
      `The figures are from ${count(scoredWindows, 'window')} spread evenly over the test half's ${testWindows.toLocaleString('en-US')}; ask for more test windows to score more.`,
    );
  }
  context.report({
    metrics: {
      channels: metric('Channels', source.channelCount),
      scoredWindows: metric('Windows scored', scoredWindows),
    },
    details: {
      channelNames,
      sampleRateHz: rateHz,
      trainingWindows,
      testWindows,
      seed: context.seed,
    },
  });
}

export function snrMetric(label: string, snr: Snr): Metric {
  return snr.valueDb === null
    ? noMetric(label, 'dB', snr.reason)
    : metric(label, snr.valueDb, 'dB');
}

export function convergenceWarning(what: string, unconverged: number, source: Source): string {
  const total = count(source.scoredWindows * source.channelCount, 'window');
  return `${what} did not converge on ${unconverged} of the channels' ${total}; its last estimates are scored.`;
}
