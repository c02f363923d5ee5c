// Cells that may carry their unit, such as `10 kHz` or `-91.8 dBc/Hz`.
import { inputError } from '../../errors';
import { quote } from '../../text/phrases';
import {
  narrow,
  parseCell,
  splitCells,
  type Dialect,
  type Separator,
  type TextLine,
} from '../table/cells';
import { parseUnit } from '../table/headings';

export interface Cell {
  text: string;
  /** NaN unless it is a number. In Hz, where it has a unit of frequency. */
  value: number;
  unit?: string;
}

export interface Row extends TextLine {
  cells: Cell[];
}

const LONGEST_CELL = 80;
/** Where two read a file equally well, the earlier wins. */
const DIALECTS = (['.', ','] as const).flatMap((decimalMark) =>
  ([',', ';', '\t', '|', ' '] satisfies Separator[]).map((separator) => ({
    separator,
    decimalMark,
  })),
);
const GROUPED = {
  '.': /^[1-9]\d{0,2}(?:[,'’\s]\d{3})+(?:\.\d*)?$/,
  ',': /^[1-9]\d{0,2}(?:[.'’\s]\d{3})+(?:,\d*)?$/,
};
const BARE_PREFIXES = new Map(Object.entries({ k: 1e3, K: 1e3, M: 1e6, meg: 1e6, G: 1e9 }));

export function readCell(text: string, decimalMark: Dialect['decimalMark']): Cell {
  const plain = parseCell(text, decimalMark);
  if (!Number.isNaN(plain) || text.length > LONGEST_CELL) return { text, value: plain };
  const [, digits = '', suffix = ''] =
    /^(.*[\d.,])\s*(\D*)$/.exec(narrow(text).replace(/^[-−–]\s*/, '-')) ?? [];
  const ungrouped = GROUPED[decimalMark].test(digits)
    ? digits.replace(decimalMark === '.' ? /[^\d.]/g : /[^\d,]/g, '')
    : digits;
  const value = parseCell(ungrouped, decimalMark);
  if (!suffix) return { text, value };
  const prefix = BARE_PREFIXES.get(suffix);
  // Nobody who writes "1 mhz" in lower case means a thousandth.
  const unit = prefix ? { unit: 'Hz', scale: prefix } : parseUnit(suffix.replace(/\s/g, ''));
  return unit ? { text, value: value * unit.scale, unit: unit.unit } : { text, value: NaN };
}

export function readRow(line: TextLine, { separator, decimalMark }: Dialect): Row {
  const text =
    separator === ' '
      ? line.text.replace(/(?<=\d)\s+(?=[kmg]?hz\b|db)|(?<=\S)\s+(?=[([])/gi, '')
      : line.text;
  return { ...line, cells: splitCells(text, separator).map((cell) => readCell(cell, decimalMark)) };
}

export function isNumber(cell: Cell | undefined): boolean {
  return cell !== undefined && !Number.isNaN(cell.value);
}

/** It starts with a number, and has another. */
export function isDataRow({ cells }: Row): boolean {
  return isNumber(cells.find(({ text }) => text)) && cells.filter(isNumber).length >= 2;
}

/** The one that finds most lines of numbers. Undefined where none finds any. */
export function findDialect(lines: readonly TextLine[]): Dialect | undefined {
  const readings = DIALECTS.map((dialect) => {
    const rows = lines
      .map((line) => readRow(line, dialect))
      .filter(({ cells }) => cells.filter(isNumber).length >= 2);
    // Rows with a level decide, since a wrong separator also cuts numbers out of decimals.
    const score = rows.filter(({ cells }) => cells.some(({ value }) => value < 0)).length;
    const numbers = rows.reduce((total, { cells }) => total + cells.filter(isNumber).length, 0);
    // Blanks also cut numbers out of names, so they win no tie.
    return { dialect, rows, score: score - (dialect.separator === ' ' ? 0.5 : 0), numbers };
  })
    .filter(({ rows }) => rows.length > 0)
    .sort((a, b) => b.score - a.score || b.numbers - a.numbers);
  const best = readings.at(0);
  if (!best) return undefined;
  const rival = readings.find(
    ({ dialect, score, numbers }) =>
      dialect !== best.dialect &&
      dialect.separator === best.dialect.separator &&
      score === best.score &&
      numbers === best.numbers,
  );
  for (const [index, { line, cells }] of (rival?.rows ?? []).entries()) {
    const other = best.rows[index]?.cells ?? [];
    const differing = cells.find((cell, at) => isNumber(cell) && cell.value !== other[at]?.value);
    if (!differing) continue;
    throw inputError(
      'ambiguous-number',
      `Line ${line}: the mark in ${quote(differing.text)} could be for thousands or decimals; write the offsets without it.`,
    );
  }
  return best.dialect;
}
