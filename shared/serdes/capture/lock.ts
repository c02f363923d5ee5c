// Finds the data stream in a capture, or says why there is none.
import { inputError, type ChipbenchError } from '../../errors';
import { count } from '../../text/phrases';
import { formatNumber, formatQuantity } from '../../text/quantity';
import { findBitRate, findBitRateNear } from './bitRate';
import { countBits, type BitCount } from './clock';
import { findEdges, findLevels, type Edges, type Levels } from './edges';
import { steadyCycle } from './steadyCycle';

const FEWEST_EDGES = 100;
const RATE_TOLERANCE = 0.02;
const FEWEST_SAMPLES_PER_BIT = 2;
const MOST_BITS_PER_EDGE = 16;

export interface Stream extends Levels, Edges, BitCount {
  warnings: string[];
}

export function findStream(
  samples: Float64Array,
  intervalS: number,
  expectedRateHz?: number,
): Stream {
  const levels = findLevels(samples);
  if (!levels) throw noStream('The signal is flat', 'check the channel and the probe');
  const edges = findEdges(samples, levels);
  const { positions } = edges;
  if (positions.length < FEWEST_EDGES) {
    throw noStream(
      `The signal has ${count(positions.length, 'edge')}, and an eye needs ${FEWEST_EDGES}`,
      'capture a data stream, or more of it',
    );
  }
  const inWords = (rate: number): string => formatQuantity(rate / intervalS, 'b/s');
  const lock = (rate: number | undefined): BitCount | undefined => {
    const counted = rate === undefined ? undefined : countBits(positions, rate);
    return counted && counted.bits[positions.length - 1] <= MOST_BITS_PER_EDGE * positions.length
      ? counted
      : undefined;
  };
  const cycle = steadyCycle(samples, positions);
  const tone =
    cycle &&
    `The signal repeats at ${formatQuantity(1 / (cycle * intervalS), 'Hz')} like a clock or a tone`;
  const found = tone ? undefined : lock(findBitRate(positions));

  if (expectedRateHz === undefined) {
    if (found) return { ...levels, ...edges, ...found, warnings: [] };
    throw tone
      ? noStream(
          `${tone}, and carries no data`,
          'if it is a clock pattern, give its bit rate with --rate',
        )
      : noStream(
          'The edges keep to no bit rate, so this is noise, no serial data, or an eye closed beyond recovery',
          'check the channel, or give the bit rate with --rate',
        );
  }
  const expected = expectedRateHz * intervalS;
  if (1 / expected < FEWEST_SAMPLES_PER_BIT) {
    throw inputError(
      'too-few-samples',
      `At ${inWords(expected)} a bit has ${formatNumber(1 / expected, 2)} samples, and an eye needs ${FEWEST_SAMPLES_PER_BIT}; check both rates.`,
    );
  }
  const near = lock(findBitRateNear(positions, expected, RATE_TOLERANCE));
  const other =
    found && Math.abs(found.samplesPerBit * expected - 1) > 1.5 * RATE_TOLERANCE
      ? inWords(1 / found.samplesPerBit)
      : undefined;
  if (!near) {
    throw noStream(
      `There is no data within ${100 * RATE_TOLERANCE} % of ${inWords(expected)}${other ? `, but there is at ${other}` : ''}`,
      'check the bit rate and the sample rate',
    );
  }
  const warnings = [
    other &&
      `The edges suggest ${other}, not ${inWords(expected)}; check the bit rate and the sample rate.`,
    tone && `${tone}, so the eye shows none of the jitter that data would add.`,
  ];
  return { ...levels, ...edges, ...near, warnings: warnings.flatMap((warning) => warning || []) };
}

function noStream(cause: string, nextStep: string): ChipbenchError {
  return inputError('no-data-stream', `${cause}; ${nextStep}.`);
}
