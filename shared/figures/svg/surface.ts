import type { SurfaceFigure } from '../../contract/figure';
import { extent } from '../../math/arrays';
import { markup } from '../../text/markup';
import { axisTitle } from '../axes';
import { heatColour } from '../colours';
import { block, bottomAxis, linear, sideTitle, WIDTH, type Drawing } from './parts';

export function drawSurface(figure: SurfaceFigure): Drawing {
  const box = { left: 60, top: 24, right: WIDTH - 16, bottom: 320 };
  const x = linear([0, figure.columns.length], box.left, box.right);
  const y = linear([0, figure.rows.length], box.bottom, box.top);
  const place = figure.value.scale === 'log' ? Math.log10 : Number;
  const cells = figure.cells.map((row) => row.map((cell) => (cell === null ? null : place(cell))));
  const range = extent(...cells) ?? [0, 1];
  const blocks = cells.map((row, up) =>
    row.map(
      (cell, across) =>
        cell !== null &&
        block(
          { left: x(across), right: x(across + 1), top: y(up + 1), bottom: y(up) },
          heatColour(cell, range),
        ),
    ),
  );
  const axes = [
    sideTitle(axisTitle(figure.y), 12, box),
    bottomAxis(figure.x, extent(figure.columns) ?? [0, 1], box, false),
  ];
  return { height: box.bottom + 40, body: markup`${blocks}${axes}` };
}
