import uPlot from 'uplot';
import type { LineFigure, SurfaceFigure } from '@shared/contract/figure';
import { axisTitle, positionsOf, ticksOf, valuesAt, type Tick } from '@shared/figures/axes';
import { lineMarks } from '@shared/figures/lineMarks';
import { rangesOf, type Ranges } from '@shared/figures/ranges';
import { readCell, readPoint } from '@shared/figures/readout';
import { frameOf, scaleOf, tickCounts, type Frame, type Point } from '@shared/figures/shapes';
import { addGestures, CURSOR, fitToElement } from './gestures';
import { paintMarks } from './paintMarks';
import { COLOUR_SCALE_ROOM, paintSurface } from './paintSurface';
import { axisStyle, readPalette } from './palette';
import { SpanHandles, type SpanEditor } from './spanHandles';
import { PlaneViewport, Viewport } from './viewport';

export type XyFigure = LineFigure | SurfaceFigure;

const DEEPEST_ZOOM = 1000;
const FEWEST_STEPS_IN_VIEW = 4;
/** What the axes take of the element, near enough to count ticks by before they are laid out. */
const AXES_ROOM = { left: 80, top: 52 };

/**
 * Draws line and surface figures. uPlot gives the axes and the cursor, on scales from 0 to 1, and
 * what lies between them is painted from shared marks. On a log axis, viewports count decades.
 */
export class FigurePlotter {
  viewport: PlaneViewport;
  private readonly plot: uPlot;
  private readonly palette = readPalette();
  private readonly ring = Object.assign(document.createElement('i'), {
    className: 'read-point',
    hidden: true,
  });
  private readonly handles: SpanHandles;
  readonly destroy: () => void;

  /** Later figures must be of the same kind, with the same axis titles. */
  constructor(
    private readonly element: HTMLElement,
    private figure: XyFigure,
    private readonly onReadout: (text: string) => void,
  ) {
    const isSurface = figure.kind === 'surface';
    this.viewport = this.viewportOf(figure);
    this.plot = new uPlot(
      {
        width: element.clientWidth,
        height: element.clientHeight,
        padding: [10, isSurface ? COLOUR_SCALE_ROOM : 20, 0, 4],
        legend: { show: false },
        cursor: { ...CURSOR, y: isSurface },
        scales: { x: { time: false, range: [0, 1] }, y: { range: [0, 1] } },
        axes: [
          { ...this.axis('x'), size: 24 },
          {
            ...this.axis('y'),
            size: (_plot, labels) => 14 + Math.max(26, ...(labels ?? []).map(this.palette.widthOf)),
          },
        ],
        series: [{}, {}],
        hooks: { draw: [(plot) => this.paint(plot)], setCursor: [(plot) => this.read(plot)] },
      },
      [
        [0, 1],
        [null, null],
      ],
      element,
    );
    this.plot.over.append(this.ring);
    this.handles = new SpanHandles(this.plot.root.querySelector('.u-wrap')!, this.plot.over);
    addGestures(this.plot, figure.title, () => this.viewport, true);
    this.destroy = fitToElement(this.plot, element);
  }

  /** Keeps the user's zoom. An axis that is not zoomed follows the data. */
  setFigure(figure: XyFigure, editor?: SpanEditor): void {
    this.handles.editor = editor;
    const before = this.viewport;
    this.figure = figure;
    this.viewport = this.viewportOf(figure);
    for (const name of ['x', 'y'] as const) {
      if (before[name].isZoomed) this.viewport[name].show(before[name].range);
    }
    this.redraw();
  }

  /** uPlot draws once, after all the changes of this task. */
  private redraw(): void {
    this.plot.redraw(false, true);
  }

  private viewportOf(figure: XyFigure): PlaneViewport {
    const ranges = rangesOf(figure);
    const along = (name: 'x' | 'y', steps: number): Viewport => {
      const bounds = positionsOf(figure[name], ranges[name]);
      const narrowest = (bounds[1] - bounds[0]) * Math.min(1, FEWEST_STEPS_IN_VIEW / steps);
      return new Viewport(bounds, narrowest, () => this.redraw());
    };
    if (figure.kind === 'surface') {
      // The same limit on both axes keeps an eye in shape.
      const steps = Math.min(figure.columns.length, figure.rows.length);
      return new PlaneViewport(along('x', steps), along('y', steps));
    }
    const steps = figure.x.categories?.length ?? FEWEST_STEPS_IN_VIEW * DEEPEST_ZOOM;
    return new PlaneViewport(along('x', steps), along('y', 1));
  }

  private get ranges(): Ranges {
    const { figure, viewport } = this;
    return { x: valuesAt(figure.x, viewport.x.range), y: valuesAt(figure.y, viewport.y.range) };
  }

  private axis(name: 'x' | 'y'): uPlot.Axis {
    const ticks = (): Tick[] => {
      const { clientWidth, clientHeight: bottom } = this.element;
      const right = clientWidth - (this.figure.kind === 'surface' ? COLOUR_SCALE_ROOM - 20 : 0);
      const wanted = tickCounts({ ...AXES_ROOM, right, bottom })[name];
      return ticksOf(this.figure[name], this.ranges[name], wanted);
    };
    return {
      ...axisStyle(this.palette, axisTitle(this.figure[name])),
      space: 1,
      splits: () => {
        const place = scaleOf(this.figure[name], this.ranges[name], 0, 1);
        return ticks().map(({ value }) => place(value));
      },
      values: () => ticks().map(({ label }) => label),
    };
  }

  private frameIn({ bbox }: uPlot): Frame {
    const [left, top, width, height] = [bbox.left, bbox.top, bbox.width, bbox.height].map(
      (pixels) => pixels / uPlot.pxRatio,
    );
    return frameOf(this.figure, this.ranges, {
      left,
      top,
      right: left + width,
      bottom: top + height,
    });
  }

  private paint(plot: uPlot): void {
    const { figure, palette } = this;
    const frame = this.frameIn(plot);
    if (frame.box.right <= frame.box.left || frame.box.bottom <= frame.box.top) return;
    plot.ctx.save();
    plot.ctx.scale(uPlot.pxRatio, uPlot.pxRatio);
    if (figure.kind === 'surface') paintSurface(plot.ctx, figure, frame, palette);
    else paintMarks(plot.ctx, lineMarks(figure, frame, palette));
    plot.ctx.restore();
    if (figure.kind === 'line') this.handles.place(figure, frame);
    this.element.dataset.range = frame.ranges.x.join(' ');
    this.read(plot);
  }

  private read(plot: uPlot): void {
    const { figure } = this;
    const { left = -1, top = -1 } = plot.cursor;
    const frame = this.frameIn(plot);
    const pointer: Point = [frame.box.left + left, frame.box.top + top];
    const readout =
      left < 0 || top < 0
        ? undefined
        : figure.kind === 'surface'
          ? readCell(figure, frame, pointer)
          : readPoint(figure, frame, pointer);
    this.onReadout(readout?.text ?? '');
    this.ring.hidden = !readout || figure.kind === 'surface';
    if (!readout) return;
    const [x, y] = readout.at;
    this.ring.style.translate = `${x - frame.box.left}px ${y - frame.box.top}px`;
  }
}
