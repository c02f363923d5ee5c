import FFT from 'fft.js';
import { indices } from './arrays';
import { hadamardTransform, sequencyOrder } from './hadamard';

/** A square matrix Ψ with Ψ Ψᵀ = rowEnergy·I. Its size is a power of two, from 2. */
export interface Basis {
  rowEnergy: number;
  slowestFirst: number[];
  /** Replaces `values` by Ψ·values. */
  analyse: (values: Float64Array) => void;
  /** Replaces `values` by Ψᵀ·values. */
  synthesise: (values: Float64Array) => void;
}

export function hadamardBasis(size: number): Basis {
  return {
    rowEnergy: size,
    slowestFirst: sequencyOrder(size),
    analyse: hadamardTransform,
    synthesise: hadamardTransform,
  };
}

/** The orthonormal DCT-II (Makhoul, "A Fast Cosine Transform in One and Two Dimensions"). */
export function cosineBasis(size: number): Basis {
  const fft = new FFT(size);
  const [input, output] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) =>
    Float64Array.from(
      indices(size),
      (row) => Math.sqrt((row === 0 ? 1 : 2) / size) * wave((Math.PI * row) / (2 * size)),
    ),
  );
  // Even samples, then odd ones backwards.
  const places = Int32Array.from(indices(size), (n) => (n % 2 === 0 ? n : 2 * size - n - 1));
  return {
    rowEnergy: 1,
    slowestFirst: indices(size),
    analyse(values) {
      input.fill(0);
      for (let n = 0; n < size; n++) input[places[n]] = values[n];
      fft.transform(output, input);
      for (let row = 0; row < size; row++) {
        values[row] = cosines[row] * output[2 * row] + sines[row] * output[2 * row + 1];
      }
    },
    synthesise(values) {
      for (let row = 0; row < size; row++) {
        input[2 * row] = cosines[row] * values[row];
        input[2 * row + 1] = -sines[row] * values[row];
      }
      fft.transform(output, input);
      for (let n = 0; n < size; n++) values[n] = output[places[n]];
    },
  };
}
