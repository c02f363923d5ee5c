// A table of numbers in text, as instruments, scripts and spreadsheets write it.
import { inputError, type ChipbenchError } from '../../errors';
import { count, quote } from '../../text/phrases';
import { filledLines, isRemark, parseCell, splitCells, type TextLine } from './cells';
import { findHeadings, type Heading } from './headings';
import { findLayout, type Layout } from './layout';

export const MOST_TABLE_VALUES = 2 ** 25;
const MOST_NOTES = 1000;
/** More lines than this below the numbers are no closing remark, but data of another form. */
const MOST_CLOSING_LINES = 20;
/** How a number that went wrong starts, or what stands in its place. */
const BROKEN_NUMBER = /^[+-]?(?:\.?\d[^\s:/]*$|nan$|inf(?:inity)?$|n\/a$|#[A-Z/0]+[!?]?$|#{3,}$)/i;

export interface Column extends Heading {
  /** As written; see `scale`. */
  values: Float64Array;
}

export interface Table {
  columns: Column[];
  /** The line of each row, for messages. */
  lines: Float64Array;
  /** The cells above and to the left of the numbers, line by line: titles, settings and the header. */
  notes: string[][];
  decimalMark: Layout['decimalMark'];
  warnings: string[];
}

/** Every row is whole, or it is an error with its line. */
export function parseTable(text: string): Table {
  const layout = findLayout(text);
  if (!layout) {
    throw inputError(
      'foreign-file',
      'No line of it is a row of numbers; check the path, and that it was saved whole.',
    );
  }
  const { separator, decimalMark, positions } = layout;
  const columns = positions.map(() => new GrowingArray());
  const lines = new GrowingArray();
  const above: TextLine[] = [];
  const notes: string[][] = [];
  const bare: number[] = [];
  /** The first line after the rows so far that is no row. */
  let interruption: TextLine | undefined;
  let closingLines = 0;

  for (const line of filledLines(text)) {
    const cells = splitCells(line.text, separator);
    const values = positions.map((position) => parseCell(cells[position] ?? '', decimalMark));
    if (!values.some(Number.isNaN) && strayCell(cells, layout) === undefined) {
      if (interruption) throw damaged(interruption, layout);
      const last = lines.length === 0 ? above.at(-1) : undefined;
      if (last && isDamagedRow(last, layout)) throw damaged(last, layout);
      if (lines.length * positions.length >= MOST_TABLE_VALUES) {
        throw inputError(
          'too-large',
          `It holds over ${count(MOST_TABLE_VALUES, 'number')}, the limit for a table; save a shorter one.`,
        );
      }
      values.forEach((value, column) => columns[column].push(value));
      lines.push(line.line);
      if (positions[0] > 0 && cells[0] && notes.length < MOST_NOTES)
        notes.push(cells.slice(0, positions[0]));
    } else if (cells.length === 1 && !Number.isNaN(values[0]) && line.text.includes(separator)) {
      // Some oscilloscopes write times without values at either end of a record.
      bare.push(line.line);
      if (lines.length > 0) interruption ??= line;
    } else if (lines.length > 0) {
      interruption ??= line;
      if (isDamagedRow(line, layout) || ++closingLines > MOST_CLOSING_LINES)
        throw damaged(interruption, layout);
    } else {
      if (above.push(line) > MOST_NOTES) throw damaged(line, layout);
      notes.push(cells);
    }
  }

  const headings = findHeadings(above, layout);
  const rowLines = lines.finish();
  const warnings: string[] = [];
  if (bare.length > 0) {
    warnings.push(
      `Left out ${count(bare.length, 'row')} without values at the ends of the table, from line ${bare[0]}.`,
    );
  }
  if (interruption && !bare.includes(interruption.line)) {
    warnings.push(
      `The numbers end before line ${interruption.line}, ${quote(interruption.text)}; the rest was not read.`,
    );
  }
  const empty = positions.findIndex((position, index) => position > positions[0] + index);
  const skipped = empty > 0 && notes[above.length - 1]?.[positions[empty - 1] + 1];
  if (skipped) warnings.push(`The column ${quote(skipped)} has no numbers, and was left out.`);
  const afterEmpty = rowLines.findIndex((line, row) => line > rowLines[0] + row);
  if (positions.length === 1 && afterEmpty > 0) {
    warnings.push(
      `Line ${rowLines[afterEmpty - 1] + 1} is empty and was skipped; check that no value is missing there.`,
    );
  }
  return {
    columns: columns.map((column, index) => ({ ...headings[index], values: column.finish() })),
    lines: rowLines,
    notes,
    decimalMark,
    warnings,
  };
}

/** A filled cell between or after the columns, other than a remark beside two or more. */
function strayCell(cells: string[], { positions }: Layout): string | undefined {
  if (cells.length === positions[0] + positions.length && cells.length - 1 === positions.at(-1))
    return undefined;
  return cells.find(
    (cell, position) =>
      cell &&
      position > positions[0] &&
      !positions.includes(position) &&
      !(positions.length > 1 && isRemark(cell)),
  );
}

/** Tells a row that went wrong from a title, a header or a closing remark. */
function isDamagedRow({ text }: TextLine, { separator, decimalMark, positions }: Layout): boolean {
  const cells = splitCells(text, separator);
  const [first, ...rest] = positions.map((position) => cells[position] ?? '');
  const isNumber = (cell: string): boolean => !Number.isNaN(parseCell(cell, decimalMark));
  if (isNumber(first) || BROKEN_NUMBER.test(first)) return true;
  // Columns may be named 1, 2, 3, and a setting such as "Sample Interval" may stand above them.
  const isName = /^[\p{L}#%][^\d]{3,}$/u.test(first) && rest.length === 1;
  return (
    !isName &&
    rest.length > 0 &&
    rest.every(isNumber) &&
    !rest.every((cell) => /^\d\d?$/.test(cell))
  );
}

function damaged({ line, text }: TextLine, layout: Layout): ChipbenchError {
  const cells = splitCells(text, layout.separator);
  const position = layout.positions.find((at) =>
    Number.isNaN(parseCell(cells[at] ?? '', layout.decimalMark)),
  );
  const cause =
    position === undefined
      ? `has ${quote(strayCell(cells, layout) ?? text)} beyond the ${count(layout.positions.length, 'column')} of the other rows`
      : cells[position]
        ? `has ${quote(cells[position])} in column ${position + 1}, where a number belongs`
        : `has no value in column ${position + 1}`;
  return inputError('bad-table', `Line ${line} ${cause}; correct it, or save the file again.`);
}

class GrowingArray {
  length = 0;
  private values = new Float64Array(64);

  push(value: number): void {
    if (this.length === this.values.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = value;
  }

  finish(): Float64Array {
    return this.values.subarray(0, this.length);
  }
}
