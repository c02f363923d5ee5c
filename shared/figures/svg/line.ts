import type { LineFigure } from '../../contract/figure';
import { markup } from '../../text/markup';
import { lineKey, lineMarks } from '../lineMarks';
import { rangesOf } from '../ranges';
import { frameOf } from '../shapes';
import { drawKey, drawMarks } from './marks';
import { bottomAxis, leftAxis, leftMargin, PAPER, WIDTH, type Drawing } from './parts';

const PLOT_HEIGHT = 210;

export function drawLines(figure: LineFigure): Drawing {
  const ranges = rangesOf(figure);
  const left = leftMargin(figure.y, ranges.y, PLOT_HEIGHT);
  const key = drawKey(lineKey(figure, PAPER), left);
  const top = key.height + 10;
  const box = { left, top, right: WIDTH - 20, bottom: top + PLOT_HEIGHT };
  const parts = [
    key.body,
    leftAxis(figure.y, ranges.y, box),
    bottomAxis(figure.x, ranges.x, box, !figure.x.categories),
    drawMarks(lineMarks(figure, frameOf(figure, ranges, box), PAPER)),
  ];
  return { height: box.bottom + 40, body: markup`${parts}` };
}
