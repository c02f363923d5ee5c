// Tables saved as text, and the ways in which people write numbers in them.
import Papa from 'papaparse';
import { parseLiteral } from './expression';
import { badImport } from './source';

export const SEPARATORS = [',', ';', '\t', '|'];

export interface Row {
  /** As a spreadsheet counts them. */
  number: number;
  cells: string[];
}

/** The rows with anything in them. With `most`, only the first, and the text may be cut short. */
export function splitRows(text: string, delimiter: string, most = 0): Row[] {
  const tidied = text.replace(/\r\n?/g, '\n').replaceAll('\u00A0', ' ');
  const { data, errors } = Papa.parse<string[]>(tidied, {
    delimiter,
    newline: '\n',
    preview: most,
  });
  const unclosed = errors.find(({ type }) => type === 'Quotes');
  if (unclosed && !most) {
    throw badImport(`row ${(unclosed.row ?? 0) + 1} has a stray quotation mark; remove it`);
  }
  return data
    .map((cells, index) => ({ number: index + 1, cells: cells.map((cell) => cell.trim()) }))
    .filter(({ cells }) => cells.some(Boolean));
}

/** Also `1Fh`, `$1F`, `h1F`, `x"1F"` and, outside hexadecimal columns, `0101b`. */
export function parseWritten(cell: string, isHex: boolean): bigint | undefined {
  const text = cell.replace(/^'(?![bodh])|[_ ]/gi, '').replace(/^(\d+)[.,]0+$/, '$1');
  const hex = /^(?:([\da-f]+)h|(?:[$#hx]|16#)["']?([\da-f]+)["'#]?)$/i.exec(text);
  if (hex) return parseLiteral(`0x${hex[1] ?? hex[2]}`);
  if (isHex && /^[\da-f]+$/i.test(text)) return parseLiteral(`0x${text}`);
  return parseLiteral(text.replace(/^([01]+)b$|^b'?([01]+)'?$/i, '0b$1$2'));
}

/** Whether a column's bare numbers are hexadecimal, and whether that is only a guess. */
export function radixOf(heading: string, cells: string[]): { isHex: boolean; isGuess: boolean } {
  if (/hex|0x|\(h\)/i.test(heading)) return { isHex: true, isGuess: false };
  if (/\bdec/i.test(heading)) return { isHex: false, isGuess: false };
  const bare = cells.filter(
    (cell) => /^[\da-f]+$/i.test(cell) && !/^0b[01]+$|^[01]{2,}b$/.test(cell),
  );
  if (bare.some((cell) => /[a-f]/i.test(cell))) return { isHex: true, isGuess: false };
  const isHex = bare.some((cell) => /^0+[1-9]/.test(cell));
  // Where some numbers are marked as hexadecimal, the others are not.
  const isMarked = cells.some((cell) => /^0x|h/i.test(cell));
  return { isHex, isGuess: (isHex || !isMarked) && bare.some((cell) => Number(cell) > 9) };
}

export function guessedRadix(column: string, isHex: boolean): string {
  const radix = isHex ? 'hexadecimal' : 'decimal';
  return `The ${column} were read as ${radix}; put "(hex)" or "(dec)" in their heading to settle it`;
}
