import FFT from 'fft.js';
import { fitLine } from '../../math/regression';
import { toDb, type Curve } from '../phaseNoise/integrate';

const FEWEST_LENGTHS_IN_RECORD = 4;
const LONGEST_SEGMENT = 2 ** 18;
/** Below this bin, the window and the line taken off each segment bias the level. */
const FIRST_BIN = 3;
/** Higher bins are averaged into points this share of their offset wide. */
const POINT_WIDTH = 1 / 200;

/**
 * L(f) = (2π f₀)² S_x(f) / 2, with S_x by Welch's method: the mean periodogram of half-overlapping
 * segments, each less its straight line and under a Hann window.
 */
export function welchPhaseNoise(
  errorsS: Float64Array,
  intervalS: number,
  carrierHz: number,
): Curve {
  const fitting = 2 ** Math.floor(Math.log2(errorsS.length / FEWEST_LENGTHS_IN_RECORD));
  const size = Math.min(LONGEST_SEGMENT, fitting);
  const fft = new FFT(size);
  const positions = Float64Array.from({ length: size }, (_, at) => at);
  const window = positions.map((at) => Math.sin((Math.PI * at) / size) ** 2);
  const spectrum = new Float64Array(2 * size);
  const powers = new Float64Array(size / 2 + 1);
  const segments = Math.ceil((2 * errorsS.length) / size) - 1;
  for (let segment = 0; segment < segments; segment++) {
    const start = Math.round((segment * (errorsS.length - size)) / (segments - 1));
    const part = errorsS.subarray(start, start + size);
    const { slope, intercept } = fitLine(positions, part)!;
    fft.realTransform(
      spectrum,
      part.map((value, at) => (value - intercept - slope * at) * window[at]),
    );
    for (let bin = 0; bin < powers.length; bin++)
      powers[bin] += spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
  }

  // The squares of a Hann window sum to 3/8 of its length.
  const scale = ((2 * Math.PI * carrierHz) ** 2 * intervalS) / (segments * 0.375 * size);
  const curve: Curve = { offsetsHz: [], levelsDbcPerHz: [] };
  const nyquist = size / 2;
  for (let bin = FIRST_BIN; bin <= nyquist;) {
    // The last bin stands alone, so that the trace reaches half the rate of readings.
    const width = Math.max(1, Math.min(Math.floor(bin * POINT_WIDTH), nyquist - bin));
    const mean = powers.subarray(bin, bin + width).reduce((total, power) => total + power) / width;
    curve.offsetsHz.push((bin + (width - 1) / 2) / (size * intervalS));
    curve.levelsDbcPerHz.push(toDb(Math.max(scale * mean, 1e-39)));
    bin += width;
  }
  return curve;
}
