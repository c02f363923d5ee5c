import { clamp } from '@shared/math/arrays';

export type Range = [number, number];

/** What gestures and buttons steer. Anchors and shifts are parts of the view, from bottom left. */
export interface Zoomable {
  zoom(factor: number, anchorX?: number, anchorY?: number): void;
  pan(widths: number, heights?: number): void;
  reset(): void;
}

/** The part of an axis that is in view. It never leaves the data, and never shrinks to nothing. */
export class Viewport implements Zoomable {
  range: Range;

  constructor(
    readonly bounds: Range,
    private readonly narrowest: number,
    private readonly onChange: (range: Range) => void,
  ) {
    this.range = bounds;
  }

  get width(): number {
    return this.range[1] - this.range[0];
  }

  get isZoomed(): boolean {
    return this.width < (1 - 1e-9) * (this.bounds[1] - this.bounds[0]);
  }

  show([low, high]: Range): void {
    const [first, last] = this.bounds;
    const width = Math.min(Math.max(high - low, this.narrowest), last - first);
    const start = clamp((low + high - width) / 2, first, last - width);
    this.range = [start, start + width];
    this.onChange(this.range);
  }

  /** Keeps still the point that lies `anchor` of the way across. */
  zoom(factor: number, anchor = 0.5): void {
    const width = Math.max(this.width * factor, this.narrowest);
    const start = this.range[0] + anchor * (this.width - width);
    this.show([start, start + width]);
  }

  pan(widths: number): void {
    const shift = widths * this.width;
    this.show([this.range[0] + shift, this.range[1] + shift]);
  }

  reset(): void {
    this.show(this.bounds);
  }
}

/** Two axes that zoom together. */
export class PlaneViewport implements Zoomable {
  constructor(
    readonly x: Viewport,
    readonly y: Viewport,
  ) {}

  zoom(factor: number, anchorX?: number, anchorY?: number): void {
    this.x.zoom(factor, anchorX);
    this.y.zoom(factor, anchorY);
  }

  pan(widths: number, heights = 0): void {
    this.x.pan(widths);
    this.y.pan(heights);
  }

  reset(): void {
    this.x.reset();
    this.y.reset();
  }
}
