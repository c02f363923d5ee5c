// The names and units of a table's columns.
import { inputError } from '../../errors';
import { splitCells, type TextLine } from './cells';
import type { Layout } from './layout';

export interface Heading {
  /** Without its unit. Empty where the table has no header. */
  name: string;
  /** Without its prefix: `s`, `V`, `A`, `Hz`, or whatever else stands in brackets. */
  unit?: string;
  /** What the column's numbers are multiplied by to be in `unit`. */
  scale: number;
}

type Unit = Required<Omit<Heading, 'name'>>;

const BASE_UNITS: [string, RegExp][] = [
  ['s', /^(.*?)(?:seconds?|secs?|s)$/i],
  ['V', /^(.*?)(?:volts?|v)$/i],
  ['A', /^(.*?)(?:amperes?|amps?|a)$/i],
  ['Hz', /^(.*?)(?:hertz|hz)$/i],
];
const PREFIXES: [number, RegExp][] = [
  [1, /^$/],
  [1e-15, /^(?:f|femto)$/i],
  [1e-12, /^(?:p|pico)$/i],
  [1e-9, /^(?:n|nano)$/i],
  [1e-6, /^(?:u|µ|μ|micro)$/i],
  [1e-3, /^(?:m|milli)$/i],
  [1e3, /^(?:k|kilo)$/i],
  [1e9, /^(?:g|giga)$/i],
];

/** Reads `ns`, `mV` or `Volt` in any letter case. M is mega only before Hz. */
export function parseUnit(text: string): Unit | undefined {
  for (const [unit, pattern] of BASE_UNITS) {
    const prefix = pattern.exec(text.trim())?.[1];
    const scale = PREFIXES.find(
      ([, spelling]) => prefix !== undefined && spelling.test(prefix),
    )?.[0];
    if (scale === undefined) continue;
    return { unit, scale: unit === 'Hz' && scale === 1e-3 && text !== 'mHz' ? 1e6 : scale };
  }
  return /^dB[\w/]*$/i.test(text) ? { unit: text, scale: 1 } : undefined;
}

/** Reads `Time (ns)`, `time_ns`, `t/ns`, `timeNs`, `CH1 [mV]` or a bare `mV`. */
export function parseHeading(text: string): Heading {
  const bracketed = /^(.*?)[([]([^()[\]]*)[)\]]$/.exec(text);
  if (bracketed) {
    const [name, inner] = [bracketed[1].trim(), bracketed[2].replace(/^in /i, '').trim()];
    // SPICE names a node V(a), and that is no current.
    if (/^[vi]$/i.test(bracketed[1]) && !/V$/.test(inner)) return { name: text, scale: 1 };
    const unit = parseUnit(inner);
    return unit ? { name, ...unit } : { name: text, unit: inner, scale: 1 };
  }
  const bare = /^a$/i.test(text) ? undefined : parseUnit(text);
  if (bare) return { name: '', ...bare };
  const [, name, suffix = ''] =
    /^(.+?)(?: in |[\s_/,-]+)([^\s_/,-]+)$/.exec(text) ??
    /^(.*[a-z\d])([A-Z][a-zA-Z]?)$/.exec(text) ??
    [];
  const unit = parseUnit(suffix);
  // A lone A more often names a channel than a current.
  return unit && !/^a$/i.test(suffix) ? { name, ...unit } : { name: text, scale: 1 };
}

/** From the one or two lines above the numbers: names, and perhaps units below them. */
export function findHeadings(above: readonly TextLine[], layout: Layout): Heading[] {
  const [upper, lower] = [above.at(-2), above.at(-1)].map(
    (line) => line && headerCells(line, layout),
  );
  const last = above.at(-1);
  if (!lower && last && /[([][fpnuµμmk][sV][)\]]/.test(last.text) && layout.positions.length > 1) {
    throw inputError(
      'bad-table',
      `Line ${last.line} gives units but does not name ${layout.positions.length} columns; give each column one heading.`,
    );
  }
  const headings = layout.positions.map((_, column) => parseHeading(lower?.[column] ?? ''));
  const holdsOnlyUnits = headings.slice(headings.length > 1 ? 1 : 0).every(({ name }) => !name);
  if (!upper || !lower || !holdsOnlyUnits) return headings;
  return headings.map((heading, column) => {
    const named = parseHeading(upper[column]);
    return heading.unit
      ? { ...heading, name: named.name }
      : { ...named, name: heading.name || named.name };
  });
}

function headerCells({ text }: TextLine, { separator, positions }: Layout): string[] | undefined {
  const bare = text.replace(/^\s*(?:[#%!]+|\/\/) */, '');
  if (positions.length === 1 && positions[0] === 0) return [bare.replace(/[",;]/g, ' ').trim()];
  if (separator !== ' ') {
    const cells = splitCells(bare, separator);
    const picked = positions.map((position) => cells[position] ?? '');
    // Only the first may be empty, as above the index that pandas writes.
    return picked.slice(1).every(Boolean) ? picked : undefined;
  }
  // Blanks also stand inside headings.
  const ways = [
    splitCells(bare.replace(/\s+(?=[([])/g, ''), ' '),
    bare.trim().split(/\s{2,}|\t/),
    bare.trim().split(/(?<=[)\]])\s+/),
    splitCells(bare, ','),
  ];
  return ways.find((cells) => cells.length === positions.length);
}
