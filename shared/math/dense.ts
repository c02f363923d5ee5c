// Kernels for dense row-major matrices. They take four rows at once, which halves the loads.

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let index = 0; index < a.length; index++) total += a[index] * b[index];
  return total;
}

/** target += factor × source */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index] += factor * source[index];
}

/** product = matrix × vector. The vectors' lengths give the matrix's shape. */
export function multiply(matrix: Float64Array, vector: Float64Array, product: Float64Array): void {
  const rows = product.length;
  const columns = vector.length;
  let row = 0;
  for (; row + 4 <= rows; row += 4) {
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let column = 0, at = row * columns; column < columns; column++, at++) {
      const value = vector[column];
      first += matrix[at] * value;
      second += matrix[at + columns] * value;
      third += matrix[at + 2 * columns] * value;
      fourth += matrix[at + 3 * columns] * value;
    }
    product[row] = first;
    product[row + 1] = second;
    product[row + 2] = third;
    product[row + 3] = fourth;
  }
  for (; row < rows; row++) {
    let total = 0;
    for (let column = 0, at = row * columns; column < columns; column++) {
      total += matrix[at++] * vector[column];
    }
    product[row] = total;
  }
}

/** product = matrixᵀ × vector */
export function multiplyTransposed(
  matrix: Float64Array,
  vector: Float64Array,
  product: Float64Array,
): void {
  const rows = vector.length;
  const columns = product.length;
  product.fill(0);
  let row = 0;
  for (; row + 4 <= rows; row += 4) {
    const first = vector[row];
    const second = vector[row + 1];
    const third = vector[row + 2];
    const fourth = vector[row + 3];
    for (let column = 0, at = row * columns; column < columns; column++, at++) {
      product[column] +=
        matrix[at] * first +
        matrix[at + columns] * second +
        matrix[at + 2 * columns] * third +
        matrix[at + 3 * columns] * fourth;
    }
  }
  for (; row < rows; row++) {
    const value = vector[row];
    for (let column = 0, at = row * columns; column < columns; column++) {
      product[column] += matrix[at++] * value;
    }
  }
}

/** Views of a matrix's rows. */
export function rowsOf(matrix: Float64Array, columns: number): Float64Array[] {
  return Array.from({ length: matrix.length / columns }, (_, row) =>
    matrix.subarray(row * columns, (row + 1) * columns),
  );
}
