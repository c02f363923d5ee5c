// Everything inside the axes of a line figure, and its key.
import type { LineFigure } from '../contract/figure';
import { minorTicksOf, positionOf, shortenTo } from './axes';
import { colourOf, seriesSample, seriesShapes } from './seriesShapes';
import {
  isInside,
  KEY_SAMPLE,
  moveTo,
  rectangle,
  round,
  tickCounts,
  type Box,
  type Frame,
  type KeyEntry,
  type Look,
  type Mark,
  type Shape,
} from './shapes';
import { isValue } from './traces';

/** Which series colours shade the spans, by label. The first series' own comes last. */
const SPAN_COLOURS = [2, 4, 3, 5, 1, 0];
const SPAN_OPACITY = 0.16;
const LABEL_HEIGHT = 15;
const LONGEST_GUIDE_LABEL = 40;

export function lineMarks(figure: LineFigure, frame: Frame, look: Look): Mark[] {
  const guides = guidesIn(figure, frame);
  const { left, top, right, bottom } = frame.box;
  const rules = guides.map(({ axis, at }) =>
    axis === 'x'
      ? `${moveTo([at, top])}V${round(bottom)}`
      : `${moveTo([left, at])}H${round(right)}`,
  );
  const shapes: Shape[] = [
    minorGrid(figure, frame, look),
    ...spanShapes(figure, frame, look),
    // Dotted, since dashes mean a fit.
    { path: rules.join(''), stroke: look.text, width: 1, dash: [1, 3] },
  ];
  return [
    ...shapes.filter(({ path }) => path),
    // Under the data, which a label must never hide.
    ...guideLabels(guides, frame.box, look),
    ...seriesShapes(figure, frame, look),
  ];
}

/** A lone series of plain values needs no key: the title and the axis name it. */
export function lineKey(figure: LineFigure, look: Look): KeyEntry[] {
  const { series, spans = [] } = figure;
  const isPlain = ['line', 'points', 'bars'].includes(series[0]?.style);
  if (series.length === 1 && isPlain && spans.length === 0) return [];
  const entries = new Map<string, KeyEntry>();
  for (const [order, one] of series.entries()) {
    const { label, style, y } = one;
    if (!label || !y.some((value) => isValue(positionOf(figure.y, value)))) continue;
    const colour = colourOf(one, order, look);
    entries.set(`${style} ${colour} ${label}`, { label, sample: seriesSample(one, colour) });
  }
  const shades = [...spanColours(figure, look)].map(([label, fill]) => ({
    label,
    sample: [shade({ ...KEY_SAMPLE, left: 3, right: 19 }, fill)],
  }));
  return [...entries.values(), ...shades.filter(({ label }) => label)];
}

function minorGrid(figure: LineFigure, { box, ranges, x, y }: Frame, look: Look): Shape {
  const counts = tickCounts(box);
  const lines = [
    ...minorTicksOf(figure.x, ranges.x, counts.x).map(
      (value) => `${moveTo([x(value), box.top])}V${round(box.bottom)}`,
    ),
    ...minorTicksOf(figure.y, ranges.y, counts.y).map(
      (value) => `${moveTo([box.left, y(value)])}H${round(box.right)}`,
    ),
  ];
  return { path: lines.join(''), stroke: look.grid, width: 0.7, opacity: 0.6 };
}

function spanColours({ spans = [] }: LineFigure, look: Look): Map<string, string> {
  const labels = [...new Set(spans.map(({ label }) => label))];
  return new Map(
    spans.map(({ label, isMissing }) => [
      label,
      isMissing
        ? look.faint
        : look.series[SPAN_COLOURS[labels.indexOf(label) % SPAN_COLOURS.length]],
    ]),
  );
}

function shade(box: Box, fill: string): Shape {
  return { path: rectangle(box), fill, opacity: SPAN_OPACITY };
}

function spanShapes(figure: LineFigure, { box, x }: Frame, look: Look): Shape[] {
  const colours = spanColours(figure, look);
  return (figure.spans ?? []).flatMap(({ from, to, label }) => {
    // Zero is off the left of a log axis.
    const ends = [from, to].map((value) => (isValue(x(value)) ? x(value) : -Infinity));
    const [left, right] = [
      Math.max(box.left, Math.min(...ends)),
      Math.min(box.right, Math.max(...ends)),
    ];
    return left < right ? [shade({ ...box, left, right }, colours.get(label)!)] : [];
  });
}

interface PlacedGuide {
  axis: 'x' | 'y';
  at: number;
  label: string;
}

function guidesIn({ guides = [] }: LineFigure, frame: Frame): PlacedGuide[] {
  const { box } = frame;
  return guides
    .map(({ axis, value, label }) => ({ axis, at: frame[axis](value), label }))
    .filter(({ axis, at }) => isInside(box, axis === 'x' ? [at, box.top] : [box.left, at]));
}

/** Each label takes the first place along its line that is in the plot and still free. */
function guideLabels(guides: PlacedGuide[], box: Box, look: Look): Mark[] {
  const taken: Box[] = [];
  const isFree = (place: Box): boolean =>
    isInside(box, [place.left, place.top]) &&
    isInside(box, [place.right, place.bottom]) &&
    !taken.some(
      ({ left, top, right, bottom }) =>
        place.left < right && place.right > left && place.top < bottom && place.bottom > top,
    );
  return guides.flatMap(({ axis, at, label }): Mark[] => {
    if (!label) return [];
    const text = shortenTo(label, LONGEST_GUIDE_LABEL);
    const width = look.widthOf(text) + 8;
    const places = [0, 1, 2, 3, 4, 5].flatMap((step) =>
      [0, 1].map((side) => {
        const left = axis === 'x' ? at - side * width : box.right - (step + 1) * width;
        const top = axis === 'x' ? box.top + step * LABEL_HEIGHT : at - (1 - side) * LABEL_HEIGHT;
        return { left, top, right: left + width, bottom: top + LABEL_HEIGHT };
      }),
    );
    const place = places.find(isFree) ?? places[0];
    taken.push(place);
    return [{ text, at: [place.left + 4, place.top + LABEL_HEIGHT / 2], colour: look.text }];
  });
}
