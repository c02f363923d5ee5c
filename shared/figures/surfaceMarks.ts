// What is drawn over and beside the cells of a surface, and its key.
import type { Outline, SurfaceFigure } from '../contract/figure';
import { clamp, indices } from '../math/arrays';
import { ticksOf } from './axes';
import { gridBox, LEVEL_COLOURS, patchesOf, runsWhere } from './cells';
import { curvePath } from './curve';
import { valueRangeOf } from './ranges';
import {
  KEY_SAMPLE,
  pathThrough,
  rectangle,
  round,
  scaleOf,
  tickCounts,
  type Box,
  type Frame,
  type KeyEntry,
  type Look,
  type Mark,
  type Point,
  type Shape,
} from './shapes';
import { isValue } from './traces';

/** Light colours in a dark casing show over any cell, in either theme. */
const OUTLINE_COLOURS = ['#ffffff', '#ffb000', '#7fd4ff', '#ff9ad5', '#f0e442', '#9aa6b5'];
const MASK_COLOUR = '#ff5a3c';
const CASING = '#10141a';
const HATCH_SPACING = 7;
const SWATCH = { ...KEY_SAMPLE, left: 3, right: 19, top: 1, bottom: 13 };
const SCALE_GAP = 10;
const SCALE_WIDTH = 12;

export function surfaceMarks(figure: SurfaceFigure, frame: Frame): Shape[] {
  const outlines = colouredOutlines(figure).flatMap(([{ style, paths }, colour]) => {
    const placed = paths.map((path) => path.map(([x, y]): Point => [frame.x(x), frame.y(y)]));
    if (style !== 'mask') {
      return outlineShapes(
        style,
        placed.map((path) => curvePath(path, frame.box)).join(''),
        colour,
      );
    }
    const closed = placed
      .map((path) => path.filter(([x, y]) => isValue(x + y)))
      .map((path) => (path.length > 0 ? `${pathThrough(path)}z` : ''));
    const clip = rectangle(frame.box);
    return outlineShapes(style, closed.join(''), colour).map((shape) => ({ ...shape, clip }));
  });
  const bounds = boundsPath(figure, frame);
  return [...(bounds ? hatching(frame.box, bounds) : []), ...outlines].filter(({ path }) => path);
}

export function surfaceKey(figure: SurfaceFigure, look: Look): KeyEntry[] {
  const entries: KeyEntry[] = [];
  const swatch = rectangle(SWATCH);
  if (figure.atMost?.some((row) => row.some(Boolean))) {
    const sample = [{ path: swatch, fill: LEVEL_COLOURS[6] }, ...hatching(SWATCH, swatch)];
    entries.push({ label: 'Upper bound only', sample });
  }
  if (figure.emptyLabel && figure.cells.some((row) => !row.every(isValue))) {
    const sample = [{ path: swatch, stroke: look.faint, width: 0.8 }];
    entries.push({ label: figure.emptyLabel, sample });
  }
  const named = new Map<string, KeyEntry>();
  for (const [{ label, style, paths }, colour] of colouredOutlines(figure)) {
    if (!label || paths.every((path) => path.length === 0)) continue;
    const sample = outlineShapes(
      style,
      style === 'mask' ? 'M2 7l9 -5l9 5l-9 5z' : 'M2 7H20',
      colour,
    );
    named.set(`${style} ${label}`, { label, sample });
  }
  return [...entries, ...named.values()];
}

/** The colour scale with its ticks, to the right of the plotting area. */
export function colourScaleMarks(figure: SurfaceFigure, box: Box, look: Look): Mark[] {
  const range = valueRangeOf(figure);
  const y = scaleOf(figure.value, range, box.bottom, box.top);
  const left = box.right + SCALE_GAP;
  const right = left + SCALE_WIDTH;
  const step = (box.bottom - box.top) / LEVEL_COLOURS.length;
  // Each step reaches under the next, or viewers draw hairlines between them.
  const steps = LEVEL_COLOURS.map((fill, level) => {
    const bottom = box.bottom - level * step;
    return {
      path: rectangle({ left, right, top: Math.max(box.top, bottom - 2 * step), bottom }),
      fill,
    };
  });
  const ticks = ticksOf(figure.value, range, tickCounts(box).y).flatMap(
    ({ value, label }): Mark[] => [
      { path: `M${round(right)} ${round(y(value))}h3`, stroke: look.faint, width: 0.8 },
      { text: label, at: [right + 6, y(value)], colour: look.faint },
    ],
  );
  return [...steps, ...ticks];
}

/** Outlines with the same label share a colour, which stays as others come and go empty. */
function colouredOutlines({ outlines }: SurfaceFigure): [Outline, string][] {
  const lines = outlines.filter(({ style }) => style !== 'mask');
  const labels = [...new Set(lines.map(({ label }) => label))];
  return outlines.map((outline) => [
    outline,
    outline.style === 'mask'
      ? MASK_COLOUR
      : OUTLINE_COLOURS[labels.indexOf(outline.label) % OUTLINE_COLOURS.length],
  ]);
}

function outlineShapes(style: Outline['style'], path: string, colour: string): Shape[] {
  const dash = style === 'dashed' ? [5, 7] : undefined;
  return [
    ...(style === 'mask' ? [{ path, fill: colour, opacity: 0.45 }] : []),
    { path, stroke: CASING, width: 3.4, dash },
    { path, stroke: colour, width: 1.6, dash },
  ];
}

/** The cells that hold only a bound, as far as they are in view. */
function boundsPath(figure: SurfaceFigure, frame: Frame): string {
  const { atMost = [], cells, columns, rows } = figure;
  const { box } = frame;
  const grid = gridBox(figure, frame);
  const x = (column: number): number =>
    clamp(grid.left + (column / columns.length) * (grid.right - grid.left), box.left, box.right);
  const y = (row: number): number =>
    clamp(grid.bottom + (row / rows.length) * (grid.top - grid.bottom), box.top, box.bottom);
  const runs = atMost.map((flags, row) =>
    runsWhere(flags, (flag, column) => flag !== 0 && isValue(cells[row]?.[column])),
  );
  return patchesOf(runs)
    .map(({ column, row, width, height }) => ({
      left: x(column),
      right: x(column + width),
      top: y(row + height),
      bottom: y(row),
    }))
    .filter(({ left, top, right, bottom }) => left < right && top < bottom)
    .map(rectangle)
    .join('');
}

/** A light line beside a dark one, so that it shows at either end of the colour scale. */
function hatching({ left, top, right, bottom }: Box, clip: string): Shape[] {
  const height = round(bottom - top);
  const lines = (shift: number): string =>
    indices(Math.ceil((right - left + height) / HATCH_SPACING))
      .map(
        (step) =>
          `M${round(left + shift + step * HATCH_SPACING)} ${round(top)}l${-height} ${height}`,
      )
      .join('');
  return [
    { path: lines(1.4), stroke: CASING, width: 0.9, opacity: 0.35, clip },
    { path: lines(0), stroke: '#ffffff', width: 0.9, opacity: 0.5, clip },
  ];
}
