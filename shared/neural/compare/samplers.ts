// Encoders that take one channel at a time: y = A x.
import type { Basis } from '../../math/bases';
import { multiply, rowsOf } from '../../math/dense';
import { Random } from '../../math/random';
import { strongestRows } from '../learn';
import { fullScaleCode } from '../scaling';
import { basisOf, type Scheme } from './scheme';
import { BASES, type SchemeTraining } from './training';

export interface Sampler {
  /** Of its basis, where it has one. */
  rows?: number[];
  encode(codes: Float64Array, y: Float64Array): void;
  /** A, row-major. */
  matrix(): Float64Array;
  /** x̂ = Ψᵀ P_Ωᵀ y (Aprile, equation 3.21), where A is rows of a basis. */
  invert?: (y: Float64Array, samples: Float64Array) => void;
}

/** One for each channel. Channels with the same matrix share one. */
export function samplersFor(scheme: Scheme, training: SchemeTraining): Sampler[] {
  const { method, windowSamples, keep, coefficientBits, seed } = scheme;
  const basis = BASES[basisOf(method)](windowSamples);
  if (method === 'hadamard' || method === 'dct') {
    return training.energy[method]!.map((energy) => {
      const exact = rowSampler(basis, strongestRows(energy, keep, basis.slowestFirst));
      return coefficientBits ? withRoundedEntries(exact, windowSamples, coefficientBits) : exact;
    });
  }
  const random = new Random(seed, method);
  const shared =
    method === 'structured'
      ? rowSampler(basis, structuredRows(basis.slowestFirst, keep, random))
      : matrixSampler(
          new Float64Array(keep * windowSamples).map(() => (random.uniform() < 0.5 ? -1 : 1)),
        );
  return training.scaling.map(() => shared);
}

/**
 * Structured Hadamard sampling (Aprile, 3.2.2) always takes the slow rows, and faster ones with a
 * falling probability. The thesis only draws that function, so its form is assumed: the slowest half
 * of the rows for certain, and the rest in proportion to 1 / sequency².
 */
export function structuredRows(slowestFirst: number[], keep: number, random: Random): number[] {
  // The first arrivals of Poisson processes are a weighted draw without replacement.
  const priority = slowestFirst.map(() => 0);
  slowestFirst.forEach((row, sequency) => {
    if (sequency >= keep / 2) priority[row] = -random.exponential(sequency ** 2);
  });
  return strongestRows(priority, keep, slowestFirst);
}

function rowSampler(basis: Basis, rows: number[]): Sampler {
  const size = basis.slowestFirst.length;
  const spectrum = new Float64Array(size);
  return {
    rows,
    encode(codes, y) {
      spectrum.set(codes);
      basis.analyse(spectrum);
      for (let slot = 0; slot < y.length; slot++) y[slot] = spectrum[rows[slot]];
    },
    matrix() {
      const matrix = new Float64Array(rows.length * size);
      rowsOf(matrix, size).forEach((entries, slot) => {
        entries[rows[slot]] = 1;
        basis.synthesise(entries);
      });
      return matrix;
    },
    invert(y, samples) {
      samples.fill(0);
      for (let slot = 0; slot < y.length; slot++) samples[rows[slot]] = y[slot] / basis.rowEnergy;
      basis.synthesise(samples);
    },
  };
}

function matrixSampler(matrix: Float64Array): Sampler {
  return { encode: (codes, y) => multiply(matrix, codes, y), matrix: () => matrix };
}

/** The DCT's largest entry, √(2/N), goes to full scale. The linear decoder keeps the exact rows. */
function withRoundedEntries(exact: Sampler, windowSamples: number, bits: number): Sampler {
  const scale = fullScaleCode(bits) / Math.sqrt(2 / windowSamples);
  const rounded = exact.matrix().map((entry) => Math.round(entry * scale) / scale);
  return { ...exact, ...matrixSampler(rounded) };
}
