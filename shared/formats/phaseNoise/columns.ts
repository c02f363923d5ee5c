// Which columns of a block are offsets and which are levels, and the curves that they make.
import { inputError } from '../../errors';
import { quote } from '../../text/phrases';
import type { Dialect } from '../table/cells';
import { parseHeading, type Heading } from '../table/headings';
import { damaged, type Block } from './blocks';
import { isNumber, type Row } from './cells';
import { headingsOf } from './headings';
import { textNamed } from './notes';

/** No level is this large. An instrument writes 9.91e37 for a point that it has not measured. */
const LARGEST_LEVEL_DB = 400;
const NO_READING = /^(?:[-–—]*|n\/?a)$/i;

export interface Point {
  line: number;
  frequencyHz: number;
  level: number;
}

export interface RawCurve {
  name: string;
  /** Of the levels, where the file gives it. */
  unit?: string;
  /** Whether the file says that it runs over frequency. */
  isOverFrequency: boolean;
  points: Point[];
}

interface Column extends Heading {
  position: number;
  isLevel: boolean;
  isPositive: boolean;
}

export function curvesOf(block: Block, dialect: Dialect): RawCurve[] {
  const columns = columnsOf(block, dialect);
  const levels = columns.filter(({ isLevel }) => isLevel);
  const positive = columns.filter(({ isLevel, isPositive }) => isPositive && !isLevel);
  const named = positive.filter(({ name, unit }) => unit === 'Hz' || /freq|offset/i.test(name));
  const offsets = (named.length > 0 ? named : positive).filter(
    ({ unit }) => !unit || unit === 'Hz',
  );
  if (levels.length === 0 || offsets.length === 0) {
    throw inputError(
      'foreign-file',
      `From line ${block.rows[0].line} it has no column of ${levels.length === 0 ? 'negative levels in dBc/Hz' : 'positive offsets in Hz'}; name a table of offset and phase noise.`,
    );
  }
  return levels.map((level) => {
    const offset = offsets.findLast(({ position }) => position < level.position) ?? offsets[0];
    return {
      name: level.name,
      unit: level.unit,
      isOverFrequency: named.length > 0,
      points: block.rows.flatMap((row) => pointOf(row, offset, level, levels.length > 1)),
    };
  });
}

function pointOf(row: Row, offset: Column, level: Column, mayLack: boolean): Point[] {
  const [x, y] = [row.cells[offset.position], row.cells[level.position]];
  // Traces side by side need not be equally long.
  if (mayLack && NO_READING.test(y?.text ?? '')) return [];
  if (!isNumber(x) || !isNumber(y) || x.value < 0 || (x.unit ?? 'Hz') !== 'Hz') throw damaged(row);
  if (y.unit && y.unit.toLowerCase() !== level.unit?.toLowerCase()) throw damaged(row);
  if (Math.abs(y.value) > LARGEST_LEVEL_DB || x.value > 1e15) {
    throw inputError(
      'bad-table',
      `Line ${row.line}, ${quote(row.text.trim())}, holds no real reading; remove it, or let the sweep finish and save it again.`,
    );
  }
  return [{ line: row.line, frequencyHz: x.value * (x.unit ? 1 : offset.scale), level: y.value }];
}

function columnsOf({ notes, rows }: Block, dialect: Dialect): Column[] {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const filled = new Map<number, Row['cells']>();
  for (const { cells } of rows) {
    for (const [position, cell] of cells.entries()) {
      if (!isNumber(cell)) continue;
      if (!filled.has(position)) filled.set(position, []);
      filled.get(position)!.push(cell);
    }
  }
  const headings = headingsOf(notes, Math.max(...filled.keys()) + 1, width, dialect);
  const [xUnit, yUnit] = ['x', 'y'].map((axis) => textNamed(notes, `${axis}[ -]?(?:axis )?units?`));
  return [...filled]
    .sort(([a], [b]) => a - b)
    .map(([position, cells]) => {
      const negatives = cells.filter(({ value }) => value < 0).length;
      const isNegative = negatives >= cells.length / 2;
      const stated = parseHeading((isNegative ? yUnit : xUnit) ?? '');
      const heading = headings[position] ?? { name: '', scale: 1 };
      const unit = cells.find((cell) => cell.unit)?.unit ?? heading.unit ?? stated.unit;
      // A number to the right of the levels in only some rows is a decimal comma gone astray.
      const stray =
        !heading.name && !unit && !isNegative && position > 1 && cells.length < rows.length;
      if (stray && !filled.has(position + 1))
        throw damaged(rows.find((row) => isNumber(row.cells[position]))!);
      return {
        position,
        name: heading.name,
        unit,
        scale: heading.unit ? heading.scale : stated.scale,
        isLevel: unit ? /^dB/i.test(unit) && negatives > 0 : isNegative,
        isPositive: !isNegative,
      };
    });
}
