// From 8 coefficients a window to a few values a second, which is all that the detector keeps.
import { indices } from '../../math/arrays';
import { hadamardTransform } from '../../math/hadamard';
import { WINDOW_SAMPLES } from '../cht';
import { quantise, type ChannelScaling } from '../scaling';
import type { WindowedSignal } from '../windowedSignal';

/** A variance needs about this many. */
const FEWEST_WINDOWS_PER_BIN = 8;

/** One channel, bin by bin, in codes. NaN where there is too little data. */
export interface Bands {
  /** The mean of row 0, over 64: the slow potential. */
  level: Float32Array;
  /** The variance of the other rows, over 64. Also NaN where the signal is stuck, as at a rail. */
  activity: Float32Array;
  /** The largest change of row 0, over 64, from one window to the next. */
  jump: Float32Array;
}

export function binSecondsAt(rateHz: number): number {
  return Math.ceil((FEWEST_WINDOWS_PER_BIN * WINDOW_SAMPLES) / rateHz);
}

export interface BandChannel {
  scaling: ChannelScaling;
  /** It came through an ADC and 8 rows already, so rounding it again would only add noise. */
  isReconstruction: boolean;
}

/** `rows` are natural indices, of which one is 0. */
export function measureBands(
  signal: WindowedSignal,
  channels: readonly BandChannel[],
  plan: { rows: readonly number[]; binS: number; binCount: number },
  onProgress: (fraction: number) => void,
): Bands[] {
  const binSamples = plan.binS * signal.rateHz;
  const highRows = [...new Set(plan.rows)].filter((row) => row !== 0);
  const meters = channels.map(
    () => new BandMeter(highRows, plan.binCount, binSamples / WINDOW_SAMPLES / 2),
  );
  const spectrum = new Float64Array(WINDOW_SAMPLES);
  for (const piece of signal.pieces(0, signal.windowCount)) {
    piece.channels.forEach((samples, channel) => {
      const { scaling, isReconstruction } = channels[channel];
      const codes = isReconstruction
        ? samples.map((value) => (value - scaling.mean) * scaling.codesPerUnit)
        : samples;
      if (!isReconstruction) quantise(samples, scaling, codes);
      for (let start = 0; start < codes.length; start += WINDOW_SAMPLES) {
        for (let at = 0; at < WINDOW_SAMPLES; at++) spectrum[at] = codes[start + at];
        hadamardTransform(spectrum);
        const middle = piece.firstSample + start + WINDOW_SAMPLES / 2;
        meters[channel].add(Math.floor(middle / binSamples), spectrum);
      }
    });
    onProgress(piece.index / signal.windowCount);
  }
  return meters.map((meter) => meter.result());
}

class BandMeter {
  private readonly bands: Bands;
  private readonly sums: Float64Array;
  private bin = 0;
  private windows = 0;
  private stuckWindows = 0;
  private levelSum = 0;
  private squares = 0;
  private jump = 0;
  private previousLevel = NaN;

  constructor(
    private readonly highRows: readonly number[],
    binCount: number,
    private readonly fewestWindows: number,
  ) {
    const [level, activity, jump] = indices(3).map(() => new Float32Array(binCount).fill(NaN));
    this.bands = { level, activity, jump };
    this.sums = new Float64Array(highRows.length);
  }

  add(bin: number, spectrum: Float64Array): void {
    if (bin !== this.bin) this.close();
    this.bin = bin;
    const { highRows, sums } = this;
    let squares = 0;
    for (let slot = 0; slot < highRows.length; slot++) {
      const coefficient = spectrum[highRows[slot]];
      sums[slot] += coefficient;
      squares += coefficient * coefficient;
    }
    const level = spectrum[0] / WINDOW_SAMPLES;
    const jump = Math.abs(level - this.previousLevel);
    if (jump > this.jump) this.jump = jump;
    if (squares < 0.25) this.stuckWindows++;
    this.previousLevel = level;
    this.levelSum += level;
    this.squares += squares;
    this.windows++;
  }

  result(): Bands {
    this.close();
    return this.bands;
  }

  private close(): void {
    const { bands, bin, windows, sums } = this;
    bands.jump[bin] = this.jump;
    if (windows >= this.fewestWindows) {
      bands.level[bin] = this.levelSum / windows;
      // A steady slope of the slow potential adds a constant to each row, which a variance ignores.
      const steady = sums.reduce((total, sum) => total + (sum * sum) / windows, 0);
      const variance = (this.squares - steady) / (windows - 1) / sums.length;
      if (this.stuckWindows <= windows / 2 && variance > 0) {
        bands.activity[bin] = variance / WINDOW_SAMPLES;
      }
    }
    this.windows = this.stuckWindows = this.levelSum = this.squares = this.jump = 0;
    sums.fill(0);
  }
}
