// Least-squares sine fits of IEEE 1241, annex B.
import { Cholesky } from '../math/cholesky';

const MOST_ITERATIONS = 30;
/** The fit has converged when a step moves the record's end by less than this. */
const CONVERGED_CYCLES = 1e-9;
/** Rounding builds up in a rotating phasor, so it is set afresh this often. */
const ROTATIONS = 1024;

/** sample[n] ≈ offset + amplitude × cos(2π × cyclesPerSample × n + phase) */
export interface SineFit {
  amplitude: number;
  phase: number;
  offset: number;
  cyclesPerSample: number;
  residualRms: number;
}

/** Three parameters. Undefined where the samples cannot fix them, as at DC or half the rate. */
export function fitSineAt(
  samples: ArrayLike<number>,
  cyclesPerSample: number,
): SineFit | undefined {
  const solution = solve(samples, cyclesPerSample);
  if (!solution) return undefined;
  const [a, b, offset] = solution;
  let squares = 0;
  forEachSample(samples.length, cyclesPerSample, (at, cosine, sine) => {
    squares += (samples[at] - a * cosine - b * sine - offset) ** 2;
  });
  const residualRms = Math.sqrt(squares / samples.length);
  return {
    amplitude: Math.hypot(a, b),
    phase: Math.atan2(-b, a),
    offset,
    cyclesPerSample,
    residualRms,
  };
}

/** Four parameters, from a guess within about half a cycle over the record. Undefined unless it converges. */
export function fitSine(
  samples: ArrayLike<number>,
  guessedCyclesPerSample: number,
): SineFit | undefined {
  let cyclesPerSample = guessedCyclesPerSample;
  let solution = solve(samples, cyclesPerSample);
  for (let iteration = 0; solution && iteration < MOST_ITERATIONS; iteration++) {
    const amplitude = Math.hypot(solution[0], solution[1]);
    solution = solve(samples, cyclesPerSample, [solution[0] / amplitude, solution[1] / amplitude]);
    if (!solution) break;
    const cycles = solution[3] / amplitude / (2 * Math.PI);
    cyclesPerSample += cycles / samples.length;
    if (Math.abs(cycles) < CONVERGED_CYCLES * Math.max(1, samples.length / 1e4))
      return fitSineAt(samples, cyclesPerSample);
    solution = solve(samples, cyclesPerSample);
  }
  return undefined;
}

/** The weights of cosine, sine and 1, and with `phasor` that of the derivative by frequency. */
function solve(
  samples: ArrayLike<number>,
  cyclesPerSample: number,
  phasor?: [number, number],
): Float64Array | undefined {
  const { length } = samples;
  const size = phasor ? 4 : 3;
  const [a, b] = phasor ?? [0, 0];
  const products = new Float64Array(16);
  const solution = new Float64Array(size);
  const terms = Float64Array.of(0, 0, 1, 0);
  forEachSample(length, cyclesPerSample, (at, cosine, sine) => {
    terms[0] = cosine;
    terms[1] = sine;
    terms[3] = (at / length - 0.5) * (b * cosine - a * sine);
    for (let row = 0; row < size; row++) {
      solution[row] += terms[row] * samples[at];
      for (let column = 0; column <= row; column++)
        products[4 * row + column] += terms[row] * terms[column];
    }
  });
  const cholesky = new Cholesky(size);
  if (products[5] < 1e-12 * length || !cholesky.factor((row, column) => products[4 * row + column]))
    return undefined;
  cholesky.solve(solution);
  return solution;
}

function forEachSample(
  length: number,
  cyclesPerSample: number,
  visit: (at: number, cosine: number, sine: number) => void,
): void {
  const [stepCosine, stepSine] = [Math.cos, Math.sin].map((part) =>
    part(2 * Math.PI * cyclesPerSample),
  );
  for (let start = 0; start < length; start += ROTATIONS) {
    const angle = 2 * Math.PI * ((cyclesPerSample * start) % 1);
    let cosine = Math.cos(angle);
    let sine = Math.sin(angle);
    for (let at = start, end = Math.min(length, start + ROTATIONS); at < end; at++) {
      visit(at, cosine, sine);
      const next = cosine * stepCosine - sine * stepSine;
      sine = sine * stepCosine + cosine * stepSine;
      cosine = next;
    }
  }
}
