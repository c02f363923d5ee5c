/** A column that keeps less than this share of its energy lies in the span of the others. */
const DEPENDENT = 1e-11;

/** Some columns of a matrix, with the Cholesky factor of their Gram matrix kept up to date. */
export class ActiveSet {
  size = 0;
  /** The column in each slot. */
  readonly members: Int32Array;
  private readonly lower: Float64Array;

  constructor(readonly capacity: number) {
    this.members = new Int32Array(capacity);
    this.lower = new Float64Array(capacity * capacity);
  }

  /** `products` holds its inner product with every column. Refuses one that adds no direction. */
  add(column: number, products: Float64Array): boolean {
    const { lower, members, capacity, size } = this;
    if (size === capacity) return false;
    const last = size * capacity;
    let rest = products[column];
    for (let slot = 0; slot < size; slot++) {
      const start = slot * capacity;
      let value = products[members[slot]];
      for (let other = 0; other < slot; other++)
        value -= lower[start + other] * lower[last + other];
      value /= lower[start + slot];
      lower[last + slot] = value;
      rest -= value * value;
    }
    if (!(rest > DEPENDENT * products[column])) return false;
    lower[last + size] = Math.sqrt(rest);
    members[this.size++] = column;
    return true;
  }

  /** Later slots move down by one. Givens rotations make the factor triangular again. */
  remove(slot: number): void {
    const { lower, members, capacity } = this;
    const size = --this.size;
    members.copyWithin(slot, slot + 1, size + 1);
    lower.copyWithin(slot * capacity, (slot + 1) * capacity, (size + 1) * capacity);
    for (let row = slot; row < size; row++) {
      const diagonal = row * capacity + row;
      const length = Math.sqrt(lower[diagonal] ** 2 + lower[diagonal + 1] ** 2);
      const cosine = lower[diagonal] / length;
      const sine = lower[diagonal + 1] / length;
      for (let at = diagonal; at < size * capacity; at += capacity) {
        const left = lower[at];
        const right = lower[at + 1];
        lower[at] = cosine * left + sine * right;
        lower[at + 1] = cosine * right - sine * left;
      }
    }
  }

  /** Replaces `values`, by slot, with the inverse of the Gram matrix times them. */
  solve(values: Float64Array): void {
    const { lower, capacity, size } = this;
    for (let slot = 0; slot < size; slot++) {
      const start = slot * capacity;
      let value = values[slot];
      for (let other = 0; other < slot; other++) value -= lower[start + other] * values[other];
      values[slot] = value / lower[start + slot];
    }
    for (let slot = size - 1; slot >= 0; slot--) {
      const start = slot * capacity;
      const value = (values[slot] /= lower[start + slot]);
      for (let other = 0; other < slot; other++) values[other] -= lower[start + other] * value;
    }
  }
}
