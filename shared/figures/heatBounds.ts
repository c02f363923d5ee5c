import type { HeatMapFigure } from '../contract/figure';

export const BOUND_SIGNS = { atLeast: '≥', atMost: '≤' } as const;

/** Says for a cell whether its value is only a bound, and which. */
export function boundLookup({
  bounds = [],
}: HeatMapFigure): (x: number, y: number) => keyof typeof BOUND_SIGNS | undefined {
  const byCell = new Map(bounds.map(({ x, y, qualifier }) => [`${x},${y}`, qualifier]));
  return (x, y) => byCell.get(`${x},${y}`);
}
