// A plot's contents as paths and words, in pixels. The window's canvas and the SVG both paint
// these, so that they cannot disagree.
import type { Axis } from '../contract/figure';
import { positionOf, positionsOf, type Range } from './axes';
import type { Ranges } from './ranges';

export type Point = [number, number];

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface Shape {
  /** SVG path data. */
  path: string;
  fill?: string;
  stroke?: string;
  width?: number;
  dash?: number[];
  opacity?: number;
  /** A path outside which nothing of this one shows. */
  clip?: string;
}

export interface Words {
  text: string;
  /** The middle of the left end. */
  at: Point;
  colour: string;
}

export type Mark = Shape | Words;

export interface KeyEntry {
  label: string;
  /** Within `KEY_SAMPLE`. */
  sample: Shape[];
}

export const KEY_SAMPLE: Box = { left: 0, top: 0, right: 22, bottom: 14 };

/** The colours of a theme, and the width of text in its font. */
export interface Look {
  text: string;
  faint: string;
  grid: string;
  series: string[];
  widthOf: (text: string) => number;
}

/** The plotting area, and the way from values into it. A value that has no place gives NaN. */
export interface Frame {
  box: Box;
  ranges: Ranges;
  x: (value: number | null | undefined) => number;
  y: (value: number | null | undefined) => number;
}

export function scaleOf(axis: Axis, range: Range, from: number, to: number): Frame['x'] {
  const [low, high] = positionsOf(axis, range);
  return (value) => from + ((positionOf(axis, value) - low) / (high - low)) * (to - from);
}

export function frameOf(axes: { x: Axis; y: Axis }, ranges: Ranges, box: Box): Frame {
  const x = scaleOf(axes.x, ranges.x, box.left, box.right);
  return { box, ranges, x, y: scaleOf(axes.y, ranges.y, box.bottom, box.top) };
}

/** How many ticks suit a plotting area. */
export function tickCounts({ left, top, right, bottom }: Box): { x: number; y: number } {
  return { x: (right - left) / 80, y: (bottom - top) / 32 };
}

export function round(coordinate: number): number {
  return Math.round(coordinate * 10) / 10;
}

/** A point on the edge is inside, whatever the rounding. */
export function isInside({ left, top, right, bottom }: Box, [x, y]: Point): boolean {
  return x > left - 0.5 && x < right + 0.5 && y > top - 0.5 && y < bottom + 0.5;
}

export function moveTo([x, y]: Point): string {
  return `M${round(x)} ${round(y)}`;
}

export function pathThrough(points: Point[]): string {
  return points.map(([x, y], index) => `${index ? 'L' : 'M'}${round(x)} ${round(y)}`).join('');
}

export function rectangle({ left, top, right, bottom }: Box): string {
  return `${moveTo([left, top])}H${round(right)}V${round(bottom)}H${round(left)}z`;
}
