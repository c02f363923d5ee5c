import type { SurfaceFigure } from '@shared/contract/figure';
import { axisTitle } from '@shared/figures/axes';
import { gridBox, LEVEL_COLOURS, levelsOf, NO_LEVEL } from '@shared/figures/cells';
import { rectangle, type Frame, type Look } from '@shared/figures/shapes';
import { colourScaleMarks, surfaceMarks } from '@shared/figures/surfaceMarks';
import { paintMarks } from './paintMarks';

/** To the right of the plotting area, in pixels. */
export const COLOUR_SCALE_ROOM = 88;

const LEVEL_BYTES = LEVEL_COLOURS.map((hex) => [
  ...[1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)),
  0xff,
]);
/** A pixel for each cell, kept so that zooming and panning only stretch it. */
const pictures = new WeakMap<SurfaceFigure, OffscreenCanvas>();

export function paintSurface(
  context: CanvasRenderingContext2D,
  figure: SurfaceFigure,
  frame: Frame,
  look: Look,
): void {
  const { box } = frame;
  if (figure.columns.length > 0 && figure.rows.length > 0) {
    const { left, top, right, bottom } = gridBox(figure, frame);
    context.save();
    context.clip(new Path2D(rectangle(box)));
    context.imageSmoothingEnabled = false;
    context.drawImage(pictureOf(figure), left, top, right - left, bottom - top);
    context.restore();
  }
  paintMarks(context, [...surfaceMarks(figure, frame), ...colourScaleMarks(figure, box, look)]);

  const text = axisTitle(figure.value);
  context.translate(box.right + COLOUR_SCALE_ROOM - 13, (box.top + box.bottom) / 2);
  context.rotate(-Math.PI / 2);
  paintMarks(context, [{ text, at: [-look.widthOf(text) / 2, 0], colour: look.faint }]);
}

function pictureOf(figure: SurfaceFigure): OffscreenCanvas {
  const known = pictures.get(figure);
  if (known) return known;
  const image = new ImageData(figure.columns.length, figure.rows.length);
  for (const [index, level] of levelsOf(figure).reverse().flat().entries()) {
    if (level !== NO_LEVEL) image.data.set(LEVEL_BYTES[level], 4 * index);
  }
  const picture = new OffscreenCanvas(image.width, image.height);
  picture.getContext('2d')?.putImageData(image, 0, 0);
  pictures.set(figure, picture);
  return picture;
}
