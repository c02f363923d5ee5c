import { contours } from 'd3-contour';
import type { Outline } from '../contract/figure';

/**
 * The closed lines round all that lies at or above `level`, in the units of the evenly spaced
 * `columns` and `rows`. `values[row][column]` should vary about linearly between cells.
 */
export function contoursOf(
  values: readonly (readonly number[])[],
  level: number,
  columns: readonly number[],
  rows: readonly number[],
): Outline['paths'] {
  // d3 puts a cell's centre at its index plus a half.
  const place = (centres: readonly number[], position: number): number =>
    centres[0] + (position - 0.5) * ((centres[1] ?? centres[0]) - centres[0]);
  return contours()
    .size([columns.length, rows.length])
    .contour(values.flat(), level)
    .coordinates.flat()
    .map((ring) => ring.map(([x, y]) => [place(columns, x), place(rows, y)]));
}
