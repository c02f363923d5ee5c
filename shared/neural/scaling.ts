import { FULL_SCALE_CODE, WINDOW_SAMPLES } from './cht';
import type { WindowedSignal } from './windowedSignal';

/** How a channel of a file maps onto the ADC's range: code = (value − mean) × codesPerUnit. */
export interface ChannelScaling {
  /** Of the training half. */
  mean: number;
  /** Takes the largest magnitude of the whole signal to full scale. Zero for a flat channel. */
  codesPerUnit: number;
}

export function findScaling(
  signal: WindowedSignal,
  onProgress?: (fraction: number) => void,
): ChannelScaling[] {
  const { trainingWindows, windowCount } = signal;
  const totals = signal.channels.map(() => ({ sum: 0, low: Infinity, high: -Infinity }));
  for (const { index, channels } of signal.windows()) {
    channels.forEach((samples, channel) => {
      const total = totals[channel];
      let { low, high } = total;
      let sum = 0;
      for (const value of samples) {
        sum += value;
        if (value < low) low = value;
        if (value > high) high = value;
      }
      if (index < trainingWindows) total.sum += sum;
      total.low = low;
      total.high = high;
    });
    onProgress?.(index / windowCount);
  }
  return totals.map(({ sum, low, high }) => {
    // Judged by the samples: subtracting a rounded mean would leave noise to be scaled up.
    if (low === high) return { mean: low, codesPerUnit: 0 };
    const mean = sum / (trainingWindows * WINDOW_SAMPLES);
    return { mean, codesPerUnit: FULL_SCALE_CODE / Math.max(high - mean, mean - low) };
  });
}

export function quantise(
  samples: Float64Array,
  { mean, codesPerUnit }: ChannelScaling,
  codes: Int16Array | Float64Array,
): void {
  for (let index = 0; index < samples.length; index++) {
    codes[index] = Math.round((samples[index] - mean) * codesPerUnit);
  }
}
