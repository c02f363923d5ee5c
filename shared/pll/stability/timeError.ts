// A record of any kind as time errors at even intervals.
import { inputError } from '../../errors';
import type { RecordKind, TimeRecord } from '../../formats/timeRecord';
import { extent } from '../../math/arrays';
import { lowerMedian } from '../../math/median';
import { fitLine } from '../../math/regression';
import { count } from '../../text/phrases';
import { formatQuantity } from '../../text/quantity';
import { isSameClock, overruledCarrier } from '../phaseNoise/analyse';

const FEWEST_READINGS = 64;
const MOST_READINGS = 2 ** 22;
/** A time error that gains more than this share of each interval is no clock near its reference. */
const LARGEST_DRIFT = 0.01;

export interface RecordOptions {
  kind?: RecordKind;
  intervalS?: number;
  carrierHz?: number;
}

export interface TimeErrors {
  kind: RecordKind;
  /** Against the straight line that fits best, so without the mean and the frequency offset. */
  errorsS: Float64Array;
  intervalS: number;
  carrierHz: number | undefined;
  /** That line's slope, where the record is of time errors. */
  drift?: number;
  warnings: string[];
}

export function timeErrorsOf(record: TimeRecord, given: RecordOptions): TimeErrors {
  const { valuesS } = record;
  if (valuesS.length < FEWEST_READINGS || valuesS.length > MOST_READINGS) {
    throw inputError(
      valuesS.length > MOST_READINGS ? 'too-large' : 'too-short',
      `It holds ${count(valuesS.length, 'reading')}; give from ${FEWEST_READINGS} to ${count(MOST_READINGS, 'reading')}.`,
    );
  }
  const warnings = [...record.warnings];
  if (given.carrierHz && record.carrierHz && !isSameClock(given.carrierHz, record.carrierHz))
    warnings.push(overruledCarrier(record.carrierHz, given.carrierHz));
  const carrierHz = given.carrierHz ?? record.carrierHz;
  const statedS = given.intervalS ?? record.intervalS;
  const kind = given.kind ?? record.kind ?? guessKind(valuesS, statedS, warnings);
  const timesS = kind === 'periods' ? accumulate(valuesS) : valuesS;
  if (kind !== 'time-error') checkEdges(timesS, record.lines);
  const { errorsS, stepS } = withoutLine(timesS);

  const [low, high] = extent(timesS)!;
  const roundingS = Number.EPSILON * Math.max(-low, high);
  if (rmsOf(errorsS) < 10 * roundingS) {
    throw inputError(
      'no-jitter',
      `Its readings vary by no more than their rounding, about ${formatQuantity(roundingS, 's', 1)}; save more digits, and count times from the start of the record.`,
    );
  }
  if (kind !== 'time-error') {
    const meanHz = 1 / stepS;
    if (given.intervalS)
      warnings.push('Edges give their own interval, so --interval was not used.');
    if (carrierHz && carrierHz < 0.99 * meanHz) {
      throw inputError(
        'bad-parameter',
        `Its edges come at ${formatQuantity(meanHz, 'Hz')}, faster than the carrier; keep only rising edges, or correct the carrier.`,
      );
    }
    return { kind, errorsS, intervalS: stepS, carrierHz: carrierHz ?? meanHz, warnings };
  }
  if (!statedS) {
    throw inputError(
      'no-time-base',
      'It does not say how far apart its readings are; give that (--interval), such as 1s, or the period for a reading at every edge.',
    );
  }
  if (record.intervalS && Math.abs(statedS / record.intervalS - 1) > 1e-3) {
    warnings.push(
      `The file's own interval is ${formatQuantity(record.intervalS, 's')}, but ${formatQuantity(statedS, 's')} was given and used; drop --interval unless the file is wrong.`,
    );
  }
  if (
    carrierHz &&
    timesS.some((timeS, at) => Math.abs(timeS - timesS[at - 1] - stepS) > 0.5 / carrierHz)
  ) {
    warnings.push(
      'Some readings jump by over half a period of the carrier; check their unit, and that the phase is unwrapped.',
    );
  }
  return { kind, errorsS, intervalS: statedS, carrierHz, drift: stepS / statedS, warnings };
}

function guessKind(
  valuesS: Float64Array,
  intervalS: number | undefined,
  warnings: string[],
): RecordKind {
  const stepS = (valuesS[valuesS.length - 1] - valuesS[0]) / (valuesS.length - 1);
  const rises = valuesS.every((valueS, at) => at === 0 || valueS > valuesS[at - 1]);
  if (!rises || (intervalS && stepS < LARGEST_DRIFT * intervalS)) return 'time-error';
  warnings.push(
    'Its readings rise steadily, so they were taken for the times of edges; --data time-error reads them as a drifting time error.',
  );
  return 'edges';
}

function accumulate(periodsS: Float64Array): Float64Array {
  const timesS = new Float64Array(periodsS.length + 1);
  periodsS.forEach((periodS, at) => (timesS[at + 1] = timesS[at] + periodS));
  return timesS;
}

function checkEdges(timesS: Float64Array, lines: Float64Array | undefined): void {
  const stepsS = differences(timesS);
  const usualS = lowerMedian(stepsS);
  const odd = stepsS.findIndex((stepS) => !(Math.abs(stepS - usualS) < usualS / 2));
  if (odd < 0) return;
  const place = lines ? `line ${lines[Math.min(odd + 1, lines.length - 1)]}` : `reading ${odd + 2}`;
  throw inputError(
    'missing-edge',
    `Near ${place}, edges are ${formatQuantity(stepsS[odd], 's')} apart rather than ${formatQuantity(usualS, 's')}; give the edges of a clock, with none missing.`,
  );
}

function withoutLine(timesS: Float64Array): { errorsS: Float64Array; stepS: number } {
  // The chord comes off first, so that the fit sums small numbers.
  const chordS = (timesS[timesS.length - 1] - timesS[0]) / (timesS.length - 1);
  const restS = timesS.map((timeS, at) => timeS - timesS[0] - at * chordS);
  const { slope, intercept } = fitLine(
    restS.map((_, at) => at),
    restS,
  )!;
  return {
    errorsS: restS.map((valueS, at) => valueS - intercept - slope * at),
    stepS: chordS + slope,
  };
}

export function differences(values: Float64Array): Float64Array {
  return values.subarray(1).map((value, at) => value - values[at]);
}

/** About the mean. */
export function rmsOf(values: Float64Array): number {
  const mean = values.reduce((total, value) => total + value, 0) / values.length;
  return Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0) / values.length);
}
