// Folds a capture on its recovered clock.
import { clamp, extent } from '../../math/arrays';
import { REACH_SAMPLES, valueAt } from './interpolate';

export const EYE_COLUMNS = 96;
const EYE_ROWS = 120;
const MOST_DRAWN_BITS = 25_000;
/** Of the range of the samples, for what interpolation adds above and below. */
const HEADROOM = 0.04;

export interface FoldedEye {
  /** Samples in the middle of each bit. */
  centresV: Float64Array;
  rowsV: number[];
  /** `hits[row][column]`, over one UI from the clock's edge. */
  hits: number[][];
  drawnBits: number;
}

/** `clock` holds the clock's position, in samples, at each of `bits`. */
export function foldEye(samples: Float64Array, bits: Float64Array, clock: Float64Array): FoldedEye {
  const [leastV, mostV] = extent(samples) ?? [0, 1];
  const bottomV = leastV - HEADROOM * (mostV - leastV);
  const rowV = ((1 + 2 * HEADROOM) * (mostV - leastV)) / EYE_ROWS;
  const hits = Array.from({ length: EYE_ROWS }, () => new Array<number>(EYE_COLUMNS).fill(0));
  const centresV = new Float64Array(bits[bits.length - 1]);
  const drawnShare = Math.min(1, MOST_DRAWN_BITS / centresV.length);
  const [first, last] = [REACH_SAMPLES, samples.length - REACH_SAMPLES - 1];
  const valueNear = (position: number): number => valueAt(samples, clamp(position, first, last));
  let drawnBits = 0;

  for (let edge = 1; edge < bits.length; edge++) {
    const period = (clock[edge] - clock[edge - 1]) / (bits[edge] - bits[edge - 1]);
    for (let bit = bits[edge - 1]; bit < bits[edge]; bit++) {
      const start = clock[edge - 1] + (bit - bits[edge - 1]) * period;
      centresV[bit] = valueNear(start + period / 2);
      // Multiples of the golden ratio pick bits evenly, and in step with no pattern.
      if ((bit * 0.6180339887) % 1 >= drawnShare) continue;
      drawnBits++;
      for (let column = 0; column < EYE_COLUMNS; column++) {
        const valueV = valueNear(start + (period * (column + 0.5)) / EYE_COLUMNS);
        hits[clamp(Math.floor((valueV - bottomV) / rowV), 0, EYE_ROWS - 1)][column]++;
      }
    }
  }
  return { centresV, rowsV: hits.map((_, row) => bottomV + (row + 0.5) * rowV), hits, drawnBits };
}
