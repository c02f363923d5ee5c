import Papa from 'papaparse';

export type Cell = string | number | null;

/** Text that a spreadsheet would run as a formula gets a leading apostrophe; numbers do not. */
export function writeCsv(rows: Cell[][]): string {
  // The byte-order mark is how Excel learns that the file is UTF-8.
  return `\uFEFF${Papa.unparse(rows, { escapeFormulae: /^[=+\-@\t\r]/ })}\r\n`;
}
