// Tells from its first lines how a table holds a recording.
import { inputError } from '../../../errors';
import { indices } from '../../../math/arrays';
import { parseQuantity } from '../../../text/quantity';
import { filledLines, parseCell, splitCells, type Dialect, type TextLine } from '../../table/cells';
import { findHeadings, type Heading } from '../../table/headings';
import { findLayout, type Layout } from '../../table/layout';
import { settingsOf } from '../../waveform/settings';
import { CLOCK_TIME, isClockTime, parseTime, usualStep } from './clock';
import { MISSING_WORD, parseValue } from './values';

const SAMPLED_LINES = 2000;
const TIME_NAME = /^(?:t|zeit|temps|tiempo|sec(?:ond)?s?)$|^(?:elapsed ?|date ?)?time/i;
const INDEX_NAME = /^(?:index|idx|samples?|n|no\.?|#|unnamed: 0)$|^sample[ _]?(?:number|index|no)/i;
const RATE_NOTE =
  /\b(?:fs|srate|sfreq|sampl(?:e|ing)[ _]?(?:rate|frequency))(?:[ _]?[([]?Hz[)\]]?)?[\s"]*[=:,;\t][\s"]*(\d+(?:\.\d+)?(?:e\+?\d+)?(?: ?k)?) ?(?:Hz|Sa?\/s|sps)?[\s",;]*$/i;
const NO_NUMBER = new RegExp(
  `(?<=^|[\\s,;|"])(?:${MISSING_WORD.source}|${CLOCK_TIME.source})(?=$|[\\s,;|"])`,
  'gim',
);

export interface TableColumn extends Heading {
  position: number;
}

export interface TimeColumn extends TableColumn {
  /** Undefined where the times are uneven. */
  step: number | undefined;
  /** Undefined where nothing tells the unit. */
  unitsPerSecond: number | undefined;
}

export interface Survey extends Dialect {
  firstLine: number;
  /** How many cells a row has at least. */
  fewestCells: number;
  above: TextLine[];
  time?: TimeColumn;
  index?: TableColumn;
  /** All the rest. Some may turn out to hold words. */
  signals: TableColumn[];
  /** Words in a signal's column are faults, never annotations. */
  isNumeric?: boolean;
  /** From a line above the numbers. */
  notedRateHz?: number;
}

/** `start` ends with a whole line. */
export function surveyTable(start: string): Survey {
  const layout = findLayout(start.replace(NO_NUMBER, '0'));
  const lines: TextLine[] = [];
  for (const line of filledLines(start)) if (lines.push(line) === SAMPLED_LINES) break;
  const first = layout ? firstRowOf(lines, layout) : -1;
  if (!layout || first < 0 || first >= lines.length - 1) {
    throw inputError(
      'foreign-file',
      'it is empty, or text without rows of plain numbers, so no recording; choose one, such as an EDF or CSV file.',
    );
  }
  const { separator, decimalMark } = layout;
  const above = lines.slice(0, first);
  const rows = lines.slice(first).map(({ text }) => splitCells(text, separator));
  const positions = positionsOf(rows, above.at(-1), layout);
  const columns = findHeadings(above, { ...layout, positions }).map((heading, column) => ({
    ...heading,
    position: positions[column],
  }));
  const cellsOf = ({ position }: TableColumn): string[] =>
    rows.map((cells) => cells[position] ?? '');
  const valuesOf = (column: TableColumn): number[] =>
    cellsOf(column)
      .map((cell) => parseTime(cell, decimalMark))
      .filter(Number.isFinite);

  const index =
    columns.length > 1 && isIndex(columns[0], valuesOf(columns[0])) ? columns[0] : undefined;
  const rest = columns.filter((column) => column !== index);
  const isClock = (column: TableColumn): boolean => isClockTime(cellsOf(column)[0]);
  const isTime = (column: TableColumn): boolean =>
    isClock(column) ||
    (TIME_NAME.test(column.name) && column.unit !== 'V') ||
    (column === rest[0] &&
      (column.unit === 's' || (rest.length > 1 && isRamp(column, valuesOf(column)))));
  const times = rest.filter(isTime);
  const time = times.find((column) => usualStep(valuesOf(column))) ?? times.at(0);
  return {
    separator,
    decimalMark,
    firstLine: lines[first].line,
    fewestCells: layout.positions.at(-1)! + 1,
    above,
    index,
    time: time && {
      ...time,
      step: usualStep(valuesOf(time)),
      unitsPerSecond: isClock(time) ? 1 : unitsPerSecondOf(time, valuesOf(time)),
    },
    signals: rest.filter((column) => !times.includes(column)),
    notedRateHz: notedRate(above, layout),
  };
}

function firstRowOf(lines: TextLine[], { separator, decimalMark, positions }: Layout): number {
  const cellsAt = (line: number): string[] => {
    const cells = splitCells(lines.at(line)?.text ?? '', separator);
    return positions.map((position) => cells[position] ?? '');
  };
  const isValue = (cell: string): boolean =>
    parseValue(cell, decimalMark) !== undefined || isClockTime(cell);
  const first = lines.findIndex(({ text }, line) => {
    const cells = cellsAt(line);
    const isWide =
      separator === ' ' ? cells.every(Boolean) : text.split(separator).length > positions.at(-1)!;
    return (
      isWide && cells.some(Boolean) && (cells.every(isValue) || isDamagedRow(cells, decimalMark))
    );
  });
  if (first < 0) return first;
  // pandas heads unnamed columns 0, 1, 2, …, with nothing above its index.
  const cells = cellsAt(first);
  const labels = cells[0] === '' ? cells.slice(1) : cells;
  const counts = labels.every((cell, at) => cell === `${at + (labels[0] === '1' ? 1 : 0)}`);
  const hasFractions = cellsAt(first + 1).some((cell) => parseCell(cell, decimalMark) % 1);
  const isHeader =
    first === 0 && counts && (labels !== cells || labels.length > (hasFractions ? 1 : 3));
  return isHeader ? first + 1 : first;
}

/** A first row that went wrong must be refused with its line, not taken for a header or a setting. */
function isDamagedRow(cells: string[], decimalMark: Dialect['decimalMark']): boolean {
  const numbers = cells.filter((cell) => !Number.isNaN(parseCell(cell, decimalMark)));
  if (numbers.length <= cells.length / 2) return false;
  // Columns may be named "time", 1, 2, 3.
  const isNamed = /^[\p{L}#%][^\d!?]*$/u.test(cells[0]) || cells[0] === '';
  return numbers[0] === cells[0] || !isNamed;
}

/** The columns of numbers, and those beside and between them that are empty at first. */
function positionsOf(rows: string[][], header: TextLine | undefined, layout: Layout): number[] {
  const { separator, decimalMark, positions } = layout;
  if (separator === ' ') return positions;
  const names = header?.text.includes(separator) ? splitCells(header.text, separator) : [];
  const isColumn = (position: number): boolean => {
    const cells = rows.map((row) => row[position] ?? '');
    const isNumeric = cells.every((cell) => parseValue(cell, decimalMark) !== undefined);
    return isNumeric && (Boolean(names[position]) || cells.some(Boolean));
  };
  let first = positions[0];
  while (first > 0 && isColumn(first - 1)) first--;
  const written = Math.max(positions.at(-1)! + 1, ...rows.slice(0, 1).map((row) => row.length));
  const end = Math.max(written, names.length);
  return indices(end).slice(first);
}

function isIndex({ name, unit }: Heading, values: number[]): boolean {
  if (unit || !values.every(Number.isInteger)) return false;
  return INDEX_NAME.test(name) || (!name && values.length > 2 && usualStep(values) === 1);
}

/** With no name to go by, only a column that rises in even steps is time. */
function isRamp({ name, unit }: Heading, values: number[]): boolean {
  return /^x?$/i.test(name) && !unit && values.length > 4 && usualStep(values) !== undefined;
}

/** Whole numbers under a bare "Time" are as often milliseconds or samples as seconds. */
function unitsPerSecondOf({ unit, scale }: Heading, values: number[]): number | undefined {
  if (unit === 's') return Math.round(1 / scale) || 1 / scale;
  return unit || values.every(Number.isInteger) ? undefined : 1;
}

function notedRate(above: TextLine[], { separator, decimalMark }: Dialect): number | undefined {
  const notes = above.map(({ text }) => splitCells(text, separator));
  const { intervalS } = settingsOf({ notes, decimalMark });
  if (intervalS) return Number((1 / intervalS).toPrecision(12));
  const written = above.flatMap(({ text }) => RATE_NOTE.exec(text.slice(0, 200))?.[1] ?? []).at(0);
  return written ? parseQuantity(written, 'Hz') : undefined;
}
