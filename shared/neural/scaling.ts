import type { WindowedSignal } from './windowedSignal';

/** How a channel of a file maps onto the ADC's range: code = (value − mean) × codesPerUnit. */
export interface ChannelScaling {
  /** Of the training half. */
  mean: number;
  /** Takes the largest magnitude of the whole signal to full scale. Zero for a flat channel. */
  codesPerUnit: number;
  /** Every sample of the training half is the same. */
  isFlat: boolean;
}

export function fullScaleCode(sampleBits: number): number {
  return 2 ** (sampleBits - 1) - 1;
}

export function findScaling(
  signal: WindowedSignal,
  sampleBits: number,
  onProgress?: (fraction: number) => void,
): ChannelScaling[] {
  const { trainingWindows, windowCount } = signal;
  const totals = signal.channels.map(() => ({
    sum: 0,
    low: Infinity,
    high: -Infinity,
    isFlat: true,
  }));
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
      if (index < trainingWindows) {
        total.sum += sum;
        total.isFlat = low === high;
      }
      total.low = low;
      total.high = high;
    });
    onProgress?.(index / windowCount);
  }
  return totals.map(({ sum, low, high, isFlat }) => {
    // Judged by the samples: subtracting a rounded mean would leave noise to be scaled up.
    if (low === high) return { mean: low, codesPerUnit: 0, isFlat };
    const mean = sum / (trainingWindows * signal.windowSamples);
    return {
      mean,
      codesPerUnit: fullScaleCode(sampleBits) / Math.max(high - mean, mean - low),
      isFlat,
    };
  });
}

export function quantise(
  samples: Float64Array,
  { mean, codesPerUnit }: Pick<ChannelScaling, 'mean' | 'codesPerUnit'>,
  codes: Int16Array | Float64Array,
): void {
  for (let index = 0; index < samples.length; index++) {
    codes[index] = Math.round((samples[index] - mean) * codesPerUnit);
  }
}
