import { hadamardBasis, type Basis } from '../math/bases';
import { sequencyOrder } from '../math/hadamard';
import { LagSums } from '../math/lagSums';
import { ROWS_KEPT, WINDOW_SAMPLES } from './cht';
import { quantise, type ChannelScaling } from './scaling';
import type { WindowedSignal } from './windowedSignal';

export interface LearnedChannel {
  /** Natural indices, slowest first. */
  rows: number[];
  /** By natural index: the mean share of a window's energy. All zero for a flat channel. */
  energy: number[];
  /** Empty for a flat channel, or where it was not asked for. */
  autocovariance: number[];
}

/**
 * Learning-based compressive subsampling (Aprile, "Learning-Based Hardware Design for Data
 * Acquisition Systems", 3.3): the rows with the largest mean energy over training windows that
 * are each scaled to unit norm.
 */
export function learnChannels(
  signal: WindowedSignal,
  scaling: readonly ChannelScaling[],
  options: { withAutocovariance: boolean; onProgress?: (fraction: number) => void },
): LearnedChannel[] {
  const basis = hadamardBasis(WINDOW_SAMPLES);
  return learnStatistics(signal, scaling, [basis], options).map(
    ({ energies: [energy], autocovariance }) => ({
      rows: strongestRows(energy),
      energy,
      autocovariance,
    }),
  );
}

export interface ChannelStatistics {
  /** For each basis, by row: the mean share of a window's energy. */
  energies: number[][];
  /** Over two windows' worth of lags. Empty for a flat channel, or where it was not asked for. */
  autocovariance: number[];
}

/** All that is taken from the training half, for any window length. */
export function learnStatistics(
  signal: WindowedSignal,
  scaling: readonly ChannelScaling[],
  bases: readonly Basis[],
  options: { withAutocovariance: boolean; onProgress?: (fraction: number) => void },
): ChannelStatistics[] {
  const { windowSamples, trainingWindows } = signal;
  const learners = scaling.map(() => ({
    shares: bases.map((basis) => new EnergyShares(basis, windowSamples)),
    lags: options.withAutocovariance ? new LagSums(2 * windowSamples) : undefined,
  }));
  let codes = new Float64Array(0);
  for (const { index, afterBreak, channels } of signal.pieces(0, trainingWindows)) {
    if (codes.length !== channels[0].length) codes = new Float64Array(channels[0].length);
    channels.forEach((samples, channel) => {
      quantise(samples, scaling[channel], codes);
      const { shares, lags } = learners[channel];
      for (const share of shares) share.add(codes);
      lags?.add(codes, afterBreak);
    });
    options.onProgress?.(index / trainingWindows);
  }
  // Dividing every lag by the full length keeps the Toeplitz matrix positive definite.
  const sampleCount = trainingWindows * windowSamples;
  return learners.map(({ shares, lags }) => {
    // Sums of products of codes are whole, so rounding removes the transform's error.
    const sums = lags?.result().map(Math.round) ?? [];
    return {
      energies: shares.map((share) => share.result()),
      autocovariance:
        sums[0] > 0 ? sums.map((total) => Number((total / sampleCount).toPrecision(12))) : [],
    };
  });
}

/** Ties go to the slower row, so a flat channel gets the low-pass group. */
export function strongestRows(
  energy: readonly number[],
  keep = ROWS_KEPT,
  slowestFirst: readonly number[] = sequencyOrder(energy.length),
): number[] {
  const strongest = new Set([...slowestFirst].sort((a, b) => energy[b] - energy[a]).slice(0, keep));
  return slowestFirst.filter((row) => strongest.has(row));
}

class EnergyShares {
  private readonly shares: Float64Array;
  private readonly spectrum: Float64Array;
  private activeWindowCount = 0;

  constructor(
    private readonly basis: Basis,
    windowSamples: number,
  ) {
    this.shares = new Float64Array(windowSamples);
    this.spectrum = new Float64Array(windowSamples);
  }

  /** Takes whole windows. */
  add(codes: Float64Array): void {
    const { spectrum, shares } = this;
    for (let start = 0; start < codes.length; start += spectrum.length) {
      let total = 0;
      for (let index = 0; index < spectrum.length; index++) {
        const code = (spectrum[index] = codes[start + index]);
        total += code * code;
      }
      if (total === 0) continue;
      this.activeWindowCount++;
      this.basis.analyse(spectrum);
      const scale = 1 / (total * this.basis.rowEnergy);
      for (let row = 0; row < spectrum.length; row++) {
        shares[row] += spectrum[row] * spectrum[row] * scale;
      }
    }
  }

  result(): number[] {
    return Array.from(this.shares, (share) => share / Math.max(1, this.activeWindowCount));
  }
}
