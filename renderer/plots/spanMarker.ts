import type uPlot from 'uplot';
import type { Span } from '@shared/formats/recording';
import { clamp } from '@shared/math/arrays';
import type { Palette } from './palette';

/** Less is a click. */
const SHORTEST_DRAG_PIXELS = 4;

export interface Marking {
  spans: readonly Span[];
  /** With it, dragging marks a span instead of panning. */
  onMarked?: (span: Span) => void;
}

/** Shades stretches of time, and lets the user drag out another. */
export class SpanMarker {
  private marking: Marking | undefined;
  private drag: { fromS: number; toS: number; fromPixel: number } | undefined;

  constructor(private readonly plot: uPlot) {
    const { over } = plot;
    const timeAt = ({ clientX }: PointerEvent): number =>
      plot.posToVal(clamp(clientX - over.getBoundingClientRect().left, 0, over.clientWidth), 'x');
    over.addEventListener('pointerdown', (event) => {
      if (this.isActive)
        this.drag = { fromS: timeAt(event), toS: timeAt(event), fromPixel: event.clientX };
    });
    over.addEventListener('pointermove', (event) => {
      if (!this.drag) return;
      this.drag.toS = timeAt(event);
      plot.redraw(false);
    });
    over.addEventListener('pointerup', (event) => {
      const span = this.draggedSpan();
      if (span && Math.abs(event.clientX - this.drag!.fromPixel) >= SHORTEST_DRAG_PIXELS)
        this.marking?.onMarked?.(span);
      this.endDrag();
    });
    over.addEventListener('pointercancel', () => this.endDrag());
  }

  get isActive(): boolean {
    return this.marking?.onMarked !== undefined;
  }

  set(marking: Marking | undefined): void {
    if (marking === this.marking) return;
    this.marking = marking;
    this.plot.over.style.cursor = this.isActive ? 'col-resize' : '';
    this.plot.redraw(false);
  }

  draw(palette: Palette): void {
    const { ctx: context, bbox: box } = this.plot;
    const across = (timeS: number): number =>
      clamp(this.plot.valToPos(timeS, 'x', true), box.left, box.left + box.width);
    context.save();
    context.fillStyle = palette.series[1];
    context.globalAlpha = 0.2;
    for (const span of [...(this.marking?.spans ?? []), this.draggedSpan()]) {
      if (span)
        context.fillRect(
          across(span.startS),
          box.top,
          across(span.endS) - across(span.startS),
          box.height,
        );
    }
    context.restore();
  }

  private draggedSpan(): Span | undefined {
    const { drag } = this;
    return drag && { startS: Math.min(drag.fromS, drag.toS), endS: Math.max(drag.fromS, drag.toS) };
  }

  private endDrag(): void {
    if (!this.drag) return;
    this.drag = undefined;
    this.plot.redraw(false);
  }
}
