/** Marks the entries of largest magnitude in a vector of a set length. */
export class LargestEntries {
  private readonly sorted: Float64Array;

  constructor(length: number) {
    this.sorted = new Float64Array(length);
  }

  /** Sets up to `count` more marks to 1. Zeros are never marked, and ties go to the first. */
  mark(values: Float64Array, count: number, marks: Uint8Array): void {
    const least = this.magnitudeAtRank(values, Math.min(count, values.length) - 1);
    let ties = count;
    for (let index = 0; index < values.length; index++) {
      if (Math.abs(values[index]) <= least) continue;
      marks[index] = 1;
      ties--;
    }
    for (let index = 0; index < values.length && ties > 0 && least > 0; index++) {
      if (Math.abs(values[index]) !== least) continue;
      marks[index] = 1;
      ties--;
    }
  }

  /** Zeroes all but the `count` largest, which `marks` then holds. */
  keep(values: Float64Array, count: number, marks: Uint8Array): void {
    this.mark(values, count, marks.fill(0));
    restrict(values, marks, values);
  }

  /** Hoare's selection. Rank 0 is the largest. */
  magnitudeAtRank(values: Float64Array, rank: number): number {
    const { sorted } = this;
    for (let index = 0; index < values.length; index++) sorted[index] = Math.abs(values[index]);
    let low = 0;
    let high = values.length - 1;
    while (low < high) {
      const pivot = sorted[rank];
      let left = low;
      let right = high;
      while (left <= right) {
        while (sorted[left] > pivot) left++;
        while (sorted[right] < pivot) right--;
        if (left > right) break;
        const held = sorted[left];
        sorted[left++] = sorted[right];
        sorted[right--] = held;
      }
      if (right < rank) low = left;
      if (rank < left) high = right;
    }
    return sorted[rank];
  }
}

export function restrict(values: Float64Array, marks: Uint8Array, restricted: Float64Array): void {
  for (let index = 0; index < values.length; index++) {
    restricted[index] = values[index] * marks[index];
  }
}
