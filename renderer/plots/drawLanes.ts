// Stacked traces on uPlot's canvas, in device pixels.
import uPlot from 'uplot';
import type { Lane, Trace, TracesFigure } from '@shared/contract/figure';
import { fitLane, isValue } from '@shared/figures/traces';
import { formatInFileUnit } from '@shared/text/quantity';
import { BarLayer } from './barLayer';
import { FONT_FAMILY, type Palette } from './palette';

/** Room around the lanes, in CSS pixels: marks above, lane heights right, names left. */
export const PADDING = { top: 22, right: 66, left: 104 };

type Scale = (value: number) => number;

/** One for all plots, since they draw in turn. */
const bars = new BarLayer();

/** `laneSpan` fixes what a lane's height stands for; without it, each lane fits its own traces. */
export function drawLanes(
  plot: uPlot,
  figure: TracesFigure,
  palette: Palette,
  laneSpan: number | undefined,
): void {
  const { ctx: context, bbox: box } = plot;
  const { min: startS = 0, max: endS = 1 } = plot.scales.x;
  const x: Scale = (timeS) => box.left + ((timeS - startS) / (endS - startS)) * box.width;
  const laneHeight = box.height / figure.lanes.length;
  const ranges = figure.lanes.map((lane) =>
    laneSpan ? { centre: 0, span: laneSpan } : fitLane(lane),
  );
  const middleOf = (index: number): number => box.top + (index + 0.5) * laneHeight;

  context.save();
  context.font = `${12 * uPlot.pxRatio}px ${FONT_FAMILY}`;
  context.textBaseline = 'middle';
  figure.lanes.forEach((lane, index) => {
    drawLaneTexts(
      plot,
      lane,
      formatInFileUnit(ranges[index].span, lane.unit),
      middleOf(index),
      laneHeight,
      palette,
    );
  });
  drawMarks(plot, figure, x, palette);

  context.beginPath();
  context.rect(box.left, box.top, box.width, box.height);
  context.clip();
  context.fillStyle = palette.gap;
  for (const gap of figure.gaps) {
    context.fillRect(x(gap.startS), box.top, Math.max(1, x(gap.endS) - x(gap.startS)), box.height);
  }
  bars.begin(box);
  figure.lanes.forEach(({ traces }, index) => {
    const { centre, span } = ranges[index];
    const middle = middleOf(index);
    const y: Scale = (value) => middle - ((value - centre) / span) * laneHeight;
    traces.forEach((trace, order) => {
      const isReference = traces.length > 1 && order === 0;
      const colour = isReference
        ? palette.reference
        : palette.series[traces.length > 1 ? 0 : index % 2 ? 2 : 0];
      context.fillStyle = context.strokeStyle = colour;
      // Wider, so that it still shows where the trace over it agrees.
      context.lineWidth = (isReference ? 2.5 : 1) * uPlot.pxRatio;
      bars.setColour(context.fillStyle);
      if (trace.high) drawEnvelope(trace, x, y);
      else drawSamples(context, trace, x, y);
    });
  });
  bars.drawOnto(context);
  context.restore();
}

/** A bar for each bucket, reaching to its neighbour. */
function drawEnvelope(trace: Trace, x: Scale, y: Scale): void {
  const { startS, intervalS, low, high = low } = trace;
  let lastTop = NaN;
  let lastBottom = NaN;
  let right = Math.round(x(startS));
  for (let index = 0; index < low.length; index++) {
    const left = right;
    right = Math.round(x(startS + (index + 1) * intervalS));
    const top = Math.round(y(high[index] ?? NaN));
    const bottom = Math.round(y(low[index] ?? NaN));
    if (!Number.isNaN(top)) {
      const from = lastBottom < top ? lastBottom : top;
      const to = lastTop > bottom ? lastTop : bottom;
      bars.fill(left, from, Math.max(left + 1, right), to + 1);
    }
    lastTop = top;
    lastBottom = bottom;
  }
}

function drawSamples(
  context: CanvasRenderingContext2D,
  { startS, intervalS, low }: Trace,
  x: Scale,
  y: Scale,
): void {
  context.beginPath();
  for (let index = 0; index < low.length; index++) {
    const value = low[index];
    if (!isValue(value)) continue;
    const across = x(startS + index * intervalS);
    if (isValue(low[index - 1])) context.lineTo(across, y(value));
    else context.moveTo(across, y(value));
  }
  context.stroke();
}

function drawLaneTexts(
  plot: uPlot,
  lane: Lane,
  span: string,
  middle: number,
  height: number,
  palette: Palette,
): void {
  const { ctx: context, bbox: box } = plot;
  const pixel = uPlot.pxRatio;
  const [right, room] = [box.left - 8 * pixel, (PADDING.left - 12) * pixel];
  const isStacked = lane.note !== undefined && height >= 27 * pixel;
  context.textAlign = 'right';
  context.fillStyle = palette.text;
  const name = isStacked || !lane.note ? lane.label : `${lane.label} ${lane.note}`;
  context.fillText(name, right, middle - (isStacked ? 6.5 * pixel : 0), room);
  context.fillStyle = palette.faint;
  if (isStacked) context.fillText(lane.note!, right, middle + 7.5 * pixel, room);
  context.textAlign = 'left';
  context.fillText(span, box.left + box.width + 12 * pixel, middle, (PADDING.right - 14) * pixel);
  // A bracket as high as the lane, so that the figure beside it reads as a scale bar.
  const bracketLeft = box.left + box.width + 6 * pixel;
  context.fillRect(bracketLeft, middle - height / 2 + pixel, pixel, height - 2 * pixel);
}

function drawMarks(plot: uPlot, { marks }: TracesFigure, x: Scale, palette: Palette): void {
  const { ctx: context, bbox: box } = plot;
  const pixel = uPlot.pxRatio;
  let freeFrom = -Infinity;
  context.fillStyle = palette.mark;
  context.textAlign = 'left';
  for (const { timeS, text } of marks) {
    const across = Math.round(x(timeS));
    if (across < box.left || across > box.left + box.width) continue;
    context.fillRect(across, box.top - 16 * pixel, pixel, box.height + 16 * pixel);
    if (across < freeFrom) continue;
    const shown = text.length > 40 ? `${text.slice(0, 39)}…` : text;
    context.fillText(shown, across + 4 * pixel, box.top - 9 * pixel);
    freeFrom = across + context.measureText(shown).width + 8 * pixel;
  }
}
