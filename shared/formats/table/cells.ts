// Lines, cells and numbers of delimited text, however it was saved.
import Papa from 'papaparse';

/** A space stands for any run of blanks. */
export type Separator = ',' | ';' | '\t' | '|' | ' ';

export interface Dialect {
  separator: Separator;
  decimalMark: '.' | ',';
}

export interface TextLine {
  /** From 1, as an editor counts. */
  line: number;
  text: string;
}

/** No row of numbers is this long, and splitting such a line would only cost memory. */
const LONGEST_LINE = 2 ** 16;
const BLANK = /^[\s,;|"\p{Cc}]*$/u;
const NUMBERS = {
  '.': /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ',': /^[+-]?(?:\d+(?:,\d*)?|,\d+)(?:e[+-]?\d+)?$/i,
};

/** The lines that hold anything but blanks and separators. */
export function* filledLines(whole: string): Generator<TextLine> {
  const ending = /\r{0,2}\n|\r|$/g;
  for (let start = 0, line = 1; start < whole.length; line++) {
    const end = ending.exec(whole)?.index ?? whole.length;
    const text = whole.slice(start, end);
    start = ending.lastIndex;
    if (!BLANK.test(text)) yield { line, text };
  }
}

/** Trimmed and unquoted, without the empty cells at the end. */
export function splitCells(text: string, separator: Separator): string[] {
  if (text.length > LONGEST_LINE) return [text];
  const delimited = separator === ' ' ? text.trim().replace(/\s+/g, ' ') : text;
  let cells = delimited.split(separator).map(unquote);
  if (cells.some((cell) => cell.startsWith('"'))) {
    const [quoted] = Papa.parse<string[]>(delimited, { delimiter: separator }).data;
    cells = quoted.map(unquote);
  }
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

function unquote(cell: string): string {
  const text = cell.trim();
  return text.length > 1 && text[0] === '"' && text.endsWith('"') ? text.slice(1, -1).trim() : text;
}

/** NaN unless the cell is a finite decimal number. */
export function parseCell(cell: string, decimalMark: Dialect['decimalMark']): number {
  const isPlain = NUMBERS[decimalMark].test(cell);
  const text = isPlain ? cell : narrow(cell).replaceAll('−', '-');
  if (!isPlain && !NUMBERS[decimalMark].test(text)) return NaN;
  const value = Number(decimalMark === ',' ? text.replace(',', '.') : text);
  return Number.isFinite(value) ? value : NaN;
}

/** Turns the full-width characters of East Asian keyboards into ASCII. */
export function narrow(text: string): string {
  return text.replace(/[\uFF01-\uFF5E]/g, (wide) => wide.normalize('NFKC'));
}

/** Words, as opposed to a number that went wrong or what stands in for one. */
export function isRemark(cell: string): boolean {
  return /^\p{L}/u.test(cell) && !/^(?:nan|inf(?:inity)?|n\/?a|null)$/i.test(cell);
}
