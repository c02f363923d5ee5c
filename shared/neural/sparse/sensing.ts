import { addScaled, dot, multiply, multiplyTransposed, rowsOf } from '../../math/dense';

export interface Convergence {
  converged: boolean;
  iterations: number;
}

/**
 * A measurement matrix Q whose rows are orthonormal or zero. Any system A x = y can be put in the
 * form Q x = b, which has the same solutions and on which every solver here is best conditioned.
 */
export interface Sensing {
  readonly rows: number;
  readonly columns: number;
  apply(x: Float64Array, b: Float64Array): void;
  adjoint(b: Float64Array, x: Float64Array): void;
}

/** Finds x from Q x = b. */
export interface SparseSolver {
  solve(b: Float64Array, x: Float64Array): Convergence;
}

/** residual = b − Q x */
export function findResidual(
  sensing: Sensing,
  b: Float64Array,
  x: Float64Array,
  residual: Float64Array,
): void {
  sensing.apply(x, residual);
  for (let row = 0; row < residual.length; row++) residual[row] = b[row] - residual[row];
}

/** A row that keeps less than this share of its length lies in the span of those before it. */
const DEPENDENT = 1e-9;

/** A = L Q, by Gram–Schmidt. A dependent row of A gives a zero row of Q. */
export class DenseSensing implements Sensing {
  private readonly orthonormal: Float64Array;
  private readonly lower: Float64Array;

  /** `matrix` is row-major, and is copied. */
  constructor(
    matrix: Float64Array,
    readonly rows: number,
    readonly columns: number,
  ) {
    this.orthonormal = matrix.slice(0, rows * columns);
    this.lower = new Float64Array(rows * rows);
    const basis = rowsOf(this.orthonormal, columns);
    basis.forEach((vector, row) => {
      const before = Math.sqrt(dot(vector, vector));
      // The second pass removes what rounding left in the first.
      for (let pass = 0; pass < 2; pass++) {
        for (let other = 0; other < row; other++) {
          const share = dot(vector, basis[other]);
          addScaled(vector, -share, basis[other]);
          this.lower[row * rows + other] += share;
        }
      }
      const length = Math.sqrt(dot(vector, vector));
      if (length <= DEPENDENT * before) return void vector.fill(0);
      this.lower[row * rows + row] = length;
      for (let column = 0; column < columns; column++) vector[column] /= length;
    });
  }

  /** b = L⁻¹ y. Returns false where dependent rows contradict each other. */
  whiten(y: ArrayLike<number>, b: Float64Array): boolean {
    const { lower, rows } = this;
    let largest = 0;
    let contradiction = 0;
    for (let row = 0; row < rows; row++) {
      let rest = y[row];
      largest = Math.max(largest, Math.abs(rest));
      for (let other = 0; other < row; other++) rest -= lower[row * rows + other] * b[other];
      const pivot = lower[row * rows + row];
      b[row] = pivot === 0 ? 0 : rest / pivot;
      if (pivot === 0) contradiction = Math.max(contradiction, Math.abs(rest));
    }
    return contradiction <= 1e-7 * largest;
  }

  apply(x: Float64Array, b: Float64Array): void {
    multiply(this.orthonormal, x, b);
  }

  adjoint(b: Float64Array, x: Float64Array): void {
    multiplyTransposed(this.orthonormal, b, x);
  }
}

/** One matrix of the same shape for each of several channels, whose vectors lie end to end. */
export function sideBySide(channels: readonly Sensing[]): Sensing {
  const [{ rows, columns }] = channels;
  const [long, short] = [new Float64Array(columns), new Float64Array(rows)];
  return {
    rows: rows * channels.length,
    columns: columns * channels.length,
    apply(x, b) {
      for (let channel = 0; channel < channels.length; channel++) {
        for (let at = 0; at < columns; at++) long[at] = x[channel * columns + at];
        channels[channel].apply(long, short);
        b.set(short, channel * rows);
      }
    },
    adjoint(b, x) {
      for (let channel = 0; channel < channels.length; channel++) {
        for (let at = 0; at < rows; at++) short[at] = b[channel * rows + at];
        channels[channel].adjoint(short, long);
        x.set(long, channel * columns);
      }
    },
  };
}
