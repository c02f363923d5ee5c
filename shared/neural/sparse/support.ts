import { indices } from '../../math/arrays';

/** Finds the entries of largest magnitude in a vector of a set length. */
export class LargestEntries {
  /** The largest so far, with the least of them first. */
  private readonly heap: Float64Array;
  private readonly order: Int32Array;

  /** The search is quickest where `order` visits the likely ones first. */
  constructor(length: number, order: readonly number[] = indices(length)) {
    this.heap = new Float64Array(length + 1);
    this.order = Int32Array.from(order);
  }

  /** Sets up to `count` more marks to 1. Zeros are never marked, and ties go to the first. */
  mark(values: Float64Array, count: number, marks: Uint8Array): void {
    const least = this.leastOf(values, Math.min(count, values.length));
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

  /** The magnitude of the least of the `count` largest. */
  leastOf(values: Float64Array, count: number): number {
    const { heap, order } = this;
    for (let at = 0; at < count; at++) heap[at] = 0;
    heap[count] = Infinity;
    for (let index = 0; index < order.length; index++) {
      const magnitude = Math.abs(values[order[index]]);
      if (!(magnitude > heap[0])) continue;
      let at = 0;
      for (let child = 1; child < count; child = 2 * at + 1) {
        child += +(heap[child + 1] < heap[child]);
        if (heap[child] >= magnitude) break;
        heap[at] = heap[child];
        at = child;
      }
      heap[at] = magnitude;
    }
    return heap[0];
  }
}

export function restrict(values: Float64Array, marks: Uint8Array, restricted: Float64Array): void {
  for (let index = 0; index < values.length; index++) {
    restricted[index] = values[index] * marks[index];
  }
}
