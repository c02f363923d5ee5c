import type { LineFigure, Series } from '../contract/figure';
import { positionOf } from './axes';
import { isValue } from './traces';

export interface BarPlace {
  /** Of the bar's centre from its x, in pixels. */
  offset: number;
  width: number;
}

const WIDEST_BAR = 48;
/** The part of a step that its bars fill. */
const FILL = 0.76;

/** The least distance between bars, along the axis. Undefined where there are none. */
export function barStep({ x: axis, series }: LineFigure): number | undefined {
  const across = series.flatMap(({ style, x }) => (style === 'bars' ? x : []));
  const positions = [...new Set(across)]
    .map((value) => positionOf(axis, value))
    .filter(isValue)
    .sort((first, second) => first - second);
  if (positions.length === 0) return undefined;
  if (axis.categories) return 1;
  if (positions.length === 1) return Math.abs(positions[0]) || 1;
  return positions
    .slice(1)
    .reduce((step, at, index) => Math.min(step, at - positions[index]), Infinity);
}

/** Series of bars stand side by side, unless no two of them share an x. */
export function placeBars(figure: LineFigure, pixelsPerUnit: number): Map<Series, BarPlace> {
  const bars = figure.series.filter(({ style }) => style === 'bars');
  const taken = bars.flatMap(({ x, y }) => x.filter((_, index) => isValue(y[index])));
  const abreast = new Set(taken).size < taken.length ? bars.length : 1;
  const room = (FILL * (barStep(figure) ?? 1) * pixelsPerUnit) / abreast;
  const width = Math.max(1, Math.min(WIDEST_BAR, room));
  return new Map(
    bars.map((series, order) => [
      series,
      { offset: ((order % abreast) - (abreast - 1) / 2) * Math.min(width, room), width },
    ]),
  );
}
