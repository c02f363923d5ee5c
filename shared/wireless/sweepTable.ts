// A sweep as a table of numbers, with its columns found by their headings.
import { inputError } from '../errors';
import { writeCsv } from '../formats/csv';
import { parseUnit } from '../formats/table/headings';
import { parseTable, type Column } from '../formats/table/table';
import { quote } from '../text/phrases';

export const MOST_SWEEP_ROWS = 10_000;
/** Instruments write 9.9e37 for a reading that is out of range. */
const SMALLEST_NON_NUMBER = 9e37;

export interface SweepColumn {
  heading: string;
  unit: '' | 'V' | 'A' | 'W';
  /** The names that it goes by, with spaces for underscores. */
  pattern: RegExp;
}

export type SweepColumns<Row> = Record<keyof Row, SweepColumn>;

const headingOf = ({ heading, unit }: SweepColumn): string =>
  unit ? `${heading} (${unit})` : heading;

export function writeSweep<Row extends Record<keyof Row, number>>(
  columns: SweepColumns<Row>,
  rows: readonly Row[],
): string {
  const keys = Object.keys(columns) as (keyof Row)[];
  const headings = keys.map((key) => headingOf(columns[key]));
  return writeCsv([headings, ...rows.map((row) => keys.map((key) => row[key]))]);
}

export function parseSweep<Row>(text: string, wanted: SweepColumns<Row>): Row[] {
  const { columns, lines } = parseTable(text);
  if (lines.length > MOST_SWEEP_ROWS) {
    throw inputError('too-large', `It has over ${MOST_SWEEP_ROWS} rows; keep one for each step.`);
  }
  const flags = columns.find(({ name }) => /complian|tripped/i.test(name));
  const limited = flags?.values.findIndex((flag) => flag !== 0) ?? -1;
  if (limited >= 0) {
    throw inputError(
      'compliance',
      `Line ${lines[limited]} was taken in compliance; remove it, or measure it again.`,
    );
  }
  const all = Object.values<SweepColumn>(wanted).map(headingOf).join(', ');
  const found = Object.entries<SweepColumn>(wanted).map(([key, column]) => {
    const values = valuesOf(columns, column, all);
    const odd = values.findIndex((value) => !(Math.abs(value) < SMALLEST_NON_NUMBER));
    if (odd < 0) return [key, values] as const;
    throw inputError(
      'not-a-number',
      `Line ${lines[odd]} has no reading of ${quote(column.heading)}; remove it, or measure it again.`,
    );
  });
  return Array.from(
    lines,
    (_, row) => Object.fromEntries(found.map(([key, values]) => [key, values[row]])) as Row,
  );
}

function valuesOf(columns: Column[], wanted: SweepColumn, all: string): Float64Array {
  const matches = columns.flatMap((column) => {
    const scale = scaleOf(column, wanted.unit);
    const isNamed = wanted.pattern.test(column.name.replace(/[\s_]+/g, ' '));
    return isNamed && scale
      ? [column.values.map((value) => (value < 9e37 ? value * scale : NaN))]
      : [];
  });
  if (matches.length === 1) return matches[0];
  throw inputError(
    'bad-table',
    `It has ${matches.length === 0 ? 'no' : 'more than one'} column for ${quote(headingOf(wanted))}; head the columns ${all}.`,
  );
}

/** A quantity without its unit is not guessed at, since milliamperes are as likely as amperes. */
function scaleOf({ unit, scale }: Column, wanted: SweepColumn['unit']): number | undefined {
  if (wanted === '') return 1;
  if (wanted !== 'W') return unit === wanted ? scale : undefined;
  return unit && /w$/i.test(unit) ? parseUnit(unit.replace(/w$/i, 'V'))?.scale : undefined;
}
