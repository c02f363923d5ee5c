import { inputError } from '../../errors';
import { indices, sum } from '../../math/arrays';
import { Cholesky } from '../../math/cholesky';
import { AUTOCOVARIANCE_LAGS } from '../decoders';
import type { SourceModel } from './sources';

export interface Sampling {
  measurementsPerInstant: number;
  /** For each sum of a window, a bit for each channel in it. Every window has the same. */
  masks: ArrayLike<number>;
  /** Of a sum, in codes squared. Above zero. */
  noiseVariance: number;
}

/** A window is estimated in stretches, each from the sums around it, which bounds the matrices. */
const STRETCH_SAMPLES = 16;
const SUMS_BEFORE = 128;
const SUMS_AFTER = 64;

/** Instants count from the start of the previous window. */
interface Stretch {
  first: number;
  end: number;
  firstObserved: number;
  endObserved: number;
  gram: Cholesky;
}

/**
 * The linear least-mean-square estimate of all channels from their sums: x̂ = C Φᵀ (Φ C Φᵀ + σ²I)⁻¹ y
 * (Kay, "Fundamentals of Statistical Signal Processing: Estimation Theory", chapter 12), where C
 * holds the covariance between channels and over time.
 */
export class JointEstimator {
  private readonly windowSamples: number;
  private readonly sources: { lags: readonly number[]; mixing: number[]; weights: Float64Array }[];
  /** The previous window's sums, then this one's. */
  private readonly sums: Float64Array;
  private readonly solution: Float64Array;
  private readonly drive: Float64Array;
  private readonly plans = new Map<boolean, Stretch[]>();

  constructor(
    { mixing, autocovariance }: SourceModel,
    private readonly sampling: Sampling,
  ) {
    const { masks, measurementsPerInstant } = sampling;
    this.windowSamples = masks.length / measurementsPerInstant;
    if (mixing.some((row) => row.length !== autocovariance.length)) throw badDecoder();
    this.sources = autocovariance
      .map((lags, source) => {
        const column = mixing.map((row) => row[source]);
        const weights = Float64Array.from(indices(2 * masks.length), (at) =>
          sum(column.filter((_, channel) => (masks[at % masks.length] >>> channel) & 1)),
        );
        return { lags, mixing: column, weights };
      })
      .filter(({ lags }) => lags.length > 0);
    this.sums = new Float64Array(2 * masks.length);
    this.solution = new Float64Array(2 * masks.length);
    this.drive = new Float64Array(2 * this.windowSamples);
    for (const follows of [false, true]) this.plans.set(follows, this.plan(follows));
  }

  /** `follows` says that the last call was for the window just before this one. */
  decode(sums: ArrayLike<number>, follows: boolean, traces: readonly Float64Array[]): void {
    const { solution, drive, windowSamples } = this;
    const perInstant = this.sampling.measurementsPerInstant;
    this.sums.copyWithin(0, sums.length).set(sums, sums.length);
    for (const trace of traces) trace.fill(0);
    for (const { first, end, firstObserved, endObserved, gram } of this.plans.get(follows)!) {
      const offset = firstObserved * perInstant;
      solution.set(this.sums.subarray(offset, endObserved * perInstant));
      gram.solve(solution);
      for (const { lags, mixing, weights } of this.sources) {
        for (let instant = firstObserved, at = 0; instant < endObserved; instant++) {
          let total = 0;
          for (let slot = 0; slot < perInstant; slot++, at++)
            total += weights[offset + at] * solution[at];
          drive[instant] = total;
        }
        for (let instant = first; instant < end; instant++) {
          let value = 0;
          for (let other = firstObserved; other < endObserved; other++) {
            value += lags[Math.abs(instant - other)] * drive[other];
          }
          for (let channel = Math.min(mixing.length, traces.length) - 1; channel >= 0; channel--) {
            traces[channel][instant - windowSamples] += mixing[channel] * value;
          }
        }
      }
    }
  }

  private plan(follows: boolean): Stretch[] {
    const { windowSamples, sources } = this;
    const { measurementsPerInstant: perInstant, noiseVariance } = this.sampling;
    return indices(Math.ceil(windowSamples / STRETCH_SAMPLES)).map((index) => {
      const first = windowSamples + index * STRETCH_SAMPLES;
      const end = Math.min(first + STRETCH_SAMPLES, 2 * windowSamples);
      const endObserved = Math.min(end + Math.ceil(SUMS_AFTER / perInstant), 2 * windowSamples);
      const firstObserved = Math.max(
        follows ? 0 : windowSamples,
        first - Math.ceil(SUMS_BEFORE / perInstant),
        endObserved - AUTOCOVARIANCE_LAGS,
      );
      const offset = firstObserved * perInstant;
      const gram = new Cholesky((endObserved - firstObserved) * perInstant);
      const isPositive = gram.factor((row, column) => {
        const lag = Math.floor(row / perInstant) - Math.floor(column / perInstant);
        let total = row === column ? noiseVariance : 0;
        for (const { lags, weights } of sources) {
          total += lags[lag] * weights[offset + row] * weights[offset + column];
        }
        return total;
      });
      if (!isPositive) throw badDecoder();
      return { first, end, firstObserved, endObserved, gram };
    });
  }
}

function badDecoder(): Error {
  return inputError(
    'bad-decoder',
    'The learned decoder does not hold a valid covariance; learn the profile again.',
  );
}
