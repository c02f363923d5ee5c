// Lists of addresses and values, as evaluation software and scripts save them.
import { quote } from '../../text/phrases';
import { guessedRadix, parseWritten, radixOf, SEPARATORS } from './rows';
import { badImport, type Source } from './source';

const SEPARATOR = /[\s,;:=|"'(){}[\]]+/;
const ADDRESS_HEADING = /^(reg(ister)?_?)?(addr(ess)?|offset)$/i;
const VALUE_HEADING = /^(reg(ister)?_?)?(val(ue)?|data|contents?)$/i;
const LONGEST_LINE = 1000;

export interface DumpEntry {
  line: number;
  address: number;
  word: number;
  /** Written as `R12`, the way of TICS Pro, whose words are whole SPI frames. */
  isNumbered: boolean;
}

function cellsOf(line: string): string[] {
  const content = line
    .slice(0, LONGEST_LINE)
    .replace(/#.*|\/\/.*|\/\*.*|^\s*;.*|\(\s*init\s*\)/gi, '')
    .replace(/\b\d*'h/gi, '0x')
    .replace(/\b\d*'b/gi, '0b');
  return content.split(SEPARATOR).filter(Boolean);
}

interface Columns {
  separator: string | RegExp;
  /** Of the address, then of the value. */
  positions: number[];
  headings: string[];
  hasOnlyNamesBeside: boolean;
}

const split = (line: string, separator: Columns['separator']): string[] =>
  (typeof separator === 'string' ? line : line.trim())
    .split(separator)
    .map((cell) => cell.replaceAll('"', '').trim());

function columnsOf(written: string): Columns | undefined {
  const line = written.slice(0, LONGEST_LINE).replace(/^(#|\/\/) */, '');
  if (!/addr|offset/i.test(line)) return undefined;
  const separator = SEPARATORS.find((mark) => line.includes(mark)) ?? /\s+(?!\()/;
  const cells = split(line, separator);
  const words = cells.map((cell) => cell.toLowerCase().replace(/hex|dec|[^a-z]/g, ''));
  const positions = [ADDRESS_HEADING, VALUE_HEADING].map((form) =>
    words.findIndex((word) => form.test(word)),
  );
  if (positions.includes(-1)) return undefined;
  const others = words.filter((_, position) => !positions.includes(position));
  return {
    separator,
    positions,
    headings: positions.map((position) => cells[position]),
    hasOnlyNamesBeside: others.every((word) =>
      /^((reg|register)?(name)?|comments?|notes?)$/.test(word),
    ),
  };
}

/** Only what can be no table of samples, map or profile: `R12 0x…`, or Address and Value. */
export function looksLikeDump(text: string): boolean {
  const lines = text.slice(0, 2 ** 16).split(/\r\n?|\n/, 40);
  if (lines.some((line) => /^(fields|registers|chip): *\S*$/.test(line))) return false;
  return lines.some((line) => {
    const columns = columnsOf(line);
    if (columns) return columns.hasOnlyNamesBeside && /addr/i.test(line);
    return /^R\d+ 0x[\da-f]+$/i.test(cellsOf(line).join(' '));
  });
}

/** The address and the value, where a register's name may stand before or between them. */
function numbersOf(line: string, columns: Columns | undefined): string[] {
  const tabled = columns && split(line.slice(0, LONGEST_LINE), columns.separator);
  const cells = tabled
    ? columns.positions.flatMap((position) => cellsOf(tabled[position] ?? ''))
    : cellsOf(line);
  if (cells.length > 3) return [];
  const numbers = cells.filter((cell) => parseWritten(cell, true) !== undefined);
  return numbers.length === 1 && /^R\d+$/i.test(cells[0]) ? [cells[0], ...numbers] : numbers;
}

export function readDump(text: string, source: Source): DumpEntry[] {
  const rows: { line: number; cells: string[] }[] = [];
  const lines = text.split(/\r\n?|\n/);
  const headingIndex = lines.slice(0, 40).findIndex(columnsOf);
  const columns = headingIndex < 0 ? undefined : columnsOf(lines[headingIndex]);
  const headings = columns?.headings ?? ['', ''];
  lines.forEach((written, index) => {
    const line = index + 1;
    const [first] = cellsOf(written);
    if (first === undefined || index === headingIndex) return;
    // What stands above the headings is a title.
    const isTitle = index < headingIndex;
    const cells = isTitle ? [] : numbersOf(written, columns);
    const isData = /^(0x[\da-f]+|R\d+)$/i.test(first) || (rows.length > 0 && /^\d/.test(first));
    if (cells.length === 2) rows.push({ line, cells });
    else if (isData && !isTitle) {
      throw badImport(
        `line ${line} (${quote(written)}) is not one address and one value; correct it`,
      );
    } else source.note('Lines that are no address and value are left out', `line ${line}`);
    source.spend(16);
  });
  if (rows.length === 0) {
    throw badImport(
      'it is neither a register map (SystemRDL, CMSIS-SVD, IP-XACT, LiteX, or CSV with headings such as Address, Field and Bits) nor a list of addresses and values; check the file',
    );
  }
  const radixes = headings.map((heading, column) =>
    radixOf(
      heading,
      rows.map(({ cells }) => cells[column]),
    ),
  );
  // A program that writes one column in bare hexadecimal writes the other so too.
  const hasHex = radixes.some(({ isHex, isGuess }) => isHex && !isGuess);
  const isHex = radixes.map((radix) => radix.isHex || (radix.isGuess && hasHex));
  radixes.forEach(({ isGuess }, column) => {
    if (isGuess) source.note(guessedRadix(column ? 'values' : 'addresses', isHex[column]));
  });
  return rows.map(({ line, cells }) => {
    const isNumbered = /^R\d+$/i.test(cells[0]);
    const [address, word] = cells.map((cell, column) =>
      Number(isNumbered && column === 0 ? cell.slice(1) : parseWritten(cell, isHex[column])),
    );
    if (address < 2 ** 32 && word < 2 ** 32) return { line, address, word, isNumbered };
    throw badImport(`line ${line} needs an address and a value of up to 32 bits; correct it`);
  });
}

/** Where every word has its own address above the data, how many bits the data has. */
export function framedDataBits(entries: DumpEntry[], registerBits = 32): number | undefined {
  const mayBeFramed = entries.some(
    ({ isNumbered, word }) => isNumbered || word >= 2 ** registerBits,
  );
  if (!mayBeFramed || !entries.some(({ address }) => address > 0)) return undefined;
  return [8, 16, 24].find((bits) =>
    entries.every(({ address, word }) => Math.floor(word / 2 ** bits) === address),
  );
}
