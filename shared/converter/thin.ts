import type { Series } from '../contract/figure';

const MOST_POINTS = 2 ** 14 + 1;

/** A curve for a stored figure. A long one keeps the least and greatest of each stretch, so no spur is lost. */
export function thinned(
  values: Float64Array,
  xOf: (index: number) => number,
  yOf: (value: number) => number = (value) => value,
): Pick<Series, 'x' | 'y'> {
  const stretch = values.length <= MOST_POINTS ? 1 : Math.ceil((2 * values.length) / MOST_POINTS);
  const kept: number[] = [];
  for (let first = 0; first < values.length; first += stretch) {
    let [least, greatest] = [first, first];
    for (let at = first + 1; at < Math.min(values.length, first + stretch); at++) {
      if (values[at] < values[least]) least = at;
      if (values[at] > values[greatest]) greatest = at;
    }
    kept.push(Math.min(least, greatest));
    if (least !== greatest) kept.push(Math.max(least, greatest));
  }
  return { x: kept.map(xOf), y: kept.map((at) => Number(yOf(values[at]).toPrecision(8))) };
}
