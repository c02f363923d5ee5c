import FFT from 'fft.js';

/** A block is this many times as long as the lags reach. */
const BLOCK_IN_LAGS = 16;

/**
 * Σ x[n]·x[n − lag] over a signal that comes in pieces. Power spectra give each block's circular
 * sums, two blocks to a transform. Those join a block's end to its own start, so a short
 * cross-spectrum at each seam joins it to the next block's start instead.
 */
export class LagSums {
  private readonly size: number;
  private readonly long: FFT;
  private readonly short: FFT;
  /** One block in the real parts, and the next in the imaginary ones. */
  private readonly pair: Float64Array;
  private readonly spectrum: Float64Array;
  private readonly power: Float64Array;
  private readonly seam: Float64Array;
  private readonly seamSums: Float64Array;
  /** The first and last `lags` samples of the block before. */
  private readonly head: Float64Array;
  private readonly tail: Float64Array;
  private filled = 0;

  /** `lags` is a power of two. */
  constructor(private readonly lags: number) {
    this.size = BLOCK_IN_LAGS * lags;
    [this.long, this.short] = [new FFT(this.size), new FFT(2 * lags)];
    [this.pair, this.spectrum, this.power] = [0, 1, 2].map(() => new Float64Array(2 * this.size));
    [this.seam, this.seamSums] = [0, 1].map(() => new Float64Array(4 * lags));
    [this.head, this.tail] = [0, 1].map(() => new Float64Array(lags));
  }

  /** No product reaches across a break. */
  add(samples: Float64Array, afterBreak: boolean): void {
    const { pair, size } = this;
    if (afterBreak) this.add(new Float64Array(this.lags), false);
    for (let index = 0; index < samples.length;) {
      const within = this.filled % size;
      const end = Math.min(samples.length, index + size - within);
      let at = 2 * within + (this.filled < size ? 0 : 1);
      this.filled += end - index;
      for (; index < end; index++, at += 2) pair[at] = samples[index];
      if (this.filled === 2 * size) this.flush();
    }
  }

  result(): number[] {
    // Zeros fill the last pair, and close the last seam.
    this.add(new Float64Array(4 * this.size - this.filled), false);
    const { lags, spectrum, seam } = this;
    this.long.inverseTransform(spectrum, this.power);
    this.short.inverseTransform(seam, this.seamSums);
    return Array.from({ length: lags }, (_, lag) => spectrum[2 * lag] + seam[2 * lag]);
  }

  private flush(): void {
    const { spectrum, power } = this;
    this.long.transform(spectrum, this.pair);
    for (let bin = 0; bin < power.length; bin += 2) {
      power[bin] += spectrum[bin] * spectrum[bin] + spectrum[bin + 1] * spectrum[bin + 1];
    }
    this.mendSeam(0);
    this.mendSeam(1);
    this.filled = 0;
  }

  /** Adds the products of the last tail with this block's head, less those with its own. */
  private mendSeam(part: number): void {
    const { lags, size, pair, seam, seamSums, spectrum, head, tail } = this;
    seam.fill(0);
    for (let index = 0; index < lags; index++) {
      seam[2 * index] = tail[index];
      seam[2 * (lags + index) + 1] = pair[2 * index + part] - head[index];
      head[index] = pair[2 * index + part];
      tail[index] = pair[2 * (size - lags + index) + part];
    }
    this.short.transform(spectrum, seam);
    for (let bin = 0; bin < seam.length; bin += 2) {
      const mirror = bin === 0 ? 0 : seam.length - bin;
      const tailReal = spectrum[bin] + spectrum[mirror];
      const tailImaginary = spectrum[bin + 1] - spectrum[mirror + 1];
      const headReal = spectrum[bin + 1] + spectrum[mirror + 1];
      const headImaginary = spectrum[mirror] - spectrum[bin];
      seamSums[bin] += (tailReal * headReal + tailImaginary * headImaginary) / 4;
      seamSums[bin + 1] += (tailReal * headImaginary - tailImaginary * headReal) / 4;
    }
  }
}
