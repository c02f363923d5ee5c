import { clamp } from '../math/arrays';
import type { WindowedSignal } from './windowedSignal';

/** How a channel of a file maps onto the ADC's range: code = (value − mean) × codesPerUnit. */
export interface ChannelScaling {
  /** Of the training half. */
  mean: number;
  /** Takes the largest magnitude of the whole signal to full scale. Zero for a flat channel. */
  codesPerUnit: number;
  /** Every sample of the training half is the same. */
  isFlat: boolean;
  /** How many samples pile up at its highest or lowest value, where any do. */
  clippedSamples?: number;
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
  const totals = signal.channels.map(() => new ChannelTotals());
  const gather = (start: number, end: number): void => {
    for (const { index, channels } of signal.pieces(start, end)) {
      channels.forEach((samples, channel) => totals[channel].add(samples));
      onProgress?.(index / windowCount);
    }
  };
  gather(0, trainingWindows);
  const training = totals.map(({ sum, low, high }) => ({ sum, isFlat: low === high }));
  gather(trainingWindows, windowCount);
  return totals.map(({ low, high, clippedSamples }, channel) => {
    const { sum, isFlat } = training[channel];
    // Judged by the samples: subtracting a rounded mean would leave noise to be scaled up.
    if (low === high) return { mean: low, codesPerUnit: 0, isFlat };
    const mean = sum / (trainingWindows * signal.windowSamples);
    return {
      mean,
      codesPerUnit: fullScaleCode(sampleBits) / Math.max(high - mean, mean - low),
      isFlat,
      ...(clippedSamples > 0 && { clippedSamples }),
    };
  });
}

class ChannelTotals {
  sum = 0;
  private readonly top = new Extreme();
  /** Of the negated samples. */
  private readonly bottom = new Extreme();

  add(samples: Float64Array): void {
    const { top, bottom } = this;
    let sum = 0;
    for (let index = 0; index < samples.length; index++) {
      const value = samples[index];
      sum += value;
      if (value >= top.next) top.add(value);
      if (-value >= bottom.next) bottom.add(-value);
    }
    this.sum += sum;
  }

  get low(): number {
    return -this.bottom.value;
  }

  get high(): number {
    return this.top.value;
  }

  get clippedSamples(): number {
    return this.top.clippedSamples + this.bottom.clippedSamples;
  }
}

/** The two highest values, and how often each came. */
class Extreme {
  value = -Infinity;
  next = -Infinity;
  private count = 0;
  private nextCount = 0;

  /** Takes a sample that is at least `next`. */
  add(sample: number): void {
    if (sample === this.value) this.count++;
    else if (sample === this.next) this.nextCount++;
    else if (sample < this.value) [this.next, this.nextCount] = [sample, 1];
    else [this.value, this.count, this.next, this.nextCount] = [sample, 1, this.value, this.count];
  }

  /** A rounded, smooth peak stays at its top code at most 2.4 times as long as at the next. */
  get clippedSamples(): number {
    return this.count >= 10 && this.count > 5 * this.nextCount ? this.count : 0;
  }
}

export function quantise(
  samples: Float64Array,
  { mean, codesPerUnit }: Pick<ChannelScaling, 'mean' | 'codesPerUnit'>,
  codes: Int16Array | Float64Array,
): void {
  for (let index = 0; index < samples.length; index++) {
    // Math.round branches, and takes twice as long.
    codes[index] = Math.floor((samples[index] - mean) * codesPerUnit + 0.5);
  }
}

/** For a scaling that was not found on these samples, so that some may lie beyond the rails. */
export function quantiseClipped(
  samples: ArrayLike<number>,
  { mean, codesPerUnit }: Pick<ChannelScaling, 'mean' | 'codesPerUnit'>,
  sampleBits: number,
  codes: Int16Array | Float64Array,
): void {
  const top = fullScaleCode(sampleBits);
  for (let index = 0; index < samples.length; index++) {
    codes[index] = clamp(Math.floor((samples[index] - mean) * codesPerUnit + 0.5), -top - 1, top);
  }
}
