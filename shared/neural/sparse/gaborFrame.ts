import FFT from 'fft.js';

/**
 * A tight (Parseval) Gabor frame on a circle: sine windows that overlap by half, each followed by a
 * Fourier transform. Channels lie end to end. Coefficients are ordered by channel, then window,
 * then frequency from 0 to Nyquist, each as a real and an imaginary part.
 */
export class GaborFrame {
  readonly bins: number;
  readonly coefficientsPerChannel: number;
  private readonly fft: FFT;
  private readonly taper: Float64Array;
  private readonly time: Float64Array;
  private readonly spectrum: Float64Array;

  /** `channelCount` is even, since one complex transform serves two channels. */
  constructor(
    private readonly channelCount: number,
    /** A multiple of half a window. */
    private readonly samples: number,
    private readonly windowSamples: number,
  ) {
    this.bins = windowSamples / 2 + 1;
    this.coefficientsPerChannel = ((2 * samples) / windowSamples) * 2 * this.bins;
    this.fft = new FFT(windowSamples);
    this.taper = Float64Array.from(
      { length: windowSamples },
      (_, index) => Math.sin((Math.PI * (index + 0.5)) / windowSamples) / Math.sqrt(windowSamples),
    );
    this.time = new Float64Array(2 * windowSamples);
    this.spectrum = new Float64Array(2 * windowSamples);
  }

  analyse(signal: Float64Array, coefficients: Float64Array): void {
    const { samples, windowSamples: size, taper, time, spectrum } = this;
    const second = this.coefficientsPerChannel;
    for (let channel = 0; channel < this.channelCount; channel += 2) {
      let at = channel * second;
      for (let start = 0; start < samples; start += size / 2) {
        for (let index = 0; index < size; index++) {
          const place = start + index;
          const from = channel * samples + (place < samples ? place : place - samples);
          time[2 * index] = taper[index] * signal[from];
          time[2 * index + 1] = taper[index] * signal[from + samples];
        }
        this.fft.transform(spectrum, time);
        for (let bin = 0; bin <= size; bin += 2, at += 2) {
          const mirror = bin === 0 ? 0 : 2 * size - bin;
          // A bin between 0 and Nyquist stands for its mirror image too.
          const scale = mirror === bin ? 0.5 : Math.SQRT1_2;
          coefficients[at] = scale * (spectrum[bin] + spectrum[mirror]);
          coefficients[at + 1] = scale * (spectrum[bin + 1] - spectrum[mirror + 1]);
          coefficients[at + second] = scale * (spectrum[bin + 1] + spectrum[mirror + 1]);
          coefficients[at + second + 1] = scale * (spectrum[mirror] - spectrum[bin]);
        }
      }
    }
  }

  /** The adjoint of `analyse`, and its inverse. */
  synthesise(coefficients: Float64Array, signal: Float64Array): void {
    const { samples, windowSamples: size, taper, time, spectrum } = this;
    const second = this.coefficientsPerChannel;
    signal.fill(0);
    for (let channel = 0; channel < this.channelCount; channel += 2) {
      let at = channel * second;
      for (let start = 0; start < samples; start += size / 2) {
        // Filled in mirror image, so that the forward transform acts as the inverse.
        for (let bin = 0; bin <= size; bin += 2, at += 2) {
          if (bin === 0 || bin === size) {
            spectrum[bin] = coefficients[at];
            spectrum[bin + 1] = coefficients[at + second];
            continue;
          }
          const mirror = 2 * size - bin;
          spectrum[mirror] = Math.SQRT1_2 * (coefficients[at] - coefficients[at + second + 1]);
          spectrum[mirror + 1] = Math.SQRT1_2 * (coefficients[at + second] + coefficients[at + 1]);
          spectrum[bin] = Math.SQRT1_2 * (coefficients[at] + coefficients[at + second + 1]);
          spectrum[bin + 1] = Math.SQRT1_2 * (coefficients[at + second] - coefficients[at + 1]);
        }
        this.fft.transform(time, spectrum);
        for (let index = 0; index < size; index++) {
          const place = start + index;
          const to = channel * samples + (place < samples ? place : place - samples);
          signal[to] += taper[index] * time[2 * index];
          signal[to + samples] += taper[index] * time[2 * index + 1];
        }
      }
    }
  }
}
