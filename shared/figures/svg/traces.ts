import type { Lane, Trace, TracesFigure } from '../../contract/figure';
import { clamp } from '../../math/arrays';
import { markup, type Markup } from '../../text/markup';
import { formatInFileUnit } from '../../text/quantity';
import { INK, REFERENCE_COLOUR, SERIES_COLOURS } from '../colours';
import type { Box } from '../shapes';
import { fitLane, isValue } from '../traces';
import {
  block,
  bottomAxis,
  CHARACTER_WIDTH,
  label,
  legend,
  linear,
  polyline,
  rule,
  shorten,
  WIDTH,
  type Drawing,
  type Scale,
} from './parts';

export function drawTraces(figure: TracesFigure): Drawing {
  const laneHeight = clamp(544 / figure.lanes.length, 28, 140);
  const top = figure.marks.length > 0 ? 40 : 26;
  const box = { left: 104, top, right: WIDTH - 64, bottom: top + laneHeight * figure.lanes.length };
  const span: [number, number] = [figure.startS, figure.endS];
  const unclamped = linear(span, box.left, box.right);
  const x: Scale = (timeS) => clamp(unclamped(timeS), box.left, box.right);
  const colours =
    figure.traceLabels.length > 1 ? [REFERENCE_COLOUR, ...SERIES_COLOURS] : SERIES_COLOURS;
  const entries = figure.traceLabels.map((text, index) => ({ text, colour: colours[index] }));
  if (figure.gaps.length > 0) entries.push({ text: 'No data', colour: INK.gap });

  const parts = [
    figure.gaps.map(({ startS, endS }) =>
      block({ ...box, left: x(startS), right: Math.max(x(endS), x(startS) + 0.5) }, INK.gap),
    ),
    bottomAxis({ label: 'Time', unit: 's' }, span, box, true),
    figure.lanes.map((lane, index) => {
      const laneTop = top + index * laneHeight;
      return drawLane(lane, { ...box, top: laneTop, bottom: laneTop + laneHeight }, x, colours);
    }),
    drawMarks(figure, box, x),
    entries.length > 1 && legend(entries, box.left),
    label('Lane height', WIDTH - 2, 9, 'end', INK.faint),
  ];
  return { height: box.bottom + 40, body: markup`${parts}` };
}

function drawLane(lane: Lane, box: Box, x: Scale, colours: string[]): Markup {
  const { centre, span } = fitLane(lane);
  const y = linear([centre - span / 2, centre + span / 2], box.bottom, box.top);
  const middle = (box.top + box.bottom) / 2;
  return markup`${[
    rule({ ...box, top: box.bottom }, INK.grid),
    label(shorten(lane.label, box.left - 8), box.left - 6, middle - (lane.note ? 6 : 0), 'end'),
    lane.note &&
      label(shorten(lane.note, box.left - 8), box.left - 6, middle + 7, 'end', INK.faint),
    label(formatInFileUnit(span, lane.unit), WIDTH - 2, middle, 'end', INK.faint),
    lane.traces.map((trace, index) =>
      polyline(
        pointsOf(trace, x, y),
        colours[index],
        lane.traces.length > 1 && index === 0 ? 1.8 : 0.8,
      ),
    ),
  ]}`;
}

function pointsOf(trace: Trace, x: Scale, y: Scale): ([number, number] | undefined)[] {
  return Array.from(trace.low).flatMap((low, index): ([number, number] | undefined)[] => {
    if (!isValue(low)) return [undefined];
    const across = x(trace.startS + index * trace.intervalS);
    const high = trace.high?.[index];
    // Down one bucket and up the next, which traces the envelope without crossing it.
    const values = !isValue(high) ? [low] : index % 2 ? [low, high] : [high, low];
    return values.map((value) => [across, y(value)]);
  });
}

function drawMarks({ marks }: TracesFigure, box: Box, x: Scale): Markup {
  return markup`${marks.map(({ timeS, text }, index) => {
    const across = x(timeS);
    const next = marks.at(index + 1);
    const room = (next ? x(next.timeS) : WIDTH) - across - 6;
    return [
      rule({ left: across, right: across, top: box.top - 14, bottom: box.bottom }, INK.mark),
      room > 3 * CHARACTER_WIDTH &&
        label(shorten(text, room), across + 3, box.top - 9, 'start', INK.mark),
    ];
  })}`;
}
