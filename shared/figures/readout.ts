// What the pointer is at, in words.
import type { Axis, LineFigure, Series, SurfaceFigure } from '../contract/figure';
import { clamp } from '../math/arrays';
import { formatQuantity } from '../text/quantity';
import { gridBox } from './cells';
import { baseOf, placeSeries } from './seriesShapes';
import { isInside, type Frame, type Point } from './shapes';
import { isValue } from './traces';

export interface Readout {
  text: string;
  /** Of the point or cell that was read, in pixels. */
  at: Point;
}

const SIGNS: Partial<Record<Series['style'], string>> = { atMost: '≤ ', atLeast: '≥ ' };
/** In pixels. A fit passes through its points, and must not take their place. */
const CURVE_HANDICAP = 8;

export function readPoint(figure: LineFigure, frame: Frame, [x, y]: Point): Readout | undefined {
  let nearest: { series: Series; index: number; at: Point } | undefined;
  let least = Infinity;
  for (const { series, points, bar } of placeSeries(figure, frame)) {
    const handicap = series.style === 'dashed' || series.style === 'line' ? CURVE_HANDICAP : 0;
    const base = baseOf(frame);
    for (const [index, [across, up]] of points.entries()) {
      const at: Point = [across, bar ? clamp(up, frame.box.top, frame.box.bottom) : up];
      if (!isInside(frame.box, at)) continue;
      const closestY = bar ? clamp(y, Math.min(up, base), Math.max(up, base)) : up;
      const distance = Math.hypot(across - x, closestY - y) + handicap;
      if (distance < least) [least, nearest] = [distance, { series, index, at }];
    }
  }
  return nearest && { text: describePoint(figure, nearest.series, nearest.index), at: nearest.at };
}

export function readCell(figure: SurfaceFigure, frame: Frame, [x, y]: Point): Readout | undefined {
  const { columns, rows, cells, atMost, value: axis, emptyLabel = 'no value' } = figure;
  const { left, top, right, bottom } = gridBox(figure, frame);
  const column = Math.floor(((x - left) / (right - left)) * columns.length);
  const row = Math.floor(((y - bottom) / (top - bottom)) * rows.length);
  if (!(column in columns) || !(row in rows)) return undefined;
  const cell = cells[row]?.[column];
  const value = isValue(cell)
    ? `${axis.label} ${atMost?.[row]?.[column] ? '≤ ' : ''}${formatQuantity(cell, axis.unit, 3)}`
    : emptyLabel;
  return {
    text: `${describePlace(figure.x, columns[column])}, ${describePlace(figure.y, rows[row])}: ${value}`,
    at: [frame.x(columns[column]), frame.y(rows[row])],
  };
}

function describePoint({ x, y }: LineFigure, series: Series, index: number): string {
  const { label, style, interval } = series;
  const quantity = (value: number | null | undefined): string =>
    isValue(value) ? formatQuantity(value, y.unit, y.scale === 'log' ? 3 : 4) : '?';
  const ends = [interval?.low[index], interval?.high[index]];
  return [
    `${describePlace(x, series.x[index])}: ${SIGNS[style] ?? ''}${quantity(series.y[index])}`,
    ends.some(isValue) ? ` (${ends.map(quantity).join(' to ')})` : '',
    style === 'dashed' ? ' (fit or prediction)' : '',
    label && ` · ${label}`,
  ].join('');
}

function describePlace({ categories, unit }: Axis, value: number): string {
  return categories?.[value] ?? formatQuantity(value, unit, 5);
}
