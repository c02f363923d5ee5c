import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';

/** The chance that a standard normal variable exceeds `q`. It keeps its precision far into the tail. */
export function gaussianTail(q: number): number {
  return 0.5 * erfc(q / Math.SQRT2);
}

/** The inverse of `gaussianTail`: 1e-12 gives 7.03. */
export function qOfTail(probability: number): number {
  return Math.SQRT2 * erfcinv(2 * probability);
}
