/**
 * Solves A x = b for a symmetric, positive definite A (Golub and Van Loan, "Matrix Computations",
 * 4.2). Decoders solve once a window, so unlike ml-matrix this works in place and allocates nothing.
 */
export class Cholesky {
  /** L of A = L Lᵀ, row after row, each up to its diagonal. */
  private readonly lower: Float64Array;

  constructor(readonly size: number) {
    this.lower = new Float64Array((size * (size + 1)) / 2);
  }

  /** `entry` is asked for the lower triangle. False where A is singular or not positive. */
  factor(entry: (row: number, column: number) => number): boolean {
    const { lower, size } = this;
    for (let row = 0, rowAt = 0; row < size; rowAt += ++row) {
      for (let column = 0, columnAt = 0; column <= row; columnAt += ++column) {
        const given = entry(row, column);
        let rest = given;
        for (let at = 0; at < column; at++) rest -= lower[rowAt + at] * lower[columnAt + at];
        if (column < row) lower[rowAt + column] = rest / lower[columnAt + column];
        else if (rest > 1e-12 * Math.abs(given)) lower[rowAt + row] = Math.sqrt(rest);
        else return false;
      }
    }
    return true;
  }

  /** Replaces b by x. */
  solve(values: Float64Array): void {
    const { lower, size } = this;
    for (let row = 0, rowAt = 0; row < size; rowAt += ++row) {
      let rest = values[row];
      for (let at = 0; at < row; at++) rest -= lower[rowAt + at] * values[at];
      values[row] = rest / lower[rowAt + row];
    }
    for (let row = size - 1; row >= 0; row--) {
      const rowAt = (row * (row + 1)) / 2;
      const solved = (values[row] /= lower[rowAt + row]);
      for (let at = 0; at < row; at++) values[at] -= lower[rowAt + at] * solved;
    }
  }
}
