// Lists of addresses and values, as evaluation software and scripts save them.
import { quote } from '../../text/phrases';
import { MOST_FIELDS } from '../mapSchema';
import { guessedRadix, parseWritten, radixOf } from './rows';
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

const isHeading = (cells: string[]): boolean =>
  cells.some((cell) => ADDRESS_HEADING.test(cell)) &&
  cells.some((cell) => VALUE_HEADING.test(cell));

/** Only what cannot be a table of samples: `R12 0x…` lines, or the headings Address and Value. */
export function looksLikeDump(text: string): boolean {
  const lines = text.split(/\r\n?|\n/, 40).map(cellsOf);
  return lines.some(
    (cells) =>
      (cells.length === 2 && /^R\d+$/i.test(cells[0]) && /^0x[\da-f]+$/i.test(cells[1])) ||
      (isHeading(cells) &&
        cells.every((cell) => isHeadingWord(cell)) &&
        cells.some((cell) => /addr/i.test(cell))),
  );
}

const isHeadingWord = (cell: string): boolean =>
  ADDRESS_HEADING.test(cell) || VALUE_HEADING.test(cell) || /^(hex|dec|reg(ister)?)$/i.test(cell);

export function readDump(text: string, source: Source): DumpEntry[] {
  const rows: { line: number; cells: string[] }[] = [];
  let headings = ['', ''];
  const isNumber = (cell: string): boolean => parseWritten(cell, true) !== undefined;
  text.split(/\r\n?|\n/).forEach((written, index) => {
    const line = index + 1;
    const all = cellsOf(written);
    if (all.length === 0) return;
    // A register's name may stand before or between the two numbers.
    const cells =
      all.length > 3
        ? all
        : all.filter((cell, at) => isNumber(cell) || (at === 0 && /^R\d+$/i.test(cell)));
    if (cells.length === 3 && /^R\d+$/i.test(cells[0])) cells.shift();
    if (isHeading(all)) {
      const at = written.search(/val|data|content/i);
      if (at < written.search(/addr|offset/i)) {
        throw badImport(`line ${line} has the values before the addresses; swap the columns`);
      }
      headings = [written.slice(0, at), written.slice(at)];
      // What stood above the headings was a title.
      for (const { line: title } of rows.splice(0))
        source.note('Lines that are no address and value are left out', `line ${title}`);
    } else if (cells.length === 2) rows.push({ line, cells });
    else if (/^(0x[\da-f]+|R\d+)$/i.test(all[0]) || (rows.length > 0 && /^\d/.test(all[0]))) {
      throw badImport(
        `line ${line} (${quote(written)}) is not one address and one value; correct it`,
      );
    } else source.note('Lines that are no address and value are left out', `line ${line}`);
    if (rows.length > 4 * MOST_FIELDS)
      throw badImport(`it has over ${4 * MOST_FIELDS} lines; shorten it`);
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
