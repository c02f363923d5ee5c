// Reading an interferer's peak from a phase-noise trace.
import { median } from '../math/median';
import type { PhaseNoiseTrace } from './signals';

/** The peak is looked for this near its offset, and the floor beyond that. */
const PEAK_WINDOW = 0.025;
/** A smaller rise could be the scatter of the noise itself. */
const LEAST_RISE_DB = 6;

export interface Peak {
  /** Without the noise under it. For one that is lost in the noise, the most that it can be. */
  levelDb: number;
  isVisible: boolean;
}

/** Undefined where the trace has no points at the offset, or none beside it. */
export function peakAt(
  { offsetsHz, levelsDbcPerHz }: PhaseNoiseTrace,
  offsetHz: number,
): Peak | undefined {
  const within = (from: number, to: number): number[] =>
    levelsDbcPerHz.filter((_, at) => {
      const distance = Math.abs(offsetsHz[at] / offsetHz - 1);
      return distance >= from && distance < to;
    });
  const [near, beside] = [within(0, PEAK_WINDOW), within(2 * PEAK_WINDOW, 6 * PEAK_WINDOW)];
  if (near.length === 0 || beside.length === 0) return undefined;
  const floorDb = median(beside);
  const topDb = near.reduce((a, b) => Math.max(a, b));
  if (topDb < floorDb + LEAST_RISE_DB)
    return { levelDb: floorDb + LEAST_RISE_DB, isVisible: false };
  return { levelDb: 10 * Math.log10(10 ** (topDb / 10) - 10 ** (floorDb / 10)), isVisible: true };
}
