import { hadamardTransform, sequencyOrder } from '../math/hadamard';
import { ROWS_KEPT, WINDOW_SAMPLES } from './cht';
import { AUTOCOVARIANCE_LAGS } from './decoders';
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
  const learners = scaling.map(() => new ChannelLearner(options.withAutocovariance));
  const codes = new Float64Array(WINDOW_SAMPLES);
  for (const { index, afterBreak, channels } of signal.windows(signal.trainingWindows)) {
    channels.forEach((samples, channel) => {
      quantise(samples, scaling[channel], codes);
      learners[channel].add(codes, afterBreak);
    });
    options.onProgress?.(index / signal.trainingWindows);
  }
  return learners.map((learner) => learner.result());
}

/** Ties go to the slower row, so a flat channel gets the low-pass group. */
export function strongestRows(energy: readonly number[]): number[] {
  const bySequency = sequencyOrder(WINDOW_SAMPLES);
  const strongest = [...bySequency].sort((a, b) => energy[b] - energy[a]).slice(0, ROWS_KEPT);
  return bySequency.filter((row) => strongest.includes(row));
}

class ChannelLearner {
  private readonly energy = new Float64Array(WINDOW_SAMPLES);
  private readonly spectrum = new Float64Array(WINDOW_SAMPLES);
  private readonly lagSums = new Float64Array(AUTOCOVARIANCE_LAGS);
  /** The latest window, after as much of the past as the longest lag reaches. */
  private readonly history = new Float64Array(AUTOCOVARIANCE_LAGS + WINDOW_SAMPLES);
  private windowCount = 0;
  private activeWindowCount = 0;

  constructor(private readonly withAutocovariance: boolean) {}

  add(codes: Float64Array, afterBreak: boolean): void {
    this.windowCount++;
    if (this.withAutocovariance) this.addLagProducts(codes, afterBreak);
    const { spectrum, energy } = this;
    spectrum.set(codes);
    hadamardTransform(spectrum);
    let total = 0;
    for (let row = 0; row < WINDOW_SAMPLES; row++) total += spectrum[row] * spectrum[row];
    if (total === 0) return;
    this.activeWindowCount++;
    for (let row = 0; row < WINDOW_SAMPLES; row++) {
      energy[row] += (spectrum[row] * spectrum[row]) / total;
    }
  }

  result(): LearnedChannel {
    const energy = Array.from(this.energy, (share) => share / Math.max(1, this.activeWindowCount));
    // Dividing every lag by the full length keeps the Toeplitz matrix positive definite.
    const sampleCount = this.windowCount * WINDOW_SAMPLES;
    const autocovariance =
      this.lagSums[0] > 0
        ? Array.from(this.lagSums, (total) => Number((total / sampleCount).toPrecision(12)))
        : [];
    return { rows: strongestRows(energy), energy, autocovariance };
  }

  private addLagProducts(codes: Float64Array, afterBreak: boolean): void {
    const { history, lagSums } = this;
    if (afterBreak) history.fill(0);
    history.copyWithin(0, WINDOW_SAMPLES);
    history.set(codes, AUTOCOVARIANCE_LAGS);
    for (let lag = 0; lag < AUTOCOVARIANCE_LAGS; lag++) {
      const start = AUTOCOVARIANCE_LAGS - lag;
      let total = 0;
      for (let index = 0; index < WINDOW_SAMPLES; index++) {
        total += codes[index] * history[start + index];
      }
      lagSums[lag] += total;
    }
  }
}
