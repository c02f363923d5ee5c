import FFT from 'fft.js';

export function powerOfTwoFrom(length: number): number {
  return 2 ** Math.max(2, Math.ceil(Math.log2(length)));
}

/** Interleaved real and imaginary parts, of samples that are padded with zeros. */
export function spectrumOf(samples: Float64Array, fft: FFT): Float64Array {
  const [padded, spectrum] = [new Float64Array(fft.size), new Float64Array(2 * fft.size)];
  padded.set(samples);
  fft.realTransform(spectrum, padded);
  return spectrum;
}

/** Squared magnitudes, from 0 Hz to half the sample rate. */
export function binPowers(samples: Float64Array, fft: FFT): Float64Array {
  const spectrum = spectrumOf(samples, fft);
  return new Float64Array(fft.size / 2 + 1).map(
    (_, bin) => spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2,
  );
}

/** The magnitude of the analytic signal, behind a filter whose `gain` is by cycles a sample. */
export function envelopeOf(
  samples: Float64Array,
  size = powerOfTwoFrom(samples.length),
  gain: (frequency: number) => number = () => 1,
): Float64Array {
  const fft = new FFT(size);
  const spectrum = spectrumOf(samples, fft).fill(0, size).fill(0, 0, 2);
  for (let at = 2; at < size; at++) spectrum[at] *= 2 * gain((at >> 1) / size);
  const signal = new Float64Array(2 * size);
  fft.inverseTransform(signal, spectrum);
  return new Float64Array(size).map((_, at) =>
    Math.sqrt(signal[2 * at] ** 2 + signal[2 * at + 1] ** 2),
  );
}

export function largestAt(values: Float64Array): number {
  return values.reduce((best, value, at) => (value > values[best] ? at : best), 0);
}

/** The outermost places, in fractional bins, where a spectrum is within `downDb` of its peak. */
export function edgesOf(powers: Float64Array, downDb: number): [number, number] {
  const level = powers[largestAt(powers)] / 10 ** (downDb / 10);
  let [low, high] = [0, powers.length - 1];
  while (powers[low] < level) low++;
  while (powers[high] < level) high--;
  const beyond = (inside: number, step: number): number =>
    inside + step * ((powers[inside] - level) / (powers[inside] - powers[inside + step]) || 0);
  return [beyond(low, -1), beyond(high, 1)];
}
