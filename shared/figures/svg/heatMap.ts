import type { HeatMapFigure } from '../../contract/figure';
import { extent, indices } from '../../math/arrays';
import { markup, type Markup } from '../../text/markup';
import { axisTitle, ticksOf } from '../axes';
import { heatColour, INK } from '../colours';
import { BOUND_SIGNS } from '../heatBounds';
import type { Box } from '../shapes';
import { block, bottomAxis, label, linear, shorten, sideTitle, WIDTH, type Drawing } from './parts';

const ROW_HEIGHT = 14;
const SCALE_STEPS = 48;

export function drawHeatMap(figure: HeatMapFigure): Drawing {
  const rowCount = figure.cells.length;
  const bottom = 24 + Math.max(110, rowCount * ROW_HEIGHT);
  const box = { left: 120, top: 24, right: WIDTH - 78, bottom };
  const across: [number, number] = [-0.5, (figure.cells[0]?.length ?? 1) - 0.5];
  const x = linear(across, box.left, box.right);
  const y = linear([-0.5, rowCount - 0.5], box.top, box.bottom);
  const range = extent(...figure.cells) ?? [0, 1];
  const parts = [
    figure.cells.map((row, down) => [
      label(
        shorten(figure.y.categories?.[down] ?? `${down}`, 96),
        box.left - 6,
        y(down),
        'end',
        INK.faint,
      ),
      row.map((value, column) => {
        // Cells overlap a little, or viewers draw hairlines between them.
        const sides = { left: x(column - 0.5), right: x(column + 0.5) + 0.3 };
        const cell = { ...sides, top: y(down - 0.5), bottom: y(down + 0.5) + 0.3 };
        return block(cell, value === null ? INK.grid : heatColour(value, range));
      }),
    ]),
    figure.marks.cells.map((cell) => dot(x(cell.x), y(cell.y))),
    (figure.bounds ?? []).map((cell) =>
      boundSign(BOUND_SIGNS[cell.qualifier], x(cell.x - 0.5), y(cell.y)),
    ),
    figure.marks.label ? dot(box.left + 4, 9) : [],
    label(figure.marks.label, box.left + 13, 9, 'start'),
    sideTitle(axisTitle(figure.y), 10, box),
    bottomAxis(figure.x, across, box, false),
    colourScale(figure, range, { ...box, left: box.right + 12, right: box.right + 24 }),
  ];
  return { height: bottom + 40, body: markup`${parts}` };
}

function dot(x: number, y: number): Markup {
  return markup`<circle cx="${x}" cy="${y}" r="2.6" fill="#fff" stroke="#000" stroke-width="0.9"/>`;
}

/** On a plate, so that it shows on every colour. */
function boundSign(sign: string, left: number, y: number): Markup {
  const plate = { left: left + 1, right: left + 11, top: y - 5, bottom: y + 5 };
  return markup`${[block(plate, '#fff'), label(sign, left + 6, y - 1, 'middle')]}`;
}

function colourScale(figure: HeatMapFigure, range: [number, number], box: Box): Markup {
  const stepY = linear([0, SCALE_STEPS], box.bottom, box.top);
  const valueY = linear(range, box.bottom, box.top);
  return markup`${[
    indices(SCALE_STEPS).map((step) =>
      block(
        { ...box, top: stepY(step + 1), bottom: stepY(step) + 0.3 },
        heatColour(step + 0.5, [0, SCALE_STEPS]),
      ),
    ),
    ticksOf(figure.value, range, 5).map((tick) =>
      label(tick.label, box.right + 4, valueY(tick.value), 'start', INK.faint),
    ),
    sideTitle(axisTitle(figure.value), WIDTH - 12, box),
  ]}`;
}
