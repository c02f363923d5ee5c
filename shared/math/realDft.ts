// The discrete Fourier transform of real samples, at any length.
import FFT from 'fft.js';

/** Bins 0 to ⌊N/2⌋, as pairs of real and imaginary parts, unscaled like NumPy's `rfft`. */
export function realDft(samples: Float64Array): Float64Array {
  const { length } = samples;
  const bins = (length >> 1) + 1;
  if (length < 2 || (length & (length - 1)) !== 0) return chirpTransform(samples, bins);
  const spectrum = new Float64Array(2 * length);
  new FFT(length).realTransform(spectrum, samples);
  return spectrum.subarray(0, 2 * bins);
}

/** Bluestein, "A linear filtering approach to the computation of discrete Fourier transform". */
function chirpTransform(samples: Float64Array, bins: number): Float64Array {
  const { length } = samples;
  const size = 2 ** Math.ceil(Math.log2(length + bins));
  const fft = new FFT(size);
  const [chirp, signal, first, second] = [0, 1, 2, 3].map(() => new Float64Array(2 * size));
  for (let at = 0; at < length; at++) {
    const angle = (Math.PI * ((at * at) % (2 * length))) / length;
    const [cos, sin, mirror] = [Math.cos(angle), Math.sin(angle), 2 * ((size - at) % size)];
    signal[2 * at] = samples[at] * cos;
    signal[2 * at + 1] = -samples[at] * sin;
    chirp[mirror] = cos;
    chirp[mirror + 1] = sin;
    if (at >= bins) continue;
    chirp[2 * at] = cos;
    chirp[2 * at + 1] = sin;
  }
  fft.transform(first, signal);
  fft.transform(second, chirp);
  multiplyInto(first, second, 1);
  fft.inverseTransform(signal, first);
  return multiplyInto(signal.subarray(0, 2 * bins), chirp, -1);
}

/** A `sign` of −1 takes the factors' conjugates. */
function multiplyInto(values: Float64Array, factors: Float64Array, sign: number): Float64Array {
  for (let at = 0; at < values.length; at += 2) {
    const re = values[at];
    const im = values[at + 1];
    values[at] = re * factors[at] - sign * im * factors[at + 1];
    values[at + 1] = im * factors[at] + sign * re * factors[at + 1];
  }
  return values;
}
