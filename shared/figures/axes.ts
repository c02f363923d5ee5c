import { scaleLinear } from 'd3-scale';
import type { Axis } from '../contract/figure';
import { indices } from '../math/arrays';
import { formatNumber, formatQuantity } from '../text/quantity';

export type Range = [number, number];

export interface Tick {
  value: number;
  label: string;
}

/** Decades from one label to the next. Up to 12, each keeps a label on 10⁻¹². */
const DECADE_STRIDES = [1, 2, 3, 6, 12, 30, 60];
/** A linear axis that reaches into this range reads best without prefixes. */
const PLAIN_MAGNITUDES = [0.01, 1e4];
/** In decades, for limits that have been through a logarithm and back. */
const ROUNDING = 1e-9;

export function axisTitle({ label, unit }: Axis): string {
  return unit ? `${label} (${unit})` : label;
}

/** Where a value lies along its axis. NaN for a gap, or what a log axis cannot show. */
export function positionOf({ scale }: Axis, value: number | null | undefined): number {
  if (typeof value !== 'number' || !Number.isFinite(value)) return NaN;
  if (scale !== 'log') return value;
  return value > 0 ? Math.log10(value) : NaN;
}

export function valueAt({ scale }: Axis, position: number): number {
  if (scale !== 'log') return position;
  return Number.isInteger(position) ? Number(`1e${position}`) : 10 ** position;
}

export function positionsOf(axis: Axis, [low, high]: Range): Range {
  return [positionOf(axis, low), positionOf(axis, high)];
}

export function valuesAt(axis: Axis, [low, high]: Range): Range {
  return [valueAt(axis, low), valueAt(axis, high)];
}

export function ticksOf(axis: Axis, range: Range, wanted: number): Tick[] {
  const [low, high] = range;
  const { categories } = axis;
  if (!categories) return (axis.scale === 'log' ? logTicks : linearTicks)(axis, range, wanted);
  const stride = 2 ** Math.max(0, Math.ceil(Math.log2((high - low) / (2.5 * wanted))));
  const longest = categories.reduce((most, { length }) => Math.max(most, length), 0);
  // One wanted tick has room for about 12 characters.
  const room = Math.floor((12 * wanted * stride) / (high - low));
  return categories
    .map((label, value) => ({ value, label: longest > 4 ? shortenTo(label, room) : label }))
    .filter(({ value }) => value % stride === 0 && value >= low && value <= high);
}

export function shortenTo(text: string, length: number): string {
  const characters = [...text];
  if (characters.length <= length) return text;
  return `${characters.slice(0, Math.max(0, length - 1)).join('')}…`;
}

/** The unlabelled lines that show an axis to be logarithmic, where there is room for them. */
export function minorTicksOf(axis: Axis, range: Range, wanted: number): number[] {
  if (axis.scale !== 'log') return [];
  const decades = decadesIn(axis, range);
  if (decades < 1 || decades > 3 * wanted) return [];
  return multiplesIn(axis, range, decades <= wanted ? [2, 3, 4, 5, 6, 7, 8, 9] : [1]);
}

function linearTicks({ unit }: Axis, range: Range, wanted: number): Tick[] {
  const magnitude = Math.max(...range.map(Math.abs));
  const isPlain = magnitude >= PLAIN_MAGNITUDES[0] && magnitude < PLAIN_MAGNITUDES[1];
  return scaleLinear(range, [0, 1])
    .ticks(Math.max(2, wanted))
    .map((value) => ({ value, label: isPlain ? formatNumber(value, 10) : prefixed(value, unit) }));
}

function logTicks(axis: Axis, range: Range, wanted: number): Tick[] {
  const decades = decadesIn(axis, range);
  if (decades < 1) return linearTicks(axis, range, wanted);
  // These labels are short, so more of them fit.
  const stride = DECADE_STRIDES.find((step) => decades / step <= 1.5 * Math.max(2, wanted)) ?? 120;
  const values = multiplesIn(axis, range, decades < 2 ? [1, 2, 5] : [1]).filter(
    (value) => Math.round(Math.log10(value)) % stride === 0 || stride === 1,
  );
  const takesPrefixes = prefixed(1e-3, axis.unit) === '1m' && range[0] >= 1e-15 && range[1] < 1e15;
  const isPlain = range[0] >= 1e-3 && range[1] <= 1e4;
  return values.map((value) => ({
    value,
    label: takesPrefixes || isPlain ? prefixed(value, axis.unit) : powerOfTen(value),
  }));
}

function decadesIn(axis: Axis, range: Range): number {
  const [low, high] = positionsOf(axis, range);
  return Math.round((high - low) / ROUNDING) * ROUNDING;
}

function multiplesIn(axis: Axis, range: Range, factors: number[]): number[] {
  const [low, high] = positionsOf(axis, range);
  const first = Math.floor(low);
  return indices(Math.ceil(high) - first + 1)
    .flatMap((step) => factors.map((factor) => Number(`${factor}e${first + step}`)))
    .filter((value) => Math.log10(value) >= low - ROUNDING && Math.log10(value) <= high + ROUNDING);
}

/** `10k` for 10,000 Hz. The unit stands in the axis title. */
function prefixed(value: number, unit: string): string {
  const text = formatQuantity(value, unit, 10);
  return text.slice(0, text.length - unit.trim().length).replaceAll(' ', '');
}

function powerOfTen(value: number): string {
  const [factor, exponent] = value.toExponential(0).split('e').map(Number);
  if (exponent === 0) return String(factor);
  const raised = String(exponent).replace(/./g, (sign) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(sign)] ?? '⁻');
  return `${factor === 1 ? '' : `${factor}×`}10${raised}`;
}
