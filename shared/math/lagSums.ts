import FFT from 'fft.js';

/** Σ x[n]·x[n − lag] over a signal that comes in pieces, from the cross-spectra of its blocks. */
export class LagSums {
  private readonly fft: FFT;
  /** Real parts: a block after `lags` samples of its past. Imaginary parts: the block alone. */
  private readonly block: Float64Array;
  private readonly spectrum: Float64Array;
  private readonly crossSpectrum: Float64Array;
  private filled: number;

  /** `lags` is a power of two. */
  constructor(private readonly lags: number) {
    this.fft = new FFT(8 * lags);
    [this.block, this.spectrum, this.crossSpectrum] = [0, 1, 2].map(
      () => new Float64Array(16 * lags),
    );
    this.filled = 2 * lags;
  }

  /** No product reaches across a break. */
  add(samples: Float64Array, afterBreak: boolean): void {
    const { block } = this;
    if (afterBreak) {
      this.flush();
      block.fill(0);
    }
    for (let index = 0; index < samples.length; index++) {
      block[this.filled] = block[this.filled + 1] = samples[index];
      if ((this.filled += 2) === block.length) this.flush();
    }
  }

  result(): number[] {
    this.flush();
    this.fft.inverseTransform(this.spectrum, this.crossSpectrum);
    return Array.from({ length: this.lags }, (_, lag) => this.spectrum[2 * lag]);
  }

  private flush(): void {
    const { block, spectrum, crossSpectrum, filled } = this;
    const past = 2 * this.lags;
    if (filled === past) return;
    this.fft.transform(spectrum, block.fill(0, filled));
    for (let bin = 0; bin < spectrum.length; bin += 2) {
      const mirror = bin === 0 ? 0 : spectrum.length - bin;
      const wholeReal = spectrum[bin] + spectrum[mirror];
      const wholeImaginary = spectrum[bin + 1] - spectrum[mirror + 1];
      const ownReal = spectrum[bin + 1] + spectrum[mirror + 1];
      const ownImaginary = spectrum[mirror] - spectrum[bin];
      crossSpectrum[bin] += (wholeReal * ownReal + wholeImaginary * ownImaginary) / 4;
      crossSpectrum[bin + 1] += (wholeReal * ownImaginary - wholeImaginary * ownReal) / 4;
    }
    block.copyWithin(0, filled - past, filled);
    for (let at = 1; at < past; at += 2) block[at] = 0;
    this.filled = past;
  }
}
