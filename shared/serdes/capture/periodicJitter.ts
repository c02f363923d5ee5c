// Jitter at single frequencies: the lines that stand out in the spectrum of the time errors.
import FFT from 'fft.js';
import { median } from '../../math/median';

const MOST_TONES = 8;
const MOST_BITS = 2 ** 17;
const NEIGHBOUR_BINS = 200;
/** Over the median power nearby. Noise gets there in one bin of 2³⁰. */
const PROMINENCE = 30;

export interface Tone {
  cyclesPerBit: number;
  amplitudeUi: number;
}

/** How many of the first edges `periodicJitter` can take. */
export function edgesInSpectrum(bits: Float64Array): number {
  const beyond = bits.findIndex((bit) => bit >= MOST_BITS);
  return beyond < 0 ? bits.length : beyond;
}

/** Takes tones out one by one, strongest first. `errorsUi` is their sum at each edge. */
export function periodicJitter(
  errorsUi: Float64Array,
  bits: Float64Array,
): { tones: Tone[]; errorsUi: Float64Array } {
  const fft = new FFT(2 ** Math.ceil(Math.log2(2 * (bits[bits.length - 1] + 1))));
  const left = errorsUi.slice();
  const tones: Tone[] = [];
  while (tones.length < MOST_TONES) {
    const cyclesPerBit = strongestLine(fft, left, bits);
    if (cyclesPerBit === undefined) break;
    tones.push({ cyclesPerBit, amplitudeUi: removeTone(left, bits, cyclesPerBit) });
  }
  return { tones, errorsUi: errorsUi.map((errorUi, edge) => errorUi - left[edge]) };
}

function strongestLine(fft: FFT, errorsUi: Float64Array, bits: Float64Array): number | undefined {
  // A bit without an edge counts as zero, and the window makes the top of a line a parabola in dB.
  const series = new Float64Array(fft.size);
  const lastBit = bits[bits.length - 1];
  bits.forEach(
    (bit, edge) => (series[bit] = errorsUi[edge] * Math.sin((Math.PI * bit) / lastBit) ** 2),
  );
  const spectrum = new Float64Array(2 * fft.size);
  fft.realTransform(spectrum, series);
  const power = new Float64Array(fft.size / 2).map(
    (_, bin) => spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2,
  );

  let best: number | undefined;
  for (let from = 0; from < power.length; from += NEIGHBOUR_BINS) {
    const nearby = power.subarray(
      Math.max(0, from - NEIGHBOUR_BINS / 2),
      from + 1.5 * NEIGHBOUR_BINS,
    );
    const least = PROMINENCE * median(nearby);
    for (
      let bin = Math.max(1, from);
      bin < Math.min(from + NEIGHBOUR_BINS, power.length - 1);
      bin++
    ) {
      const isPeak =
        power[bin] > least && power[bin] > power[bin - 1] && power[bin] > power[bin + 1];
      if (isPeak && (best === undefined || power[bin] > power[best])) best = bin;
    }
  }
  if (best === undefined) return undefined;
  const [before, at, after] = power.subarray(best - 1, best + 2).map(Math.log);
  return (best + (before - after) / (2 * (before - 2 * at + after))) / fft.size;
}

/** By least squares. Returns the amplitude. */
function removeTone(errorsUi: Float64Array, bits: Float64Array, cyclesPerBit: number): number {
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) =>
    bits.map((bit) => wave(2 * Math.PI * cyclesPerBit * bit)),
  );
  const dot = (a: Float64Array, b: Float64Array): number =>
    a.reduce((total, value, edge) => total + value * b[edge], 0);
  const [cc, ss, cs] = [dot(cosines, cosines), dot(sines, sines), dot(cosines, sines)];
  const [ec, es] = [dot(errorsUi, cosines), dot(errorsUi, sines)];
  const [cosine, sine] = [ec * ss - es * cs, es * cc - ec * cs].map(
    (term) => term / (cc * ss - cs ** 2) || 0,
  );
  errorsUi.forEach((_, edge) => (errorsUi[edge] -= cosine * cosines[edge] + sine * sines[edge]));
  return Math.hypot(cosine, sine);
}
