// Finds how a table is written from its first lines.
import { inputError } from '../../errors';
import { quote } from '../../text/phrases';
import {
  filledLines,
  isRemark,
  parseCell,
  splitCells,
  type Dialect,
  type Separator,
  type TextLine,
} from './cells';

const SAMPLED_LINES = 600;
const SAMPLED_CHARACTERS = 2 ** 19;
/** So many rising whole numbers are a column of their own, whatever stands above them. */
const CONVINCING_ROWS = 10;
/** Where two read a file equally well, the earlier wins. */
const DIALECTS = (['.', ','] as const).flatMap((decimalMark) =>
  ([',', ';', '\t', '|', ' '] satisfies Separator[]).map((separator) => ({
    separator,
    decimalMark,
  })),
);

export interface Layout extends Dialect {
  /** Which cells of a row hold the numbers. */
  positions: number[];
}

interface Reading {
  layout: Layout;
  /** The sampled lines that it reads as full rows of numbers. */
  rows: TextLine[];
}

/** Undefined where no line is a row of numbers. */
export function findLayout(text: string): Layout | undefined {
  const lines = sampleLines(text);
  const readings = DIALECTS.flatMap((dialect) => readAs(dialect, lines) ?? []);
  const best = mostRows(readings);
  if (best?.layout.separator !== ',' || best.layout.positions.length !== 2) return best?.layout;
  // "1,5" is one number or two.
  const rival = readings.find(
    ({ layout, rows }) =>
      layout.decimalMark === ',' &&
      layout.positions.length === 1 &&
      rows.length >= best.rows.length &&
      rows.includes(best.rows[0]),
  );
  return rival && hasDecimalCommas(best.rows, lines) ? rival.layout : best.layout;
}

/** Whether the text starts as a table: rows of numbers, with little else once they have begun. */
export function looksLikeTable(text: string): boolean {
  const lines = sampleLines(text);
  const rows = mostRows(DIALECTS.flatMap((dialect) => readAs(dialect, lines) ?? []))?.rows ?? [];
  const fromFirstRow = lines.filter(({ line }) => line >= rows[0]?.line);
  return rows.length >= 2 && rows.length > fromFirstRow.length / 2;
}

function sampleLines(text: string): TextLine[] {
  const lines: TextLine[] = [];
  for (const line of filledLines(text.slice(0, SAMPLED_CHARACTERS))) {
    if (lines.push(line) === SAMPLED_LINES) break;
  }
  return lines;
}

function mostRows(readings: Reading[]): Reading | undefined {
  return readings.reduce<Reading | undefined>(
    (best, reading) => (reading.rows.length > (best?.rows.length ?? 0) ? reading : best),
    undefined,
  );
}

/** The commonest shape among the lines that hold only numbers; of equally common ones, the widest. */
function readAs(dialect: Dialect, lines: TextLine[]): Reading | undefined {
  const shapes = new Map<string, Reading>();
  for (const line of lines) {
    const cells = splitCells(line.text, dialect.separator);
    // Two or more columns of numbers may have remarks to their right.
    while (cells.length > 2 && cells[0] && isRemark(cells[cells.length - 1])) cells.pop();
    if (cells.some((cell) => cell && Number.isNaN(parseCell(cell, dialect.decimalMark)))) continue;
    const positions = cells.flatMap((cell, position) => (cell ? [position] : []));
    const shape = shapes.get(positions.join()) ?? { layout: { ...dialect, positions }, rows: [] };
    shapes.set(positions.join(), shape);
    shape.rows.push(line);
  }
  const width = ({ layout }: Reading): number => layout.positions.length;
  return mostRows([...shapes.values()].sort((a, b) => width(b) - width(a)));
}

function hasDecimalCommas(rows: TextLine[], lines: TextLine[]): boolean {
  // No whole number is written as -0 or 015.
  if (rows.some(({ text }) => /^\s*-0,|,0\d/.test(text))) return true;
  const header = lines.findLast(({ line }) => line < rows[0].line);
  if (header && splitCells(header.text, ',').length === 2) return false;
  const firsts = rows.map(({ text }) => parseFloat(text));
  const rises = firsts.every((value, row) => row === 0 || value > firsts[row - 1]);
  if (rises && (!header || rows.length >= CONVINCING_ROWS)) return false;
  if (header || rows.every(({ text }) => /^\s*[+-]?\d,\d+e/i.test(text))) return true;
  throw inputError(
    'ambiguous-number',
    `Line ${rows[0].line}: ${quote(rows[0].text)} could be one number or two; add a header line that names each column.`,
  );
}
