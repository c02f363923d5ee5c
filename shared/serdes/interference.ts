import { clamp } from '../math/arrays';
import { bisect } from '../math/bisect';
import { gaussianTail, qOfTail } from '../math/gaussian';

/** A chance below 1e-299 is as good as none. */
export const LARGEST_Q = 37;
/** Cursors this much smaller than the noise change its tails by under 1 % when they join it. */
const NEGLIGIBLE_OF_NOISE = 1 / 16;
const FINEST_OF_NOISE = 1 / 128;
/** Cursors × bins: the grid is as fine as the least of these allows, and coarser past the most. */
const [LEAST_WORK, MOST_WORK] = [1e5, 2e6];
const MOST_BINS = 32_768;
export const LEVEL_TOLERANCE_V = 2e-5;

/** An eye needs a million tails. Between these entries, a straight line is right to 0.3 % or better. */
const TABLE = { lowestQ: -6, stepsPerQ: 256 };
const TAILS = new Float64Array((LARGEST_Q - TABLE.lowestQ) * TABLE.stepsPerQ);

/** On first use, since it takes as long as the rest of a quick command. */
function fillTails(): void {
  for (let step = 0; step < TAILS.length; step++) {
    TAILS[step] = gaussianTail(TABLE.lowestQ + step / TABLE.stepsPerQ);
  }
}

function tabledTail(q: number): number {
  if (TAILS[0] === 0) fillTails();
  const position = (q - TABLE.lowestQ) * TABLE.stepsPerQ;
  if (position < 0) return 1;
  if (position >= TAILS.length - 1) return 0;
  const step = position | 0;
  return TAILS[step] + (position - step) * (TAILS[step + 1] - TAILS[step]);
}

/**
 * The distribution of Gaussian noise plus cursors that each add or subtract with equal chance,
 * found by convolution (Aprile, 6.4.2).
 */
export class Interference {
  /** The furthest that the cursors reach, either way. */
  readonly reachV: number;
  readonly sigmaV: number;
  /** The chance of each sum, from `-reachV` in steps of `binV`. */
  private readonly chances: Float64Array;
  private readonly binV: number;

  constructor(cursorsV: ArrayLike<number>, noiseV: number) {
    const { large, variance } = separate(cursorsV, noiseV);
    this.sigmaV = Math.sqrt(variance);
    const totalV = large.reduce((total, cursor) => total + cursor, 0);
    const workV = totalV * large.length;
    const stepV = Math.max(
      clamp(noiseV * NEGLIGIBLE_OF_NOISE, workV / MOST_WORK, workV / LEAST_WORK),
      noiseV * FINEST_OF_NOISE,
      totalV / MOST_BINS,
      Number.EPSILON,
    );
    const chances = new Float64Array(Math.round(totalV / stepV) + 1);
    chances[0] = 1;
    // Small cursors go first, while the array is short. Rounding the running sum, and not each
    // cursor, keeps the worst case exact to half a step.
    let [sumV, last] = [0, 0];
    for (const cursor of large) {
      const shift = Math.round((sumV += cursor) / stepV) - last;
      if (shift === 0) continue;
      last += shift;
      for (let bin = last; bin >= shift; bin--) {
        chances[bin] = 0.5 * (chances[bin] + chances[bin - shift]);
      }
      for (let bin = shift - 1; bin >= 0; bin--) chances[bin] *= 0.5;
    }
    this.chances = chances;
    this.binV = 2 * stepV;
    this.reachV = last * stepV;
  }

  /** The chance that it exceeds `levelV`, on the Q scale. */
  qAbove(levelV: number): number {
    if (levelV < 0) return -this.qAbove(-levelV);
    const { chances, sigmaV } = this;
    let chance = 0;
    for (let bin = chances.length - 1; bin >= 0; bin--) {
      if (chances[bin] === 0) continue;
      const shortV = levelV - (bin * this.binV - this.reachV);
      const tail = sigmaV > 0 ? tabledTail(shortV / sigmaV) : Number(shortV < 0);
      chance += chances[bin] * tail;
      if (tail <= 1e-5 * chance) break;
    }
    return Math.min(LARGEST_Q, qOfTail(chance));
  }

  /** The level that it exceeds with at most this chance, which is below a half. */
  levelAt(chance: number): number {
    const q = qOfTail(chance);
    const topV = this.reachV + q * this.sigmaV;
    return bisect((levelV) => this.qAbove(levelV) >= q, 0, topV, LEVEL_TOLERANCE_V);
  }
}

/** The magnitudes of the cursors that matter, ascending, and the variance of all else. */
export function separate(
  cursorsV: ArrayLike<number>,
  noiseV: number,
): { large: Float64Array; variance: number } {
  const large: number[] = [];
  let variance = noiseV ** 2;
  for (let index = 0; index < cursorsV.length; index++) {
    const cursor = Math.abs(cursorsV[index]);
    if (cursor > noiseV * NEGLIGIBLE_OF_NOISE) large.push(cursor);
    else variance += cursor * cursor;
  }
  return { large: new Float64Array(large).sort(), variance };
}
