/** The entry of the Hadamard matrix in natural (Sylvester) order: the parity of row AND column. */
export function hadamardSign(row: number, column: number): 1 | -1 {
  let bits = row & column;
  for (let shift = 16; shift > 0; shift >>= 1) bits ^= bits >>> shift;
  return bits & 1 ? -1 : 1;
}

/** Replaces `values` by H·values. The length is a power of two; H·H = length·I. */
export function hadamardTransform(values: Float64Array): void {
  const length = values.length;
  for (let half = 1; half < length; half *= 2) {
    for (let start = 0; start < length; start += 2 * half) {
      for (let index = start; index < start + half; index++) {
        const upper = values[index];
        const lower = values[index + half];
        values[index] = upper + lower;
        values[index + half] = upper - lower;
      }
    }
  }
}

/** The natural index of the row that changes sign `sequency` times: its Gray code, reversed. */
export function naturalRow(sequency: number, size: number): number {
  let gray = sequency ^ (sequency >> 1);
  let row = 0;
  for (let weight = 1; weight < size; weight *= 2, gray >>= 1) row = (row << 1) | (gray & 1);
  return row;
}

/** Natural row indices from the slowest to the fastest row. */
export function sequencyOrder(size: number): number[] {
  return Array.from({ length: size }, (_, sequency) => naturalRow(sequency, size));
}

export function sequencyOf(row: number, size: number): number {
  return sequencyOrder(size).indexOf(row);
}
