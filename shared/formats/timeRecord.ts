// Readings of a time-interval counter, or the times of a clock's edges.
import { inputError } from '../errors';
import { count, quote } from '../text/phrases';
import { carrierIn, quantityNamed, textNamed } from './phaseNoise/notes';
import { looksLikeTimeLab, parseTimeLabPhase } from './phaseNoise/timeLab';
import { filledLines, type TextLine } from './table/cells';
import { parseUnit } from './table/headings';
import { findLayout } from './table/layout';
import type { Column } from './table/table';
import { parseTableOfTimes } from './table/timeCells';

export const RECORD_KINDS = ['time-error', 'edges', 'periods'] as const;
export type RecordKind = (typeof RECORD_KINDS)[number];

const INTERVAL = String.raw`(?:data|sampl(?:e|ing))[ _]?(?:interval|period)|^\W*interval|tau_?0`;
/** SCPI instruments write 9.9e37 or 9.91e37 where they have no result. */
const NO_READING = 9e37;
const KIND_WORDS: [RecordKind, RegExp][] = [
  ['time-error', /phase|error|\btie?\b|time[ _]interval/i],
  ['edges', /edge|stamp|crossing/i],
  ['periods', /^period/i],
];

export interface TimeRecord {
  valuesS: Float64Array;
  /** The line of each, for messages. */
  lines?: Float64Array;
  /** Where the file says. */
  kind?: RecordKind;
  intervalS?: number;
  carrierHz?: number;
  warnings: string[];
}

/** From the start of a table: a lone column, or time errors over time, under words that say so. */
export function looksLikeTimeRecord(start: string): boolean {
  const isOfErrors = /phase data|time[ _]error|\bTIE\b/i.test(start);
  if (!isOfErrors && !/time[ _]interval|time ?stamp|edge[ _]time/i.test(start)) return false;
  return (findLayout(start)?.positions.length ?? Infinity) <= (isOfErrors ? 2 : 1);
}

/** `columnNumber` counts from 1. By default it is the one headed as a time error, or else the second if there is one. */
export function parseTimeRecord(text: string, columnNumber?: number): TimeRecord {
  if (looksLikeTimeLab(text.slice(0, 2 ** 16)))
    return { ...parseTimeLabPhase(text), kind: 'time-error' };
  if (
    /dBc\s*\/\s*Hz/i.test(text.slice(0, 2 ** 16)) &&
    !looksLikeTimeRecord(text.slice(0, 2 ** 16))
  ) {
    throw inputError(
      'foreign-file',
      'It holds levels in dBc/Hz, not times; analyse it with "pll phase-noise".',
    );
  }
  const table = parseTableOfTimes(text);
  const { columns, lines, decimalMark } = table;
  const warnings = [...table.warnings];
  const notes: TextLine[] = [];
  for (const line of filledLines(text)) {
    if (line.line >= lines[0]) break;
    notes.push(line);
  }
  const named = columns.findIndex(({ name }) => KIND_WORDS[0][1].test(name)) + 1;
  const position = (columnNumber ?? (named || Math.min(2, columns.length))) - 1;
  if (position >= columns.length) {
    throw inputError(
      'unknown-column',
      `It has ${count(columns.length, 'column')}; choose one of those, from 1.`,
    );
  }
  if (columnNumber === undefined && columns.length > 2) {
    warnings.push(
      `Of ${count(columns.length, 'column')}, column ${position + 1} was analysed; --column chooses another.`,
    );
  }
  // A remark above a lone column, such as "interval 1 ms", is not its heading.
  const isRemark = /\s\d[\d.,e+-]*$|[:=]/i.test(columns[position].name);
  const column = isRemark
    ? { ...columns[position], name: '', unit: undefined, scale: 1 }
    : columns[position];
  const scale = scaleOf(column, notes);
  const missing = column.values.findIndex((value) => Math.abs(value) >= NO_READING);
  if (missing >= 0) {
    throw inputError(
      'bad-table',
      `Line ${lines[missing]} holds ${column.values[missing]}, a counter's mark for no reading; analyse a stretch without one.`,
    );
  }
  const kind = KIND_WORDS.find(([, words]) => words.test(column.name))?.[0];
  const isTimed =
    columns.length > 1 && (position > 0 || named === 1) && kind !== 'edges' && kind !== 'periods';
  const statedS = quantityNamed(notes, INTERVAL, 's', decimalMark);
  return {
    valuesS: column.values.map((value) => value * scale),
    lines,
    kind,
    intervalS: statedS ?? (isTimed ? stepOf(columns[position === 0 ? 1 : 0], lines) : undefined),
    carrierHz: carrierIn(notes, decimalMark),
    warnings,
  };
}

function scaleOf(column: Column, notes: TextLine[]): number {
  const noted = notes
    .map(({ text }) => /\bunits?\s*[:=]\s*(\p{L}+)/iu.exec(text)?.[1])
    .find(Boolean);
  const written = textNamed(notes, 'y[ -]?(?:axis )?units?') ?? noted;
  const { unit = 's', scale } =
    column.unit || !written ? column : (parseUnit(written) ?? { unit: written, scale: 1 });
  if (unit === 's') return scale;
  throw inputError(
    'bad-unit',
    `Its readings are in ${quote(unit)}; name a record of time errors or edge times in seconds.`,
  );
}

/** The even step of a column of times, unless that only counts the rows. */
function stepOf({ values, name, unit, scale }: Column, lines: Float64Array): number | undefined {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1);
  const uneven = values.findIndex(
    (value, row) => row > 0 && !(Math.abs(value - values[row - 1] - step) < 0.4 * step),
  );
  if (uneven > 0) {
    throw inputError(
      'bad-table',
      `Line ${lines[uneven]} breaks the even steps of the column of times; analyse a record without gaps.`,
    );
  }
  if (/mjd/i.test(name)) return 86_400 * step;
  return unit === 's' || (!unit && (/^t(?:ime)?$/i.test(name) || (!name && step !== 1)))
    ? step * scale
    : undefined;
}
