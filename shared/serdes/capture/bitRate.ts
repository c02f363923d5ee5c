// The bit rate, from the line that it leaves in the spectrum of the edge times. Rates are in bits
// per sample.
import { indices } from '../../math/arrays';
import { median } from '../../math/median';

/** Short enough that a spread-spectrum clock stays in step throughout. */
const SEGMENT_EDGES = 128;
const MOST_SEGMENTS = 48;
const POINTS_PER_LINE_WIDTH = 3;
const MOST_POINTS = 20_000;
/** The median run of any line code is shorter. */
const LONGEST_MEDIAN_RUN_BITS = 6;
/** Noise that changes with every other sample would pass for data at 0.5. */
const FASTEST_RATE = 0.44;
/** With Gaussian jitter, that of 0.3 UI rms. */
export const WEAKEST_COHERENCE = 0.15;
const REFINING_EDGES = 512;

interface Spectrum {
  from: number;
  step: number;
  /** 1 where every edge falls on a clock of that rate, and 1 / edges for random times. */
  power: Float64Array;
  /** What random times do not reach. */
  significant: number;
}

/** Undefined where the edges keep to no clock. */
export function findBitRate(positions: Float64Array): number | undefined {
  const segments = segmentsOf(positions);
  const runs = segments.flatMap((segment) =>
    Array.from(segment.subarray(1), (at, edge) => at - segment[edge]),
  );
  const span = median(segments.map(spanOf));
  // No stream has more edges than bits.
  const slowest = (0.9 * (segments[0].length - 1)) / span;
  const fastest = Math.min(FASTEST_RATE, LONGEST_MEDIAN_RUN_BITS / median(runs));
  if (!(fastest > slowest)) return undefined;
  const step = Math.max(1 / (POINTS_PER_LINE_WIDTH * span), (fastest - slowest) / MOST_POINTS);
  const spectrum = spectrumOf(segments, slowest, fastest, step);
  const strongest = peakOf(spectrum, slowest, fastest);
  if (!strongest) return undefined;

  // Deterministic jitter can make a harmonic the strongest line.
  for (let harmonic = Math.floor(strongest / slowest); harmonic > 1; harmonic--) {
    const rate = peakOf(spectrum, strongest / harmonic - step, strongest / harmonic + step);
    if (rate && runs.filter((run) => run * rate < 0.55).length < 0.15 * runs.length) return rate;
  }
  return strongest;
}

/** The line within `tolerance` (a fraction) of a rate that is known beforehand. */
export function findBitRateNear(
  positions: Float64Array,
  rate: number,
  tolerance: number,
): number | undefined {
  const segments = segmentsOf(positions);
  const [from, to] = [rate * (1 - tolerance), rate * (1 + tolerance)];
  const step = Math.max(1 / (10 * median(segments.map(spanOf))), (to - from) / MOST_POINTS);
  return peakOf(spectrumOf(segments, from, to, step), from, to);
}

/** The rate at the first edges, exactly enough for a loop to start locked, and its phase at the first. */
export function startingClock(
  positions: Float64Array,
  roughRate: number,
): { rate: number; phaseUi: number } {
  const start = positions.subarray(0, REFINING_EDGES);
  const [from, to] = [0.99 * roughRate, 1.01 * roughRate];
  const step = Math.max(1 / (40 * spanOf(start)), (to - from) / MOST_POINTS);
  const rate =
    peakOf({ ...spectrumOf([start], from, to, step), significant: 0 }, from, to) ?? roughRate;
  let [real, imaginary] = [0, 0];
  for (const position of start) {
    real += Math.cos(2 * Math.PI * rate * (position - start[0]));
    imaginary += Math.sin(2 * Math.PI * rate * (position - start[0]));
  }
  return { rate, phaseUi: -Math.atan2(imaginary, real) / (2 * Math.PI) };
}

function segmentsOf(positions: Float64Array): Float64Array[] {
  const length = Math.min(SEGMENT_EDGES, positions.length);
  const amount = Math.min(MOST_SEGMENTS, Math.floor(positions.length / length));
  const stride = Math.floor(positions.length / amount);
  return indices(amount).map((segment) =>
    positions.subarray(segment * stride, segment * stride + length),
  );
}

function spectrumOf(segments: Float64Array[], from: number, to: number, step: number): Spectrum {
  const power = new Float64Array(Math.floor((to - from) / step) + 1);
  const edges = segments[0].length;
  for (const segment of segments) {
    const [real, imaginary] = [new Float64Array(power.length), new Float64Array(power.length)];
    for (const position of segment) {
      const angle = 2 * Math.PI * (position - segment[0]);
      const [turnX, turnY] = [Math.cos(angle * step), Math.sin(angle * step)];
      let [x, y] = [Math.cos(angle * from), Math.sin(angle * from)];
      for (let point = 0; point < power.length; point++) {
        real[point] += x;
        imaginary[point] += y;
        const turned = x * turnX - y * turnY;
        y = x * turnY + y * turnX;
        x = turned;
      }
    }
    for (let point = 0; point < power.length; point++) {
      power[point] += (real[point] ** 2 + imaginary[point] ** 2) / (edges ** 2 * segments.length);
    }
  }
  const chance = (1 + 12 / Math.sqrt(segments.length)) / edges;
  return { from, step, power, significant: chance + WEAKEST_COHERENCE ** 2 };
}

function peakOf(
  { from, step, power, significant }: Spectrum,
  low: number,
  high: number,
): number | undefined {
  let best: number | undefined;
  const last = Math.min(power.length - 1, Math.round((high - from) / step));
  for (let point = Math.max(0, Math.round((low - from) / step)); point <= last; point++) {
    if (power[point] > (best === undefined ? significant : power[best])) best = point;
  }
  return best === undefined ? undefined : from + best * step;
}

function spanOf(segment: Float64Array): number {
  return segment[segment.length - 1] - segment[0];
}
