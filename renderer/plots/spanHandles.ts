// Handles on the edges of a line figure's spans, for the pointer and the keyboard.
import type { LineFigure } from '@shared/contract/figure';
import { positionOf, positionsOf, valueAt, type Range } from '@shared/figures/axes';
import type { Frame } from '@shared/figures/shapes';
import { clamp } from '@shared/math/arrays';
import { formatQuantity } from '@shared/text/quantity';

export interface SpanEditor {
  /** What a span is called, for the names of its handles. */
  noun: string;
  /** An edge stays within these. */
  limits: Range;
  onChange: (span: number, edges: Range) => void;
}

/** In shares of the width in view. Shift makes a key's step a tenth. */
const KEY_STEPS = new Map(
  Object.entries({
    ArrowLeft: -0.01,
    ArrowDown: -0.01,
    ArrowRight: 0.01,
    ArrowUp: 0.01,
    PageDown: -0.1,
    PageUp: 0.1,
    Home: -Infinity,
    End: Infinity,
  }),
);
const NARROWEST_SHARE = 0.005;

export class SpanHandles {
  editor: SpanEditor | undefined;
  /** Two for each span: its lower edge, then its upper. */
  private readonly handles: HTMLElement[] = [];
  private shown: { figure: LineFigure; frame: Frame } | undefined;

  /** They stand beside `area`, not in it, so that dragging one does not pan the plot. */
  constructor(
    private readonly parent: HTMLElement,
    private readonly area: HTMLElement,
  ) {}

  place(figure: LineFigure, frame: Frame): void {
    this.shown = { figure, frame };
    const { editor, handles } = this;
    const edges = editor ? (figure.spans ?? []).flatMap(({ from, to }) => [from, to]) : [];
    for (const spare of handles.splice(edges.length)) spare.remove();
    const { left, right, top, bottom } = frame.box;
    for (const [index, value] of edges.entries()) {
      const handle = (handles[index] ??= this.create(index));
      const x = clamp(frame.x(value), left, right);
      handle.classList.toggle('beyond', Math.abs(x - frame.x(value)) > 1);
      Object.assign(handle.style, { left: `${x}px`, top: `${top}px`, height: `${bottom - top}px` });
      const attributes = {
        label: `${editor!.noun} ${(index >> 1) + 1}, ${index % 2 ? 'upper' : 'lower'} edge`,
        valuemin: editor!.limits[0],
        valuemax: editor!.limits[1],
        valuenow: value,
        valuetext: formatQuantity(value, figure.x.unit),
      };
      for (const [name, text] of Object.entries(attributes))
        handle.setAttribute(`aria-${name}`, `${text}`);
    }
  }

  private create(index: number): HTMLElement {
    const handle = document.createElement('div');
    Object.assign(handle, { className: 'span-edge', tabIndex: 0, role: 'slider' });
    handle.addEventListener('pointerdown', (event) => handle.setPointerCapture(event.pointerId));
    handle.addEventListener('pointermove', ({ pointerId, clientX }) => {
      if (!handle.hasPointerCapture(pointerId)) return;
      const { left, width } = this.area.getBoundingClientRect();
      this.move(index, () => clamp((clientX - left) / width, 0, 1));
    });
    handle.addEventListener('keydown', (event) => {
      const step = KEY_STEPS.get(event.key);
      if (!step || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      this.move(index, (share) => share + (event.shiftKey ? step / 10 : step));
    });
    this.parent.append(handle);
    return handle;
  }

  /** `target` goes from where the edge is to where it should be, in shares of the width in view. */
  private move(index: number, target: (share: number) => number): void {
    if (!this.editor || !this.shown) return;
    const { figure, frame } = this.shown;
    const [low, high] = positionsOf(figure.x, frame.ranges.x);
    const shareOf = (value: number): number => (positionOf(figure.x, value) - low) / (high - low);
    const valueOf = (share: number): number => valueAt(figure.x, low + share * (high - low));
    const [span, side] = [index >> 1, index % 2];
    const { from, to } = figure.spans![span];
    const edges: Range = [from, to];
    const other = shareOf(edges[1 - side]);
    const wanted = target(shareOf(edges[side]));
    const share = side
      ? Math.max(wanted, other + NARROWEST_SHARE)
      : Math.min(wanted, other - NARROWEST_SHARE);
    // A round number, yet fine enough for the smallest step at this zoom.
    const value = clamp(valueOf(share), ...this.editor.limits);
    const step = Math.abs(valueOf(shareOf(value) + 0.001) / value - 1);
    const digits = clamp(Math.ceil(-Math.log10(step)), 3, 9);
    const isAtLimit = this.editor.limits.includes(value);
    edges[side] = isAtLimit
      ? value
      : clamp(Number(value.toPrecision(digits)), ...this.editor.limits);
    if (edges[0] < edges[1]) this.editor.onChange(span, edges);
  }
}
