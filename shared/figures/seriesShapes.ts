import type { LineFigure, Series } from '../contract/figure';
import { clamp } from '../math/arrays';
import { positionsOf } from './axes';
import { placeBars, type BarPlace } from './bars';
import { curvePath } from './curve';
import {
  isInside,
  KEY_SAMPLE,
  moveTo,
  rectangle,
  round,
  type Frame,
  type Look,
  type Point,
  type Shape,
} from './shapes';
import { isValue } from './traces';

/** Each from the point itself. An arrow's bar lies on the bound, and it points to the true value. */
const SYMBOLS = {
  points: 'm-2.8 0a2.8 2.8 0 1 0 5.6 0a2.8 2.8 0 1 0 -5.6 0z',
  atMost: 'm-3.5 0h7m-3.5 0v4.5m-3.5 0h7l-3.5 6z',
  atLeast: 'm-3.5 0h7m-3.5 0v-4.5m-3.5 0h7l-3.5 -6z',
};
const LINE_WIDTH = 1.5;
const DASH = [6, 4];

export interface PlacedSeries {
  series: Series;
  /** One for each of the series' points, in pixels. */
  points: Point[];
  bar?: BarPlace;
}

export function placeSeries(figure: LineFigure, frame: Frame): PlacedSeries[] {
  const [left, right] = positionsOf(figure.x, frame.ranges.x);
  const bars = placeBars(figure, (frame.box.right - frame.box.left) / (right - left));
  return figure.series.map((series) => {
    const bar = bars.get(series);
    const points = series.x.map((x, index): Point => [
      frame.x(x) + (bar?.offset ?? 0),
      frame.y(series.y[index]),
    ]);
    return { series, points, bar };
  });
}

export function colourOf(series: Series, order: number, look: Look): string {
  return look.series[(series.colour ?? order) % look.series.length];
}

/** Bars lie at the back, and symbols in front of curves. */
export function seriesShapes(figure: LineFigure, frame: Frame, look: Look): Shape[] {
  const layers: Shape[][] = [[], [], []];
  for (const [order, placed] of placeSeries(figure, frame).entries()) {
    const { series, points, bar } = placed;
    const { style } = series;
    const colour = colourOf(series, order, look);
    const whiskers = { path: errorBars(placed, frame), stroke: bar ? look.text : colour, width: 1 };
    if (style === 'bars') {
      layers[0].push({ path: barsPath(points, bar!.width, frame), fill: colour }, whiskers);
    } else if (style === 'line' || style === 'dashed') {
      layers[1].push(whiskers, curve(style, curvePath(points, frame.box), colour));
    } else {
      const shown = points.filter((point) => isInside(frame.box, point));
      layers[2].push(whiskers, symbols(style, shown, colour));
    }
  }
  return layers.flat().filter(({ path }) => path);
}

export function seriesSample({ style, interval }: Series, colour: string): Shape[] {
  const [x, y] = [KEY_SAMPLE.right / 2, KEY_SAMPLE.bottom / 2];
  if (style === 'bars') {
    return [{ path: rectangle({ left: x - 6, right: x + 6, top: 2, bottom: 12 }), fill: colour }];
  }
  if (style === 'line' || style === 'dashed') return [curve(style, `M3 ${y}H19`, colour)];
  if (style !== 'points') return [symbols(style, [[x, style === 'atMost' ? 2 : 12]], colour)];
  const whiskers = { path: `M${x} 1v12m-2.5 0h5m0 -12h-5`, stroke: colour, width: 1 };
  return [...(interval ? [whiskers] : []), symbols(style, [[x, y]], colour)];
}

/** Where bars stand: on zero, or on the floor of a log axis. */
export function baseOf({ box, y }: Frame): number {
  return isValue(y(0)) ? clamp(y(0), box.top, box.bottom) : box.bottom;
}

function curve(style: 'line' | 'dashed', path: string, stroke: string): Shape {
  return { path, stroke, width: LINE_WIDTH, dash: style === 'dashed' ? DASH : undefined };
}

function symbols(style: keyof typeof SYMBOLS, points: Point[], colour: string): Shape {
  const path = [...new Set(points.map(moveTo))].map((start) => start + SYMBOLS[style]).join('');
  return style === 'points' ? { path, fill: colour } : { path, stroke: colour, width: 1.1 };
}

function barsPath(points: Point[], width: number, frame: Frame): string {
  const { box } = frame;
  const bottom = baseOf(frame);
  return points
    .map(([x, y]) => {
      const [left, right] = [Math.max(box.left, x - width / 2), Math.min(box.right, x + width / 2)];
      if (!(left < right) || !isValue(y)) return '';
      return rectangle({ left, right, top: clamp(y, box.top, box.bottom), bottom });
    })
    .join('');
}

/** An end that lies beyond the plot, or at zero on a log axis, runs to the edge and has no cap. */
function errorBars({ series: { interval }, points }: PlacedSeries, frame: Frame): string {
  if (!interval) return '';
  const { box } = frame;
  return points
    .map(([x, y], index) => {
      if (!isInside(box, [x, box.top]) || !isValue(y)) return '';
      const ends = [interval.low[index], interval.high[index]]
        .filter(isValue)
        .map((value) => (isValue(frame.y(value)) ? frame.y(value) : Infinity));
      const top = clamp(Math.min(y, ...ends), box.top, box.bottom);
      const bottom = clamp(Math.max(y, ...ends), box.top, box.bottom);
      if (top === bottom) return '';
      const caps = ends.filter((end) => isInside(box, [x, end]));
      return `${moveTo([x, top])}V${round(bottom)}${caps.map((end) => `${moveTo([x - 2.5, end])}h5`).join('')}`;
    })
    .join('');
}
