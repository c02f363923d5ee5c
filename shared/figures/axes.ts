import { scaleLinear } from 'd3-scale';
import type { Axis, LineFigure } from '../contract/figure';
import { extent } from '../math/arrays';
import { formatNumber } from '../text/quantity';

export interface Tick {
  value: number;
  label: string;
}

export function axisTitle({ label, unit }: Axis): string {
  return unit ? `${label} (${unit})` : label;
}

export function ticksOf(axis: Axis, [low, high]: [number, number], wanted: number): Tick[] {
  const { categories } = axis;
  if (!categories) {
    const values = scaleLinear([low, high], [0, 1]).ticks(wanted);
    return values.map((value) => ({ value, label: formatNumber(value, 10) }));
  }
  const stride = 2 ** Math.max(0, Math.ceil(Math.log2((high - low) / (2.5 * wanted))));
  return categories
    .map((label, value) => ({ value, label }))
    .filter(({ value }) => value % stride === 0 && value >= low && value <= high);
}

/** Bars stand on zero, and get half a step of room at each end. */
export function rangesOf({ series }: LineFigure): { x: [number, number]; y: [number, number] } {
  const hasBars = series.some(({ style }) => style === 'bars');
  const [left, right] = extent(...series.map(({ x }) => x)) ?? [0, 1];
  const [low, high] = extent(hasBars ? [0] : [], ...series.map(({ y }) => y)) ?? [0, 1];
  const margin = hasBars || left === right ? 0.6 : 0;
  const [bottom, top] = scaleLinear([low, high > low ? high : low + 1], [0, 1])
    .nice(6)
    .domain();
  return { x: [left - margin, right + margin], y: [bottom, top] };
}
