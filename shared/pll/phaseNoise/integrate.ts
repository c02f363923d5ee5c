// L(f) between its points, its integral, and the jitter that this stands for.
import type { PhaseNoiseTrace } from '../signals';

export type Curve = Pick<PhaseNoiseTrace, 'offsetsHz' | 'levelsDbcPerHz'>;

export interface Band {
  fromHz: number;
  toHz: number;
}

export const METHOD_NAMES = {
  'power-law': 'power-law segments',
  summed: 'summed linear power',
  mixed: 'summed power and power-law segments',
};
export type Method = keyof typeof METHOD_NAMES;

export interface Integral {
  /** Of one sideband, over that of the carrier. */
  power: number;
  method: Method;
}

/** Neighbours this close are bins of a spectrum. Further apart, they are corners of a sketch. */
const DENSE_RATIO = 10 ** (1 / 16);
/** An export rounds its offsets, so a band may pass the trace's end by this share. */
const END_TOLERANCE = 1e-3;

export function fromDb(levelDb: number): number {
  return 10 ** (levelDb / 10);
}

export function toDb(power: number): number {
  return 10 * Math.log10(power);
}

export function isDense(lowerHz: number, upperHz: number): boolean {
  return upperHz <= DENSE_RATIO * lowerHz;
}

export function rangeOf({ offsetsHz }: Curve): Band {
  return { fromHz: offsetsHz[0], toHz: offsetsHz[offsetsHz.length - 1] };
}

export function covers(curve: Curve, { fromHz, toHz }: Band): boolean {
  const range = rangeOf(curve);
  return fromHz >= range.fromHz * (1 - END_TOLERANCE) && toHz <= range.toHz * (1 + END_TOLERANCE);
}

/** The last point at or below the offset that has another after it. */
export function segmentAt(offsetsHz: readonly number[], offsetHz: number): number {
  let [low, high] = [0, offsetsHz.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (offsetsHz[middle] <= offsetHz) low = middle;
    else high = middle;
  }
  return low;
}

/** Along straight lines on the log plot, and level beyond its ends. */
export function levelAt({ offsetsHz, levelsDbcPerHz: levels }: Curve, offsetHz: number): number {
  const at = segmentAt(offsetsHz, offsetHz);
  if (offsetHz <= offsetsHz[at]) return levels[at];
  if (offsetHz >= offsetsHz[at + 1]) return levels[at + 1];
  const share = Math.log(offsetHz / offsetsHz[at]) / Math.log(offsetsHz[at + 1] / offsetsHz[at]);
  return levels[at] + share * (levels[at + 1] - levels[at]);
}

/**
 * ∫ L df = ∫ f·L d(ln f). Between sparse points f·L is exponential in ln f, which is exact for a
 * power law. Between dense ones it is a trapezium, since a line in dB would cut a spur's flanks.
 * Undefined unless the curve covers the band.
 */
export function integrate(curve: Curve, band: Band): Integral | undefined {
  if (!covers(curve, band)) return undefined;
  const { offsetsHz, levelsDbcPerHz } = curve;
  const methods = new Set<Method>();
  let power = 0;
  for (let at = segmentAt(offsetsHz, band.fromHz); at + 1 < offsetsHz.length; at++) {
    const [lowerHz, upperHz] = [offsetsHz[at], offsetsHz[at + 1]];
    if (lowerHz >= band.toHz) break;
    const width = Math.log(upperHz / lowerHz);
    const start = Math.max(0, Math.log(band.fromHz / lowerHz) / width);
    const end = Math.min(1, Math.log(band.toHz / lowerHz) / width);
    if (!(end > start)) continue;
    const first = lowerHz * fromDb(levelsDbcPerHz[at]);
    const last = upperHz * fromDb(levelsDbcPerHz[at + 1]);
    if (isDense(lowerHz, upperHz)) {
      methods.add('summed');
      power += width * (end - start) * (first + ((last - first) * (start + end)) / 2);
    } else {
      methods.add('power-law');
      const growth = Math.log(last / first);
      const stretch = growth === 0 ? end - start : Math.expm1(growth * (end - start)) / growth;
      power += width * first * Math.exp(growth * start) * stretch;
    }
  }
  if (methods.size === 0) return undefined;
  return { power, method: methods.size > 1 ? 'mixed' : [...methods][0] };
}

/** Both sidebands count: S_φ = 2 L (IEEE Std 1139). */
export function rmsPhaseRad(power: number): number {
  return Math.sqrt(2 * power);
}

export function rmsJitterS(power: number, carrierHz: number): number {
  return rmsPhaseRad(power) / (2 * Math.PI * carrierHz);
}

/** 10 log₁₀((σ / 1 s)² · P / 1 mW), as Uran's chapter 5 compares PLLs. */
export function figureOfMeritDb(jitterS: number, powerW: number): number {
  return toDb((jitterS ** 2 * powerW) / 1e-3);
}
