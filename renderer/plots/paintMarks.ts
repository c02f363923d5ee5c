import type { Mark } from '@shared/figures/shapes';
import { PLOT_FONT } from './palette';

/** The canvas's twin of the SVG's `drawMarks`. */
export function paintMarks(context: CanvasRenderingContext2D, marks: Mark[]): void {
  Object.assign(context, { font: PLOT_FONT, textAlign: 'left', textBaseline: 'middle' });
  Object.assign(context, { lineJoin: 'round', lineCap: 'round' });
  for (const mark of marks) {
    if ('text' in mark) {
      context.fillStyle = mark.colour;
      context.fillText(mark.text, ...mark.at);
      continue;
    }
    const path = new Path2D(mark.path);
    context.save();
    if (mark.clip) context.clip(new Path2D(mark.clip));
    context.globalAlpha = mark.opacity ?? 1;
    if (mark.fill) {
      context.fillStyle = mark.fill;
      context.fill(path);
    }
    if (mark.stroke) {
      Object.assign(context, { strokeStyle: mark.stroke, lineWidth: mark.width });
      context.setLineDash(mark.dash ?? []);
      context.stroke(path);
    }
    context.restore();
  }
}
