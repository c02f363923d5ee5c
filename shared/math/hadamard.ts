/** The entry of the Hadamard matrix in natural (Sylvester) order: the parity of row AND column. */
export function hadamardSign(row: number, column: number): 1 | -1 {
  let bits = row & column;
  for (let shift = 16; shift > 0; shift >>= 1) bits ^= bits >>> shift;
  return bits & 1 ? -1 : 1;
}

/** Replaces `values` by H·values. The length is a power of two; H·H = length·I. */
export function hadamardTransform(values: Float64Array): void {
  const length = values.length;
  let span = 1;
  for (; 8 * span <= length; span *= 8) threeStages(values, span);
  for (; span < length; span *= 2) {
    for (let start = 0; start < length; start += 2 * span) {
      for (let at = start; at < start + span; at++) {
        const upper = values[at];
        const lower = values[at + span];
        values[at] = upper + lower;
        values[at + span] = upper - lower;
      }
    }
  }
}

/** Taken together, they keep their sums in registers. `| 0` spares a check for overflow. */
function threeStages(values: Float64Array, span: number): void {
  const eighth = values.length >> 3;
  const within = span - 1;
  for (let index = 0; index < eighth; index++) {
    const at = ((index & ~within) << 3) | (index & within);
    const at1 = (at + span) | 0;
    const at2 = (at1 + span) | 0;
    const at3 = (at2 + span) | 0;
    const at4 = (at3 + span) | 0;
    const at5 = (at4 + span) | 0;
    const at6 = (at5 + span) | 0;
    const at7 = (at6 + span) | 0;
    const a0 = values[at] + values[at1];
    const a1 = values[at] - values[at1];
    const a2 = values[at2] + values[at3];
    const a3 = values[at2] - values[at3];
    const a4 = values[at4] + values[at5];
    const a5 = values[at4] - values[at5];
    const a6 = values[at6] + values[at7];
    const a7 = values[at6] - values[at7];
    const b0 = a0 + a2;
    const b1 = a1 + a3;
    const b2 = a0 - a2;
    const b3 = a1 - a3;
    const b4 = a4 + a6;
    const b5 = a5 + a7;
    const b6 = a4 - a6;
    const b7 = a5 - a7;
    values[at] = b0 + b4;
    values[at1] = b1 + b5;
    values[at2] = b2 + b6;
    values[at3] = b3 + b7;
    values[at4] = b0 - b4;
    values[at5] = b1 - b5;
    values[at6] = b2 - b6;
    values[at7] = b3 - b7;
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
