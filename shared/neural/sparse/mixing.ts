import type { Sensing } from './sensing';

/** Sums across channels, as a multichannel sampler takes them (Shoaran et al., section III). */
export interface MixedBlock {
  measurementsPerInstant: number;
  /** At `instant × measurementsPerInstant + m`. Bit c says that channel c is in that sum. */
  masks: Uint16Array;
  /** In the order of `masks`, and in the channels' own unit. */
  sums: Float64Array;
}

/** A mask with less than this energy outside the span of those before it adds nothing. */
const DEPENDENT = 1e-10;

/** The masks of a block as a matrix over channels that lie end to end, `stride` samples apart. */
export class Mixing implements Sensing {
  readonly rows: number;
  readonly columns: number;
  /** The right-hand side that goes with the last block loaded. */
  readonly whitened: Float64Array;
  private readonly weights: Float64Array;
  private readonly lower: Float64Array;
  private readonly atInstant: Float64Array;

  constructor(
    private readonly channelCount: number,
    private readonly instants: number,
    readonly measurementsPerInstant: number,
    private readonly stride = instants,
  ) {
    this.rows = instants * measurementsPerInstant;
    this.columns = stride * channelCount;
    this.whitened = new Float64Array(this.rows);
    this.weights = new Float64Array(this.rows * channelCount);
    this.lower = new Float64Array(measurementsPerInstant ** 2);
    this.atInstant = new Float64Array(channelCount);
  }

  /**
   * With L Lᵀ = A Aᵀ + ridge·I at each instant, Q = L⁻¹A and b = L⁻¹y. A ridge makes the step
   * x + Qᵀ(b − Q x) trust noisy sums only so far; without one, it is the exact projection.
   */
  load({ masks, sums }: MixedBlock, ridge = 0): void {
    const { channelCount, measurementsPerInstant: size, weights, whitened, lower } = this;
    const present = 2 ** channelCount - 1;
    for (let first = 0; first < this.rows; first += size) {
      for (let row = 0; row < size; row++) {
        const mask = masks[first + row] & present;
        const at = (first + row) * channelCount;
        for (let channel = 0; channel < channelCount; channel++) {
          weights[at + channel] = (mask >> channel) & 1;
        }
        let sum = sums[first + row];
        let pivot = countBits(mask) + ridge;
        for (let other = 0; other < row; other++) {
          let share = countBits(mask & masks[first + other]);
          for (let k = 0; k < other; k++) share -= lower[row * size + k] * lower[other * size + k];
          // The diagonal holds reciprocals, and zero for a dependent row.
          lower[row * size + other] = share *= lower[other * size + other];
          pivot -= share * share;
          sum -= share * whitened[first + other];
          const from = (first + other) * channelCount;
          for (let channel = 0; channel < channelCount; channel++) {
            weights[at + channel] -= share * weights[from + channel];
          }
        }
        const scale = pivot > DEPENDENT ? 1 / Math.sqrt(pivot) : 0;
        lower[row * size + row] = scale;
        whitened[first + row] = sum * scale;
        for (let channel = 0; channel < channelCount; channel++) weights[at + channel] *= scale;
      }
    }
  }

  apply(x: Float64Array, b: Float64Array): void {
    const { channelCount, measurementsPerInstant, stride, weights, atInstant } = this;
    for (let instant = 0, row = 0, at = 0; instant < this.instants; instant++) {
      for (let channel = 0; channel < channelCount; channel++) {
        atInstant[channel] = x[channel * stride + instant];
      }
      for (let m = 0; m < measurementsPerInstant; m++) {
        let total = 0;
        for (let channel = 0; channel < channelCount; channel++) {
          total += weights[at++] * atInstant[channel];
        }
        b[row++] = total;
      }
    }
  }

  adjoint(b: Float64Array, x: Float64Array): void {
    const { channelCount, measurementsPerInstant, stride, weights } = this;
    if (stride > this.instants) x.fill(0);
    for (let instant = 0; instant < this.instants; instant++) {
      const first = instant * measurementsPerInstant;
      const end = first + measurementsPerInstant;
      for (let channel = 0; channel < channelCount; channel++) {
        let total = 0;
        for (let row = first; row < end; row++) {
          total += weights[row * channelCount + channel] * b[row];
        }
        x[channel * stride + instant] = total;
      }
    }
  }
}

function countBits(mask: number): number {
  let total = 0;
  for (let rest = mask; rest !== 0; rest &= rest - 1) total++;
  return total;
}
