// The names and units of a table's columns.
import { inputError } from '../../errors';
import { narrow, splitCells, type TextLine } from './cells';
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
    const prefix = pattern.exec(text.trim())?.[1].trim();
    const scale = PREFIXES.find(
      ([, spelling]) => prefix !== undefined && spelling.test(prefix),
    )?.[0];
    if (scale === undefined) continue;
    return { unit, scale: unit === 'Hz' && scale === 1e-3 && text !== 'mHz' ? 1e6 : scale };
  }
  return /^dB[\w/]*$/i.test(text) ? { unit: text, scale: 1 } : undefined;
}

/** Reads `Time (ns)`, `time_ns`, `t/ns`, `timeNs`, `CH1 [mV]` or a bare `mV`. */
export function parseHeading(written: string): Heading {
  const text = narrow(written).replace(/^[-–—]+$/, '');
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
  // A rule of dashes is no header.
  const lines = above.filter(({ text }) => /[\p{L}\d]/u.test(text)).slice(-2);
  const [upper, lower] = [lines.at(-2), lines.at(-1)].map(
    (line) => line && headerCells(line, layout)?.map(parseHeading),
  );
  let headings = lower ?? layout.positions.map(() => parseHeading(''));
  if (upper && lower?.slice(lower.length > 1 ? 1 : 0).every(({ name }) => !name)) {
    headings = lower.map((heading, column) =>
      heading.unit
        ? { ...heading, name: upper[column].name }
        : { ...upper[column], name: heading.name || upper[column].name },
    );
  }
  const withUnits = lines.find(
    ({ text }) => /[([][fpnuµμmk][sV][)\]]/.test(text) && !/[,;\t:=]\s*[-+]?\d/.test(text),
  );
  if (withUnits && headings.every(({ unit }) => !unit)) {
    throw inputError(
      'bad-table',
      `Line ${withUnits.line} gives units that cannot be matched to the columns; put one heading for each column just above the numbers.`,
    );
  }
  return headings;
}

function headerCells({ text }: TextLine, { separator, positions }: Layout): string[] | undefined {
  const bare = text.replace(/^\s*(?:[#%!]+|\/\/) */, '');
  if (positions.length === 1 && positions[0] === 0) return [bare.replace(/[",;]/g, ' ').trim()];
  if (separator !== ' ') {
    const cells = splitCells(bare, separator);
    const picked = positions.map((position) => cells[position] ?? '');
    // The first may be empty, as above the index that pandas writes; in a row of units, any may.
    const filled = picked.filter(Boolean);
    const isUnits =
      filled.length > 0 && filled.every((cell) => parseUnit(cell.replace(/^[([]|[)\]]$/g, '')));
    return isUnits || picked.slice(1).every(Boolean) ? picked : undefined;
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
