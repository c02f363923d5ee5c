import { clamp } from '@shared/math/arrays';

export type Range = [number, number];

/** The part of an axis that is in view. It never leaves the data, and never shrinks to nothing. */
export class Viewport {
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
