// Hexadecimal and binary codes in text, rewritten as decimals so that the table reader takes them.

export const RADIXES = ['decimal', 'hex', 'binary'] as const;
export type Radix = (typeof RADIXES)[number];

const word = (pattern: string): RegExp => new RegExp(`(?<![\\w.+'-])${pattern}(?![\\w.'])`, 'gi');
const MARKED_HEX = word("(-?)(?:0x|\\$|\\d*'h)([\\da-f]+)");
const MARKED_BINARY = word("()(?:0b|\\d*'b)([01]{4,})");
const BARE_HEX = word('()([\\da-f]+)h?');
const BARE_BINARY = word('()([01]+)');
const HEX_ROW = /^[\s,;|"]*(?:[\d.]+(?:e[+-]\d+)?[\s,;|"]+)?[\da-fh\s,;|"]+$/i;
/** A letter that cannot be a decimal's exponent. */
const HEX_LETTER = /[a-df]|\dh|\be|e(?![+-]?\d)/i;
const FEWEST_HEX_ROWS = 4;

/** From the first lines. Words with a prefix need no radix, and count as decimal. */
export function radixOf(lines: readonly string[]): Radix {
  const rows = lines.filter((line) => HEX_ROW.test(line) && /\w/.test(line));
  const last = rows.map((row) => /(\w+)\W*$/.exec(row.slice(-80))![1]).slice(1);
  if (last.length > 1 && last.every((cell) => /^0b[01]{4,}$/i.test(cell))) return 'decimal';
  const lettered = rows.filter((row) => HEX_LETTER.test(row));
  if (lettered.length >= Math.min(FEWEST_HEX_ROWS, rows.length) && lettered.length > 0)
    return 'hex';
  const isBinary = (cell: string): boolean =>
    /^[01]{4,}$/.test(cell) && cell.length === last[0].length;
  return new Set(last).size > 2 && last.every(isBinary) ? 'binary' : 'decimal';
}

export function inDecimal(line: string, radix: Radix): string {
  const from = (base: number) => (_: string, sign: string, digits: string) =>
    `${sign}${parseInt(digits, base)}`;
  if (/0x|\$|'h/i.test(line)) return line.replace(MARKED_HEX, from(16));
  if (radix === 'hex') return line.replace(BARE_HEX, from(16));
  if (/[0']b/i.test(line)) return line.replace(MARKED_BINARY, from(2));
  return radix === 'binary' ? line.replace(BARE_BINARY, from(2)) : line;
}
