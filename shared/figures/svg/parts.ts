import { scaleLinear } from 'd3-scale';
import type { Axis } from '../../contract/figure';
import { markup, type Markup } from '../../text/markup';
import { axisTitle, shortenTo, ticksOf, type Range } from '../axes';
import { INK, SERIES_COLOURS } from '../colours';
import { round, scaleOf, tickCounts, type Box, type Look } from '../shapes';

export const WIDTH = 720;
export const FONT_SIZE = 11;
/** A generous mean, for laying out text without a font at hand. */
export const CHARACTER_WIDTH = 6.4;

export const PAPER: Look = {
  ...INK,
  series: SERIES_COLOURS,
  widthOf: (text) => text.length * CHARACTER_WIDTH,
};

export type Scale = (value: number) => number;

export function linear(domain: [number, number], from: number, to: number): Scale {
  const scale = scaleLinear(domain, [from, to]);
  return (value) => round(scale(value));
}

export function shorten(text: string, width: number): string {
  return shortenTo(text, Math.floor(width / CHARACTER_WIDTH));
}

export function label(
  text: string,
  x: number,
  y: number,
  anchor: 'start' | 'middle' | 'end',
  colour = INK.text,
): Markup {
  return markup`<text x="${round(x)}" y="${round(y + 4)}" text-anchor="${anchor}" fill="${colour}">${text}</text>`;
}

export function rule({ left, top, right, bottom }: Box, colour: string): Markup {
  return markup`<path d="M${round(left)} ${round(top)}L${round(right)} ${round(bottom)}" stroke="${colour}" stroke-width="0.7"/>`;
}

export function block({ left, top, right, bottom }: Box, colour: string): Markup {
  const size = markup`width="${round(Math.abs(right - left))}" height="${round(Math.abs(bottom - top))}"`;
  return markup`<rect x="${round(Math.min(left, right))}" y="${round(Math.min(top, bottom))}" ${size} fill="${colour}"/>`;
}

export function bottomAxis(
  axis: Axis,
  range: [number, number],
  box: Box,
  withGrid: boolean,
): Markup {
  const x = scaleOf(axis, range, box.left, box.right);
  const ticks = ticksOf(axis, range, 8).map(({ value, label: text }) => {
    const top = withGrid ? box.top : box.bottom;
    return [
      rule({ left: x(value), right: x(value), top, bottom: box.bottom + 4 }, INK.grid),
      label(text, x(value), box.bottom + 13, 'middle', INK.faint),
    ];
  });
  return markup`${ticks}${label(axisTitle(axis), (box.left + box.right) / 2, box.bottom + 30, 'middle')}`;
}

export function leftAxis(axis: Axis, range: Range, box: Box): Markup {
  const y = scaleOf(axis, range, box.bottom, box.top);
  const ticks = ticksOf(axis, range, tickCounts(box).y).map(({ value, label: text }) => [
    rule({ ...box, left: box.left - 3, top: y(value), bottom: y(value) }, INK.grid),
    label(text, box.left - 6, y(value), 'end', INK.faint),
  ]);
  return markup`${ticks}${sideTitle(axisTitle(axis), 12, box)}`;
}

/** The room that `leftAxis` needs. */
export function leftMargin(axis: Axis, range: Range, height: number): number {
  const ticks = ticksOf(axis, range, tickCounts({ left: 0, top: 0, right: 0, bottom: height }).y);
  return Math.ceil(Math.max(60, ...ticks.map((tick) => 28 + PAPER.widthOf(tick.label))));
}

export function sideTitle(text: string, x: number, box: Box): Markup {
  const place = `translate(${x} ${round((box.top + box.bottom) / 2)}) rotate(-90)`;
  return markup`<g transform="${place}">${label(text, 0, 0, 'middle')}</g>`;
}

export function legend(entries: { text: string; colour: string }[], left: number): Markup {
  let x = left;
  return markup`${entries.map(({ text, colour }) => {
    const start = x;
    x += 36 + text.length * CHARACTER_WIDTH;
    return [
      block({ left: start, right: start + 14, top: 6, bottom: 12 }, colour),
      label(text, start + 19, 9, 'start'),
    ];
  })}`;
}

/** A path through the points, lifted wherever one is missing. A lone point shows as a dot. */
export function polyline(
  points: ([number, number] | undefined)[],
  colour: string,
  width: number,
): Markup {
  const steps = points.map((point, index) =>
    point ? (points[index - 1] ? `L${point.join(' ')}` : `M${point.join(' ')}h0.1`) : '',
  );
  const stroke = markup`stroke="${colour}" stroke-width="${width}" stroke-linejoin="round" stroke-linecap="round"`;
  return markup`<path d="${steps.join('')}" fill="none" ${stroke}/>`;
}

export interface Drawing {
  height: number;
  body: Markup;
}
