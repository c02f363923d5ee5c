export const LARGEST_WAVEFORM_BYTES = 256 * 2 ** 20;
/** Over all channels. */
export const MOST_WAVEFORM_SAMPLES = 2 ** 25;

export interface WaveformChannel {
  name: string;
  /** `V` unless the file says otherwise. A prefix in the file has been applied. */
  unit: string;
  samples: Float64Array;
}

/** Evenly spaced samples. All channels have the same number. */
export interface Waveform {
  format: 'Table' | 'LeCroy trace' | 'Raw float32';
  channels: WaveformChannel[];
  /** Undefined where the file has no time base. */
  intervalS: number | undefined;
  /** The time of the first sample; 0 where the file gives none. */
  startS: number;
  warnings: string[];
}

/** The number with the fewest digits within `tolerance`, so that 1.99999997 µs reads as 2 µs. */
export function shortestWithin(value: number, tolerance: number): number {
  for (let digits = 1; digits < 15; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.abs(rounded - value) <= tolerance) return rounded;
  }
  return Number(value.toPrecision(15));
}
