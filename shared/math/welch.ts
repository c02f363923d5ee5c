import FFT from 'fft.js';
import { fitLine } from './regression';

const FEWEST_LENGTHS_IN_RECORD = 4;
const LONGEST_SEGMENT = 2 ** 18;
/** Below this bin, the window and the line taken off each segment bias the level. */
export const FIRST_SOUND_BIN = 3;

export interface Density {
  binHz: number;
  /** One-sided, in the samples' unit squared a hertz, from DC to half the rate. */
  powers: Float64Array;
}

/** Welch's method: the mean periodogram of half-overlapping segments, each less its straight line and under a Hann window. */
export function welchDensity(samples: Float64Array, rateHz: number): Density {
  const fitting = 2 ** Math.floor(Math.log2(samples.length / FEWEST_LENGTHS_IN_RECORD));
  const size = Math.min(LONGEST_SEGMENT, fitting);
  const fft = new FFT(size);
  const positions = Float64Array.from({ length: size }, (_, at) => at);
  const window = positions.map((at) => Math.sin((Math.PI * at) / size) ** 2);
  const [tapered, spectrum] = [new Float64Array(size), new Float64Array(2 * size)];
  const powers = new Float64Array(size / 2 + 1);
  const segments = Math.ceil((2 * samples.length) / size) - 1;
  // The squares of a Hann window sum to 3/8 of its length.
  const scale = 2 / (rateHz * segments * 0.375 * size);
  for (let segment = 0; segment < segments; segment++) {
    const start = Math.round((segment * (samples.length - size)) / (segments - 1));
    const part = samples.subarray(start, start + size);
    const { slope, intercept } = fitLine(positions, part)!;
    for (let at = 0; at < size; at++)
      tapered[at] = (part[at] - intercept - slope * at) * window[at];
    fft.realTransform(spectrum, tapered);
    for (let bin = 0; bin < powers.length; bin++)
      powers[bin] += scale * (spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2);
  }
  return { binHz: rateHz / size, powers };
}

/** Higher bins are averaged into points `share` of their frequency wide. The last bin stands alone. */
export function thinDensity(
  { binHz, powers }: Density,
  share: number,
): { frequenciesHz: number[]; powers: number[] } {
  const thinned = { frequenciesHz: [] as number[], powers: [] as number[] };
  const last = powers.length - 1;
  for (let bin = FIRST_SOUND_BIN; bin <= last;) {
    const width = Math.max(1, Math.min(Math.floor(bin * share), last - bin));
    thinned.frequenciesHz.push((bin + (width - 1) / 2) * binHz);
    thinned.powers.push(
      powers.subarray(bin, bin + width).reduce((total, power) => total + power) / width,
    );
    bin += width;
  }
  return thinned;
}
