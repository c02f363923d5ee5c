// Turns a column of times into an even time base.
import { inputError } from '../../errors';
import { lowerMedian } from '../../math/median';
import { formatNumber } from '../../text/quantity';
import { shortestWithin } from './waveform';

/** In intervals. Times kept in single precision are this far out. */
const NEGLIGIBLE_DEVIATION = 0.01;
/** In intervals. Any coarser, and a missing row would pass for rounding. */
const COARSEST_ROUNDING = 0.45;
const DIGITS_SAMPLED = 1000;
/** A longer column needs so many digits that its ends give the interval well enough. */
const MOST_ROWS_CONFINED = 10_000;

/**
 * The interval, where the times are even but for how they were rounded. `statedInterval` vouches
 * for times that were printed with too few digits to tell one row from the next.
 */
export function evenInterval(times: Float64Array, statedInterval?: number): number | undefined {
  const steps = times.length - 1;
  const mean = (times[steps] - times[0]) / steps;
  if (!(mean > 0)) return undefined;
  const deviationFrom = (interval: number): number =>
    times.reduce(
      (worst, time, row) => Math.max(worst, Math.abs(time - times[0] - row * interval)),
      0,
    );
  const rounding = roundingOf(times);
  const negligible = NEGLIGIBLE_DEVIATION * mean;
  if (statedInterval && deviationFrom(statedInterval) <= Math.max(negligible, 0.99 * rounding)) {
    return statedInterval;
  }
  const deviation = deviationFrom(mean);
  const allowed = Math.max(negligible, rounding <= COARSEST_ROUNDING * mean ? rounding : 0);
  if (deviation <= negligible) return shortestWithin(mean, deviation / steps);
  return (
    intervalBehindRounding(times) ??
    (deviation <= allowed ? shortestWithin(mean, deviation / steps) : undefined)
  );
}

/** Each time, within half its last digit, confines the interval. Undefined where they disagree. */
function intervalBehindRounding(times: Float64Array): number | undefined {
  const digits = digitsOf(times);
  if (digits < 3 || times.length > MOST_ROWS_CONFINED) return undefined;
  const placeOf = (time: number, count: number): number =>
    time === 0 ? 0 : 10 ** (Number(time.toExponential().split('e')[1]) - count + 1);
  // A column is printed to a number of digits, or else of decimals.
  const finest = times.reduce(
    (least, time) => Math.min(least, placeOf(time, countDigits(time)) || least),
    Infinity,
  );
  const slack = times.map((time) => 0.5000001 * Math.max(finest, placeOf(time, digits)));
  const firstSlack = times[0] === 0 ? 0 : slack[0];
  let [low, high] = [0, Infinity];
  for (let row = 1; row < times.length; row++) {
    low = Math.max(low, (times[row] - times[0] - slack[row] - firstSlack) / row);
    high = Math.min(high, (times[row] - times[0] + slack[row] + firstSlack) / row);
  }
  if (low > high || slack.some((each) => each > COARSEST_ROUNDING * low)) return undefined;
  return shortestWithin((low + high) / 2, (high - low) / 2);
}

function countDigits(time: number): number {
  return time.toExponential().replace(/e.*|\D/g, '').length;
}

function digitsOf(times: Float64Array): number {
  let digits = 0;
  // An odd stride, since every tenth time has a digit less.
  const stride = 10 * Math.floor(times.length / DIGITS_SAMPLED / 10) + 1;
  for (let row = 0; row < times.length; row += stride)
    digits = Math.max(digits, countDigits(times[row]));
  return digits;
}

/** The last printed digit of the largest time. Fewer than four digits are taken to be exact. */
function roundingOf(times: Float64Array): number {
  const digits = digitsOf(times);
  const largest = Math.max(Math.abs(times[0]), Math.abs(times[times.length - 1]));
  return digits < 4 ? 0 : 10 ** (Math.floor(Math.log10(largest)) - digits + 1);
}

/** The median step of a simulator's uneven times. Refuses times out of order, and missing rows. */
export function resamplingInterval(times: Float64Array, lines: Float64Array): number {
  const steps = times.subarray(1).map((time, row) => time - times[row]);
  const backwards = steps.findIndex((step) => step <= 0);
  if (backwards >= 0) {
    throw inputError(
      'uneven-time',
      `Line ${lines[backwards + 1]} is no later in time than the row before; put the rows in order, or save the times with more digits.`,
    );
  }
  const median = lowerMedian(steps);
  const isMultiple = (step: number): boolean =>
    step > median / 2 && Math.abs(step / median - Math.round(step / median)) < 0.1;
  const gap = steps.findIndex((step) => step > 1.5 * median);
  if (gap >= 0 && steps.every(isMultiple)) {
    throw inputError(
      'uneven-time',
      `The time jumps by ${formatNumber(steps[gap] / median, 3)} steps at line ${lines[gap + 1]}, so rows are missing; save the file again.`,
    );
  }
  return shortestWithin(median, 1e-9 * median);
}

/** Along straight lines, which is how a simulator means its points to be joined. */
export function resample(
  times: Float64Array,
  values: Float64Array,
  interval: number,
  length: number,
): Float64Array {
  let row = 0;
  return new Float64Array(length).map((_, index) => {
    const time = times[0] + index * interval;
    while (row < times.length - 2 && times[row + 1] <= time) row++;
    const fraction = (time - times[row]) / (times[row + 1] - times[row]);
    return values[row] + fraction * (values[row + 1] - values[row]);
  });
}
