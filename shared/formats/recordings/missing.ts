// Finds where floating-point samples are NaN or infinite.
import { inputError } from '../../errors';
import { indices } from '../../math/arrays';
import { count } from '../../text/phrases';
import type { SampleRun } from '../recording';
import type { Samples } from './grid';

const PIECE_VALUES = 2 ** 18;
export const MOST_GAPS = 100_000;

export interface Missing {
  /** For each channel, how many of its samples are missing. */
  counts: number[];
  /** Channels that miss over half of what the fullest has. They make no gaps. */
  leftOut: number[];
  /** Where any other channel misses a sample. */
  runs: SampleRun[];
}

export function findMissing(samples: Samples, channelCount: number): Missing {
  const channels = indices(channelCount);
  const counts = channels.map(() => 0);
  if (!samples.mayBeMissing) return { counts, leftOut: [], runs: [] };
  for (const { piece } of piecesOf(samples, channels)) {
    piece.forEach((values, channel) => {
      let missing = 0;
      for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) missing++;
      counts[channel] += missing;
    });
  }
  const fullest = samples.length - Math.min(...counts);
  if (fullest === 0) {
    throw inputError('no-signals', 'every sample is NaN or infinite; choose another recording.');
  }
  const isLeftOut = (channel: number): boolean => samples.length - counts[channel] < fullest / 2;
  const broken = channels.filter((channel) => counts[channel] > 0 && !isLeftOut(channel));
  const runs = broken.length > 0 ? findRuns(samples, broken) : [];
  return { counts, leftOut: channels.filter(isLeftOut), runs };
}

function findRuns(samples: Samples, channels: number[]): SampleRun[] {
  const runs: SampleRun[] = [];
  for (const { first, piece } of piecesOf(samples, channels)) {
    for (let at = 0; at < piece[0].length; at++) {
      if (piece.every((values) => Number.isFinite(values[at]))) continue;
      const last = runs.at(-1);
      if (last && last.firstSample + last.sampleCount === first + at) last.sampleCount++;
      else if (runs.push({ firstSample: first + at, sampleCount: 1 }) > MOST_GAPS) {
        throw inputError(
          'too-large',
          `NaN breaks it in over ${count(MOST_GAPS, 'place')}, the limit for a recording; fill them in, or save the channels of one rate alone.`,
        );
      }
    }
  }
  return runs;
}

function* piecesOf(
  samples: Samples,
  channels: number[],
): Generator<{ first: number; piece: Float64Array[] }> {
  const length = Math.ceil(PIECE_VALUES / channels.length);
  const buffers = channels.map(() => new Float64Array(length));
  for (let first = 0; first < samples.length; first += length) {
    const piece = buffers.map((buffer) => buffer.subarray(0, samples.length - first));
    samples.fill(channels, first, piece);
    yield { first, piece };
  }
}
