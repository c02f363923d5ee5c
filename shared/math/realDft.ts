// The discrete Fourier transform of real samples, at any length.
import { complexDft, radicesOf } from './mixedRadix';

/** Bins 0 to ⌊N/2⌋, as pairs of real and imaginary parts, unscaled like NumPy's `rfft`. */
export function realDft(samples: Float64Array): Float64Array {
  const { length } = samples;
  if (length % 2 === 0) return unpack(firstBins(samples.slice(), length / 2));
  const values = new Float64Array(2 * length);
  for (let at = 0; at < length; at++) values[2 * at] = samples[at];
  return firstBins(values, (length + 1) / 2);
}

function firstBins(values: Float64Array, bins: number): Float64Array {
  if (!radicesOf(values.length / 2)) return chirpTransform(values, bins);
  return complexDft(values, new Float64Array(values.length)).subarray(0, 2 * bins);
}

/** From the transform of even samples as real parts and odd ones as imaginary parts. */
function unpack(packed: Float64Array): Float64Array {
  const { length } = packed;
  const bins = new Float64Array(length + 2);
  for (let at = 0; at <= length / 2; at += 2) {
    const mirror = at === 0 ? 0 : length - at;
    const evenRe = (packed[at] + packed[mirror]) / 2;
    const evenIm = (packed[at + 1] - packed[mirror + 1]) / 2;
    const oddRe = (packed[at + 1] + packed[mirror + 1]) / 2;
    const oddIm = (packed[mirror] - packed[at]) / 2;
    const cos = Math.cos((Math.PI * at) / length);
    const sin = Math.sin((Math.PI * at) / length);
    const re = oddRe * cos + oddIm * sin;
    const im = oddIm * cos - oddRe * sin;
    bins[at] = evenRe + re;
    bins[at + 1] = evenIm + im;
    bins[length - at] = evenRe - re;
    bins[length - at + 1] = im - evenIm;
  }
  return bins;
}

/** Bluestein, "A linear filtering approach to the computation of discrete Fourier transform". */
function chirpTransform(values: Float64Array, bins: number): Float64Array {
  const length = values.length / 2;
  let size = length + bins;
  while (!radicesOf(size, 5) || size % 9 === 0) size++;
  const [filter, signal, spare] = [0, 1, 2].map(() => new Float64Array(2 * size));
  const chirp = new Float64Array(2 * length);
  for (let at = 0; at < length; at++) {
    const turns = (at * at) / (2 * length);
    const angle = (Math.PI * (at * at - 2 * length * Math.floor(turns))) / length;
    const mirror = at === 0 ? 0 : 2 * (size - at);
    filter[mirror] = chirp[2 * at] = Math.cos(angle);
    filter[mirror + 1] = chirp[2 * at + 1] = Math.sin(angle);
  }
  filter.set(chirp.subarray(0, 2 * bins));
  signal.set(multiply(values, chirp, -1));
  const spectrum = complexDft(signal, spare);
  const free = spectrum === signal ? spare : signal;
  multiply(spectrum, complexDft(filter, free), 1);
  // A second forward transform is the inverse, read backwards.
  const reversed = complexDft(spectrum, free);
  for (let bin = 0; bin < bins; bin++) {
    const at = bin === 0 ? 0 : 2 * (size - bin);
    values[2 * bin] = reversed[at] / size;
    values[2 * bin + 1] = reversed[at + 1] / size;
  }
  return multiply(values.subarray(0, 2 * bins), chirp, -1);
}

/** In place. A `sign` of −1 takes the factors' conjugates. */
function multiply(values: Float64Array, factors: Float64Array, sign: number): Float64Array {
  for (let at = 0; at < values.length; at += 2) {
    const re = values[at];
    const im = values[at + 1];
    values[at] = re * factors[at] - sign * im * factors[at + 1];
    values[at + 1] = im * factors[at] + sign * re * factors[at + 1];
  }
  return values;
}
