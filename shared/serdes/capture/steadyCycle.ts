// Tells a clock or a tone from data, whose cycles have many lengths.
import FFT from 'fft.js';
import { sum } from '../../math/arrays';
import { lowerMedian } from '../../math/median';

const CYCLES_COMPARED = 10_000;
const ALIKE_WITHIN = 0.15;
const ALIKE_SHARE = 0.9;
const MOST_SAMPLES = 2 ** 18;
/** A sine has all of its power in one line and a square wave 81 %; PRBS3 has under half. */
const TONE_SHARE = 0.6;
const LINE_HALF_WIDTH_BINS = 2;

/** The period in samples, where the signal has one. */
export function steadyCycle(
  samples: Float64Array,
  edgePositions: Float64Array,
): number | undefined {
  return cycleOfEdges(edgePositions) ?? cycleOfSpectrum(samples);
}

function cycleOfEdges(positions: Float64Array): number | undefined {
  const cycles = positions
    .subarray(2, CYCLES_COMPARED)
    .map((position, edge) => position - positions[edge]);
  const median = lowerMedian(cycles);
  const alike = cycles.filter((cycle) => Math.abs(cycle / median - 1) < ALIKE_WITHIN);
  return alike.length > ALIKE_SHARE * cycles.length ? median : undefined;
}

/** For a tone so slow or noisy that it crosses the threshold several times on each slope. */
function cycleOfSpectrum(samples: Float64Array): number | undefined {
  const fft = new FFT(Math.min(MOST_SAMPLES, 2 ** Math.floor(Math.log2(samples.length))));
  const start = samples.subarray(0, fft.size);
  const mean = sum(start) / fft.size;
  const spectrum = new Float64Array(2 * fft.size);
  fft.realTransform(
    spectrum,
    start.map((value, index) => (value - mean) * Math.sin((Math.PI * index) / fft.size) ** 2),
  );
  const power = new Float64Array(fft.size / 2).map(
    (_, bin) => spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2,
  );
  const peak = power.reduce((best, value, bin) => (bin > 0 && value > power[best] ? bin : best), 1);
  const line = power.subarray(
    Math.max(0, peak - LINE_HALF_WIDTH_BINS),
    peak + LINE_HALF_WIDTH_BINS + 1,
  );
  return sum(line) > TONE_SHARE * sum(power) ? fft.size / peak : undefined;
}
