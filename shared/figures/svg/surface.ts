import type { SurfaceFigure } from '../../contract/figure';
import { markup, type Markup } from '../../text/markup';
import { axisTitle } from '../axes';
import { gridBox, LEVEL_COLOURS, levelsOf, patchesOfLevel, type Patch } from '../cells';
import { rangesOf } from '../ranges';
import { frameOf, rectangle, type Frame } from '../shapes';
import { colourScaleMarks, surfaceKey, surfaceMarks } from '../surfaceMarks';
import { clipped, drawKey, drawMarks } from './marks';
import { bottomAxis, leftAxis, leftMargin, PAPER, sideTitle, WIDTH, type Drawing } from './parts';

const PLOT_HEIGHT = 320;

export function drawSurface(figure: SurfaceFigure): Drawing {
  const ranges = rangesOf(figure);
  const left = leftMargin(figure.y, ranges.y, PLOT_HEIGHT);
  const key = drawKey(surfaceKey(figure, PAPER), left);
  const top = key.height + 10;
  const box = { left, top, right: WIDTH - 92, bottom: top + PLOT_HEIGHT };
  const frame = frameOf(figure, ranges, box);
  const parts = [
    key.body,
    leftAxis(figure.y, ranges.y, box),
    bottomAxis(figure.x, ranges.x, box, true),
    clipped(drawCells(figure, frame), rectangle(box)),
    drawMarks([...surfaceMarks(figure, frame), ...colourScaleMarks(figure, box, PAPER)]),
    sideTitle(axisTitle(figure.value), WIDTH - 12, box),
  ];
  return { height: box.bottom + 40, body: markup`${parts}` };
}

/** One path for each colour, measured in cells so that its numbers are short. */
function drawCells(figure: SurfaceFigure, frame: Frame): Markup {
  const { columns, rows } = figure;
  if (columns.length === 0 || rows.length === 0) return markup``;
  const levels = levelsOf(figure);
  const { left, top, right, bottom } = gridBox(figure, frame);
  const matrix = [
    (right - left) / columns.length,
    0,
    0,
    (top - bottom) / rows.length,
    left,
    bottom,
  ];
  const paths = LEVEL_COLOURS.map((colour, level) => {
    const patches = patchesOfLevel(levels, level);
    return patches.length > 0 && markup`<path d="${pathOf(patches)}" fill="${colour}"/>`;
  });
  return markup`<g transform="matrix(${matrix.map((term) => Number(term.toFixed(5))).join(' ')})">${paths}</g>`;
}

function pathOf(patches: Patch[]): string {
  return patches
    .map(({ column, row, width, height }) => `M${column} ${row}h${width}v${height}h${-width}z`)
    .join('');
}
