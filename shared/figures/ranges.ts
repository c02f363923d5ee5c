// What the axes of a figure cover before anyone zooms.
import { scaleLinear } from 'd3-scale';
import type { Axis, LineFigure, SurfaceFigure } from '../contract/figure';
import { extent } from '../math/arrays';
import { positionOf, positionsOf, valuesAt, type Range } from './axes';
import { barStep } from './bars';

export interface Ranges {
  x: Range;
  y: Range;
}

type Values = (number | null | undefined)[];

/** The part of the data's span that is kept free for the arrow of a bound. */
const ARROW_ROOM = 0.07;

export function rangesOf(figure: LineFigure | SurfaceFigure): Ranges {
  if (figure.kind === 'surface') {
    return {
      x: fixedRange(figure.x) ?? edgesOf(figure.x, figure.columns),
      y: fixedRange(figure.y) ?? edgesOf(figure.y, figure.rows),
    };
  }
  const x = fixedRange(figure.x);
  return { x: x ?? rangeAcross(figure), y: fixedRange(figure.y) ?? rangeUp(figure, x) };
}

/** What the colours of a surface cover. */
export function valueRangeOf({ value, cells }: SurfaceFigure): Range {
  const fixed = fixedRange(value);
  if (fixed) return fixed;
  const [low, high] = spread(value, positionExtent(value, cells));
  return value.scale === 'log' ? valuesAt(value, [Math.floor(low), Math.ceil(high)]) : [low, high];
}

/** The outer edges of evenly spaced cells. */
export function edgesOf(axis: Axis, centres: number[]): Range {
  const [first, last] = positionExtent(axis, [centres]);
  if (first === last) return valuesAt(axis, spread(axis, [first, last]));
  const halfCell = (last - first) / Math.max(1, centres.length - 1) / 2;
  return valuesAt(axis, [first - halfCell, last + halfCell]);
}

/** A range that cannot be drawn is passed over, so that the data still shows. */
function fixedRange(axis: Axis): Range | undefined {
  if (!axis.range) return undefined;
  const [low, high] = positionsOf(axis, axis.range);
  return low < high ? axis.range : undefined;
}

/** Bars and categories get half a step of room at each end. */
function rangeAcross(figure: LineFigure): Range {
  const { x, series } = figure;
  const named = [...(x.categories?.keys() ?? [])];
  const [left, right] = positionExtent(x, [
    ...series.map((one) => one.x),
    named,
    guidesOn(figure, 'x'),
  ]);
  const margin = 0.6 * (barStep(figure) ?? (x.categories ? 1 : 0));
  return valuesAt(x, spread(x, [left - margin, right + margin]));
}

/** Round limits around the points within `across`, with their intervals. Bars stand on zero. */
function rangeUp(figure: LineFigure, across: Range = [-Infinity, Infinity]): Range {
  const { y: axis, series } = figure;
  const shown = series.map(({ x, y, interval }) =>
    [y, interval?.low ?? [], interval?.high ?? []].flatMap((values) =>
      values.filter((_, index) => x[index] >= across[0] && x[index] <= across[1]),
    ),
  );
  const inStyle = (style: string): Values[] => shown.filter((_, at) => series[at].style === style);
  const base = inStyle('bars').length > 0 ? [0] : [];
  let [low, high] = spread(axis, positionExtent(axis, [...shown, base, guidesOn(figure, 'y')]));
  const room = ARROW_ROOM * (high - low);
  const positionsIn = (style: string): Range | undefined =>
    extent(inStyle(style).flatMap((values) => values.map((value) => positionOf(axis, value))));
  low = Math.min(low, (positionsIn('atMost')?.[0] ?? Infinity) - room);
  high = Math.max(high, (positionsIn('atLeast')?.[1] ?? -Infinity) + room);
  if (axis.scale !== 'log') return scaleLinear([low, high], [0, 1]).nice(6).domain() as Range;
  // On a log axis the shortest bar would otherwise have no height.
  const bottom = base.length > 0 ? Math.ceil(low) - 1 : Math.floor(low);
  return valuesAt(axis, [Math.max(bottom, -323), Math.ceil(high)]);
}

function guidesOn({ guides = [] }: LineFigure, name: 'x' | 'y'): number[] {
  return guides.filter(({ axis }) => axis === name).map(({ value }) => value);
}

function positionExtent(axis: Axis, lists: Values[]): Range {
  return extent(...lists.map((list) => list.map((value) => positionOf(axis, value)))) ?? [0, 1];
}

/** Opens up a range that has no width, on the scale of its value. */
function spread({ scale }: Axis, [low, high]: Range): Range {
  if (high > low) return [low, high];
  const margin = scale === 'log' ? 0.5 : Math.abs(low) / 10 || 1;
  return [low - margin, high + margin];
}
