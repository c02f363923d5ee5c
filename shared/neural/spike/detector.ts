// Detection with the nonlinear energy operator, and alignment: Park, 2.1.4 and 3.1.
import {
  CALIBRATION_SAMPLES,
  SAMPLES_BEFORE_PEAK,
  SEARCH_SAMPLES,
  SPIKE_SAMPLES,
  WINDOW_SAMPLES,
} from './format';

/** One threshold factor's progress through a stream. Samples count from the stream's start. */
export interface Trigger {
  factor: number;
  armedAt: number;
}

export interface GatedWindow {
  samples: Int16Array;
  /** The steepest sample of every spike that reaches into the window. */
  peaks: number[];
}

export function newTrigger(factor: number): Trigger {
  return { factor, armedAt: CALIBRATION_SAMPLES };
}

/** Works one window behind its input, since a spike starts before it is seen. */
export class SpikeDetector {
  /** Of the window that `gate` gives. */
  firstSample = -2 * WINDOW_SAMPLES;
  /** That window, then the one after it. */
  readonly samples = new Int16Array(2 * WINDOW_SAMPLES);
  /** ψ from `SAMPLES_BEFORE_PEAK` into the window, for as far as a detection can reach back into it. */
  private readonly energy = new Int32Array(WINDOW_SAMPLES);
  private largestEnergy = 0;
  private calibrationSum = 0;
  private readonly trigger: Trigger;
  private peaks: number[] = [];

  constructor(factor: number) {
    this.trigger = newTrigger(factor);
  }

  /** C × the mean of ψ over the first 1024 samples. Undefined until those have passed. */
  thresholdFor(factor: number): number | undefined {
    if (this.firstSample + SAMPLES_BEFORE_PEAK + WINDOW_SAMPLES < CALIBRATION_SAMPLES)
      return undefined;
    return Math.floor((factor * this.calibrationSum) / CALIBRATION_SAMPLES);
  }

  /** Returns the window before this one, with all but its spikes made zero. */
  gate(codes: Int16Array): GatedWindow | undefined {
    const { samples, energy } = this;
    samples.copyWithin(0, WINDOW_SAMPLES).set(codes, WINDOW_SAMPLES);
    const firstSample = (this.firstSample += WINDOW_SAMPLES);
    this.largestEnergy = -Infinity;
    for (let index = 0, at = SAMPLES_BEFORE_PEAK; index < WINDOW_SAMPLES; index++, at++) {
      energy[index] = samples[at] * samples[at] - samples[at + 1] * samples[at - 1];
      if (energy[index] > this.largestEnergy) this.largestEnergy = energy[index];
      if (firstSample + at < CALIBRATION_SAMPLES) this.calibrationSum += energy[index];
    }
    if (firstSample < 0) return undefined;

    const startOf = (peak: number): number => peak - SAMPLES_BEFORE_PEAK - firstSample;
    this.peaks = [...this.peaks, ...this.find(this.trigger)].filter(
      (peak) => startOf(peak) + SPIKE_SAMPLES > 0,
    );
    const peaks = this.peaks.filter((peak) => startOf(peak) < WINDOW_SAMPLES);
    const gated = new Int16Array(WINDOW_SAMPLES);
    for (const start of peaks.map(startOf)) {
      const first = Math.max(0, start);
      gated.set(samples.subarray(first, Math.min(WINDOW_SAMPLES, start + SPIKE_SAMPLES)), first);
    }
    return { samples: gated, peaks };
  }

  /** The peaks that this trigger newly finds in what the last `gate` brought. */
  find(trigger: Trigger): number[] {
    const { samples, energy, firstSample } = this;
    const threshold = this.thresholdFor(trigger.factor) ?? Infinity;
    const peaks: number[] = [];
    if (this.largestEnergy <= threshold) return peaks;
    const stepInto = (at: number): number => Math.abs(samples[at] - samples[at - 1]);
    for (let index = 0, at = SAMPLES_BEFORE_PEAK; index < WINDOW_SAMPLES; index++, at++) {
      if (energy[index] <= threshold || firstSample + at < trigger.armedAt) continue;
      let peak = at;
      for (let next = at + 1; next < at + SEARCH_SAMPLES; next++) {
        if (stepInto(next) > stepInto(peak)) peak = next;
      }
      peaks.push(firstSample + peak);
      trigger.armedAt =
        firstSample + Math.max(at + SEARCH_SAMPLES, peak - SAMPLES_BEFORE_PEAK + SPIKE_SAMPLES);
    }
    return peaks;
  }
}
