import { clamp } from '@shared/math/arrays';

interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/**
 * Thin bars, painted straight into pixels and laid over a canvas in one piece. A live view has
 * over 10,000 a frame, and without a GPU the canvas spends most of the frame on filling them.
 */
export class BarLayer {
  private readonly canvas = new OffscreenCanvas(1, 1);
  private image = new ImageData(1, 1);
  private pixels = new Uint32Array(this.image.data.buffer);
  private left = 0;
  private top = 0;
  private colour = 0;
  private isEmpty = true;

  /** Starts a frame that covers `box` of the canvas. */
  begin(box: Box): void {
    const [width, height] = [box.width, box.height].map((size) => Math.max(1, Math.round(size)));
    if (width !== this.image.width || height !== this.image.height) {
      Object.assign(this.canvas, { width, height });
      this.image = new ImageData(width, height);
      this.pixels = new Uint32Array(this.image.data.buffer);
    } else if (!this.isEmpty) {
      this.pixels.fill(0);
    }
    this.left = Math.round(box.left);
    this.top = Math.round(box.top);
    this.isEmpty = true;
  }

  /** Takes `#rrggbb`, which is how a canvas gives back any opaque colour. */
  setColour(hex: string): void {
    const bytes = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
    [this.colour] = new Uint32Array(Uint8Array.of(...bytes, 0xff).buffer);
  }

  /** In whole pixels of the canvas; the right and bottom edges are not part of the bar. */
  fill(left: number, top: number, right: number, bottom: number): void {
    const { pixels, colour } = this;
    const { width, height } = this.image;
    const end = clamp(bottom - this.top, 0, height) * width;
    const lastColumn = Math.min(width, right - this.left);
    for (let column = Math.max(0, left - this.left); column < lastColumn; column++) {
      for (let at = Math.max(0, top - this.top) * width + column; at < end; at += width) {
        pixels[at] = colour;
      }
    }
    this.isEmpty = false;
  }

  drawOnto(context: CanvasRenderingContext2D): void {
    if (this.isEmpty) return;
    this.canvas.getContext('2d')?.putImageData(this.image, 0, 0);
    context.drawImage(this.canvas, this.left, this.top);
  }
}
