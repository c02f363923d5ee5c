import type { PlotFigure } from '../../contract/figure';
import { markup, type Markup } from '../../text/markup';
import { drawHeatMap } from './heatMap';
import { drawLines } from './line';
import { block, FONT_SIZE, label, WIDTH, type Drawing } from './parts';
import { drawSurface } from './surface';
import { drawTraces } from './traces';

const CAPTION_HEIGHT = 24;

function draw(figure: PlotFigure): Drawing {
  if (figure.kind === 'line') return drawLines(figure);
  if (figure.kind === 'surface') return drawSurface(figure);
  return figure.kind === 'heatMap' ? drawHeatMap(figure) : drawTraces(figure);
}

/** A plot as vectors. A caption is for a picture that leaves its report and must stand alone. */
export function figureSvg(figure: PlotFigure, caption?: string): Markup {
  const { body, height: plotHeight } = draw(figure);
  const top = caption ? CAPTION_HEIGHT : 0;
  const height = Math.ceil(plotHeight + top);
  const size = markup`viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}"`;
  const font = markup`font-family="DejaVu Sans, Verdana, sans-serif" font-size="${FONT_SIZE}"`;
  return markup`<svg xmlns="http://www.w3.org/2000/svg" ${size} ${font} role="img" aria-label="${figure.title}">${[
    block({ left: 0, top: 0, right: WIDTH, bottom: height }, '#fff'),
    caption && label(caption, 8, 11, 'start'),
    markup`<g transform="translate(0 ${top})">${body}</g>`,
  ]}</svg>`;
}
