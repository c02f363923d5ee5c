// What each threshold costs and saves with the linear decoder. The rows are orthogonal, so holding
// a coefficient back adds a known energy to the error, and one pass scores every threshold exactly.
import { sum } from '../../math/arrays';
import { hadamardTransform } from '../../math/hadamard';
import { WINDOW_SAMPLES } from '../cht';
import type { PreparedSignal } from '../prepare';
import { quantise } from '../scaling';
import { COEFFICIENT_BITS, LARGEST_MAGNITUDE, MASK_BITS } from './format';

/** Holds every coefficient back. */
export const HIGHEST_THRESHOLD = LARGEST_MAGNITUDE + 1;

/** One channel over one half of a recording. The lists go by threshold. */
interface ChannelCurve {
  signalEnergy: number;
  errorEnergy: Float64Array;
  heldBack: Float64Array;
}

export interface Tradeoff {
  /** The mean over the channels that have one. */
  snrDb: number | null;
  /** Of all channels, masks included. */
  bitsPerWindow: number;
  /** Of one channel, on average. */
  coefficientsPerWindow: number;
}

export class ThresholdCurves {
  private readonly curves: ChannelCurve[];
  private windowCount = 0;

  private constructor(private readonly rows: readonly number[][]) {
    this.curves = rows.map(() => ({
      signalEnergy: 0,
      errorEnergy: new Float64Array(HIGHEST_THRESHOLD + 1),
      heldBack: new Float64Array(HIGHEST_THRESHOLD + 1),
    }));
  }

  static measure(
    { signal, channels }: PreparedSignal,
    rows: readonly number[][],
    onProgress: (fraction: number) => void,
  ): { training: ThresholdCurves; test: ThresholdCurves } {
    const [training, test] = [new ThresholdCurves(rows), new ThresholdCurves(rows)];
    const [exact, rounded] = [new Float64Array(WINDOW_SAMPLES), new Float64Array(WINDOW_SAMPLES)];
    for (const window of signal.windows()) {
      const half = window.index < signal.trainingWindows ? training : test;
      half.windowCount++;
      window.channels.forEach((samples, channel) => {
        const { scaling } = channels[channel];
        quantise(samples, scaling, rounded);
        for (let at = 0; at < WINDOW_SAMPLES; at++)
          exact[at] = (samples[at] - scaling.mean) * scaling.codesPerUnit;
        hadamardTransform(exact);
        hadamardTransform(rounded);
        half.add(channel, exact, rounded);
      });
      onProgress(window.index / signal.windowCount);
    }
    for (const { errorEnergy, heldBack } of [...training.curves, ...test.curves]) {
      for (let threshold = 1; threshold <= HIGHEST_THRESHOLD; threshold++) {
        errorEnergy[threshold] += errorEnergy[threshold - 1];
        heldBack[threshold] += heldBack[threshold - 1];
      }
    }
    return { training, test };
  }

  at(thresholds: readonly number[]): Tradeoff {
    const snrs = thresholds.flatMap((threshold, channel) => this.snrDb(channel, threshold) ?? []);
    const sent = sum(
      thresholds.map(
        (threshold, channel) =>
          this.rows[channel].length -
          this.curves[channel].heldBack[Math.min(threshold, HIGHEST_THRESHOLD)] / this.windowCount,
      ),
    );
    return {
      snrDb: snrs.length > 0 ? sum(snrs) / snrs.length : null,
      bitsPerWindow: thresholds.length * MASK_BITS + sent * COEFFICIENT_BITS,
      coefficientsPerWindow: sent / thresholds.length,
    };
  }

  /**
   * A coefficient y raises its channel's SNR in proportion to y² over that channel's error, and all
   * cost the same bits. So the mean SNR is highest for its rate where each threshold is the same
   * multiple of its channel's RMS error. A threshold of 1 drops only zeros.
   */
  thresholdsFor(multiple: number): number[] {
    return this.curves.map(({ errorEnergy }) => {
      const weight = multiple ** 2 / this.windowCount;
      let threshold = 1;
      while (threshold < HIGHEST_THRESHOLD && threshold ** 2 < weight * errorEnergy[threshold])
        threshold++;
      return threshold;
    });
  }

  private snrDb(channel: number, threshold: number): number | null {
    const { signalEnergy, errorEnergy } = this.curves[channel];
    const error = errorEnergy[Math.min(threshold, HIGHEST_THRESHOLD)];
    return error > 1e-12 * signalEnergy ? 10 * Math.log10(signalEnergy / error) : null;
  }

  /** Until they are summed, the lists hold what changes at each threshold. */
  private add(channel: number, exact: Float64Array, rounded: Float64Array): void {
    const curve = this.curves[channel];
    let energy = 0;
    for (let row = 0; row < WINDOW_SAMPLES; row++) energy += exact[row] * exact[row];
    curve.signalEnergy += energy;
    curve.errorEnergy[0] += energy;
    this.rows[channel].forEach((row, slot, rows) => {
      const dropsAt = Math.abs(rounded[row]) + 1;
      curve.heldBack[dropsAt]++;
      if (rows.indexOf(row) < slot) return;
      const gain = exact[row] ** 2 - (exact[row] - rounded[row]) ** 2;
      curve.errorEnergy[0] -= gain;
      curve.errorEnergy[dropsAt] += gain;
    });
  }
}
