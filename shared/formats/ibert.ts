// The CSV that Vivado's Serial I/O Analyzer (IBERT) writes of a scan: settings, then between
// "Scan Start" and "Scan End" a row of horizontal codes, and a row of BERs for each vertical code.
import { inputError, type ChipbenchError } from '../errors';
import { count, quote } from '../text/phrases';
import { filledLines, parseCell, splitCells, type Separator } from './table/cells';

const START = /^[ \t"]*scan start[\s",;|]*$/im;
const SCAN_TYPE = /^[ \t"]*(?:1d bathtub|2d statistical)[ "]*([,;\t|])/im;
/** So many points with the same BER did not count their errors. */
const POINTS_OF_A_FLOOR = 3;

export interface EyeScan {
  /** Ascending and evenly spaced, as are the rows. */
  phasesUi: number[];
  codesPerUi: number;
  /** The vertical offset of each row. A bathtub has one. */
  rowCodes: number[];
  /** `bers[row][column]` */
  bers: number[][];
  /** What stands for a point without errors. Undefined where every point had some. */
  floorBer: number | undefined;
  /** The BER that the scan was set to reach. */
  dwellBer: number | undefined;
  /** As written, Vivado's own results included. */
  settings: Record<string, string>;
  warnings: string[];
}

interface Row {
  line: number;
  cells: string[];
}

export function looksLikeIbertScan(text: string): boolean {
  return START.test(text) || SCAN_TYPE.test(text) || /^[ \t"]*horizontal opening\b/im.test(text);
}

export function parseIbertScan(text: string): EyeScan {
  if (!looksLikeIbertScan(text)) {
    throw inputError(
      'foreign-file',
      'It is no eye scan; name a CSV file that Vivado exported from a scan.',
    );
  }
  const separator = (SCAN_TYPE.exec(text)?.[1] ?? ',') as Separator;
  const rows = Array.from(filledLines(text), ({ line, text }) => ({
    line,
    cells: splitCells(text, separator),
  }));
  const [start, end] = ['scan start', 'scan end'].map((mark) =>
    rows.findIndex(({ cells }) => cells[0]?.toLowerCase() === mark),
  );
  if (end < 0) {
    throw inputError(
      'cut-file',
      `It is cut short at line ${rows[rows.length - 1].line}, before "Scan End"; export the scan again.`,
    );
  }
  if (start < 0 || end < start + 3) throw damaged(rows[end], 'ends the scan before any points');
  if (rows.slice(end + 1).some(({ cells }) => /^scan start$/i.test(cells[0]))) {
    throw damaged(rows[end], 'is followed by a second scan');
  }
  const settings = rows.slice(0, start).map(({ cells: [name, value = ''] }) => [name, value]);
  const setting = (name: string): string =>
    settings.find(([key]) => key.toLowerCase() === name)?.[1] ?? '';

  const typed = rows.findIndex(
    ({ cells }, row) => row > start && row < end - 1 && /^[12]d /i.test(cells[0]),
  );
  const [top, ...body] = rows.slice(Math.max(typed, start + 1), end);
  const codes = numbersOf(top, 1);
  if (codes.length < 3 || !isEven(codes))
    throw damaged(top, 'does not list three or more evenly spaced offsets');
  const points = body.map((row) => pointsOf(row, codes.length));
  const rowCodes = points.map(([code]) => code);
  const uneven = rowCodes.findIndex(
    (_, row) => row > 0 && !isEven(rowCodes.slice(Math.max(0, row - 2), row + 1)),
  );
  if (uneven >= 0)
    throw damaged(body[uneven], 'breaks the even steps of the rows, so one is missing or repeated');
  points.sort(([a], [b]) => a - b);

  const warnings: string[] = [];
  const range = [...setting('horizontal range').matchAll(/([-+−]?[\d.,]+)\s*UI/gi)].map(([, end]) =>
    toNumber(end),
  );
  const hasRange = range.length === 2 && range[1] > range[0];
  if (!hasRange)
    warnings.push(
      'The file gives no horizontal range in UI, so its columns were taken to span one UI.',
    );
  const dwellBer = toNumber(setting('dwell ber')) || undefined;
  const ordered = points.map(([, ...bers]) => (codes[1] > codes[0] ? bers : bers.reverse()));
  const floorBer = floorOf(ordered.flat(), /^time$/i.test(setting('dwell')) ? undefined : dwellBer);
  return {
    ...phasesOf(
      codes.sort((a, b) => a - b),
      hasRange ? range : [-0.5, 0.5],
    ),
    rowCodes: points.map(([code]) => code),
    bers: ordered.map((row) => row.map((ber) => ber || (floorBer ?? 0))),
    floorBer,
    dwellBer,
    settings: Object.fromEntries(settings) as Record<string, string>,
    warnings,
  };
}

/** A transceiver has a power of two of codes in a UI, which a coarse step may stop short of. */
function phasesOf(
  codes: number[],
  [fromUi, toUi]: number[],
): Pick<EyeScan, 'phasesUi' | 'codesPerUi'> {
  const [first, last] = [codes[0], codes[codes.length - 1]];
  const spanned = (last - first) / (toUi - fromUi);
  const whole = 2 ** Math.round(Math.log2(spanned));
  const isWhole = Math.abs(whole - spanned) * (toUi - fromUi) < 2 * (codes[1] - first);
  const codesPerUi = isWhole ? whole : spanned;
  const zero = first < 0 ? 0 : first - fromUi * codesPerUi;
  return { phasesUi: codes.map((code) => (code - zero) / codesPerUi), codesPerUi };
}

/** Vivado writes a point without errors as if it had one; some scripts write 0. */
function floorOf(bers: number[], dwellBer: number | undefined): number | undefined {
  const least = bers.reduce((low, ber) => (ber > 0 ? Math.min(low, ber) : low), Infinity);
  if (bers.includes(0)) {
    const floorBer = Math.min(least, dwellBer ?? Infinity);
    if (floorBer < Infinity) return floorBer;
    throw inputError(
      'bad-scan',
      'Every point is 0 and no "Dwell BER" says how long it was tested; export the scan again.',
    );
  }
  const repeats = least < 1e-3 && bers.filter((ber) => ber === least).length >= POINTS_OF_A_FLOOR;
  return (dwellBer ? least <= dwellBer : repeats) ? least : undefined;
}

function pointsOf(row: Row, columns: number): number[] {
  if (row.cells.length !== columns + 1) {
    throw damaged(row, `has ${count(row.cells.length - 1, 'point')} where the scan has ${columns}`);
  }
  const numbers = numbersOf(row, 0);
  const bad = numbers.findIndex((ber, cell) => cell > 0 && (ber < 0 || ber > 1));
  if (bad >= 0) throw damaged(row, `has ${quote(row.cells[bad])}, which is no bit error ratio`);
  return numbers;
}

function numbersOf(row: Row, firstCell: number): number[] {
  return row.cells.slice(firstCell).map((cell, index) => {
    const value = toNumber(cell);
    if (!Number.isNaN(value)) return value;
    throw damaged(
      row,
      `has ${cell ? quote(cell) : 'nothing'} in column ${firstCell + index + 1}, where a number belongs`,
    );
  });
}

/** No number in a scan reaches a thousand, so a comma can only mark decimals. */
function toNumber(cell: string): number {
  return parseCell(cell, cell.includes(',') ? ',' : '.');
}

function isEven(codes: number[]): boolean {
  const step = codes[1] - codes[0];
  return (
    step !== 0 &&
    codes.every((code, index) => Math.abs(code - codes[0] - index * step) < Math.abs(step) / 100)
  );
}

function damaged({ line }: Row, cause: string): ChipbenchError {
  return inputError('bad-scan', `Line ${line} ${cause}; export the scan again.`);
}
