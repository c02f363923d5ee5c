import type { LineFigure, Series } from '../../contract/figure';
import { markup, type Markup } from '../../text/markup';
import { axisTitle, rangesOf, ticksOf } from '../axes';
import { INK, SERIES_COLOURS } from '../colours';
import {
  block,
  bottomAxis,
  label,
  legend,
  linear,
  polyline,
  rule,
  sideTitle,
  WIDTH,
} from './parts';
import type { Drawing, Scale } from './parts';

const HEIGHT = 250;

export function drawLines(figure: LineFigure): Drawing {
  const box = { left: 60, top: 24, right: WIDTH - 16, bottom: HEIGHT - 40 };
  const ranges = rangesOf(figure);
  const x = linear(ranges.x, box.left, box.right);
  const y = linear(ranges.y, box.bottom, box.top);
  const colourOf = (index: number): string => SERIES_COLOURS[index % SERIES_COLOURS.length];
  const entries = figure.series.map((series, index) => ({
    text: series.label,
    colour: colourOf(index),
  }));
  const parts = [
    ticksOf(figure.y, ranges.y, 6).map((tick) => [
      rule({ ...box, top: y(tick.value), bottom: y(tick.value) }, INK.grid),
      label(tick.label, box.left - 6, y(tick.value), 'end', INK.faint),
    ]),
    sideTitle(axisTitle(figure.y), 12, box),
    bottomAxis(figure.x, ranges.x, box, !figure.x.categories),
    figure.series.map((series, index) => drawSeries(series, x, y, colourOf(index))),
    entries.length > 1 && legend(entries, box.left),
  ];
  return { height: HEIGHT, body: markup`${parts}` };
}

function drawSeries(series: Series, x: Scale, y: Scale, colour: string): Markup {
  const points = series.y.map((value, index): [number, number] | undefined =>
    value === null ? undefined : [x(series.x[index]), y(value)],
  );
  if (series.style === 'line') return polyline(points, colour, 1.4);
  const halfBar = Math.min(24, 0.36 * (x(1) - x(0)));
  return markup`${points.map((point) => {
    if (!point) return undefined;
    const [across, top] = point;
    return series.style === 'bars'
      ? block({ left: across - halfBar, right: across + halfBar, top, bottom: y(0) }, colour)
      : markup`<circle cx="${across}" cy="${top}" r="2.6" fill="${colour}"/>`;
  })}`;
}
