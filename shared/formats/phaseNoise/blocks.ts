// Cuts a text into blocks of numbers, each with the lines that stand above it.
import { inputError, type ChipbenchError } from '../../errors';
import { quote } from '../../text/phrases';
import { filledLines, isRemark, type Dialect, type TextLine } from '../table/cells';
import { findDialect, isDataRow, isNumber, readRow, type Row } from './cells';
import { checkPointCount, MOST_TRACES } from './file';

const SAMPLED_LINES = 1000;
const MOST_NOTES = 5000;
const COMMENT = /^\s*"?(?:[#%!*]|\/\/|;\s*\p{L})/u;

export interface Block {
  notes: Row[];
  rows: Row[];
}

export interface Blocks {
  dialect: Dialect;
  blocks: Block[];
  /** What follows the last numbers. */
  closing: Row[];
}

/** `isTraceEnd` knows the lines of a format after which numbers are no longer points. */
export function readBlocks(text: string, isTraceEnd?: (row: Row) => boolean): Blocks {
  const sample: TextLine[] = [];
  for (const line of filledLines(text)) if (sample.push(line) === SAMPLED_LINES) break;
  const dialect = findDialect(sample.filter((line) => !COMMENT.test(line.text)));
  if (!dialect) throw noRows();
  const blocks: Block[] = [];
  let notes: Row[] = [];
  let [points, hasEnded] = [0, false];
  for (const line of filledLines(text)) {
    const row = readRow(line, dialect);
    if (isDataRow(row) && !hasEnded) {
      const above = notes.at(-1);
      if (above && isDamaged(above, dialect)) throw damaged(above);
      if (above || blocks.length === 0) blocks.push({ notes, rows: [] });
      blocks[blocks.length - 1].rows.push(row);
      notes = [];
      checkPointCount((points += row.cells.length - 1));
    } else {
      if (!isDataRow(row)) hasEnded = isTraceEnd?.(row) ?? false;
      if (blocks.length > 0 && notes.length === 0 && isDamaged(row, dialect)) throw damaged(row);
      if (notes.push(row) > MOST_NOTES) throw blocks.length > 0 ? damaged(notes[0]) : noRows();
    }
  }
  const turned = blocks.length <= 1 && turnedBlock([...blocks.flatMap(linesOf), ...notes], dialect);
  if (turned) return { dialect, blocks: [turned], closing: [] };
  if (blocks.length === 0) throw noRows();
  return { dialect, blocks, closing: notes };
}

function linesOf({ notes, rows }: Block): Row[] {
  return [...notes, ...rows];
}

/** Tells a row that went wrong from a title, a header or a closing remark. */
function isDamaged({ text, cells }: Row, { separator }: Dialect): boolean {
  const [first, second] = cells.filter((cell) => cell.text);
  if (!first || COMMENT.test(text.replace(/^"?#(?=[A-Z/0]+[!?]|N\/A|##)/, ''))) return false;
  if (isRemark(first.text)) return /\s[\d.,]+$/.test(first.text) && second?.value < 0;
  if (!isNumber(first)) return second?.value < 0;
  // A title may start with a frequency: "100 MHz OCXO".
  return !(
    first.unit && (second ? separator === ' ' && isRemark(second.text) : first.value >= 1e6)
  );
}

export function damaged({ line, text }: TextLine): ChipbenchError {
  return inputError(
    'bad-table',
    `Line ${line}, ${quote(text.trim())}, is not an offset with its level; correct it, or save the file again.`,
  );
}

function noRows(): ChipbenchError {
  return inputError(
    'foreign-file',
    'No line of it holds an offset and a level; name a table of phase noise, or an export of an analyser.',
  );
}

/** A table as papers print it: the offsets across, and a row for each trace. */
function turnedBlock(lines: Row[], { separator }: Dialect): Block | undefined {
  const top = lines.findIndex(({ cells }) => cells.filter(isNumber).length >= 3);
  if (top < 0 || lines[top].cells.some(({ value }) => value <= 0)) return undefined;
  const positions = lines[top].cells.flatMap((cell, at) => (isNumber(cell) ? [at] : []));
  const below = lines.slice(top + 1).filter(({ cells }) => cells.some(isNumber));
  const isLevels = ({ cells }: Row): boolean => positions.every((at) => cells[at]?.value < 0);
  if (below.length === 0 || below.length > MOST_TRACES || !below.every(isLevels)) return undefined;
  const column = (at: number): Row => {
    const cells = [lines[top], ...below].map((row) => row.cells[at]);
    const text = cells.map((cell) => `"${cell.text}"`).join(separator);
    return { line: lines[top].line, text, cells };
  };
  // The corner may name the unit of the levels, which would make the offsets look like levels.
  const corner = lines[top].cells[positions[0] - 1];
  if (corner && /dB/i.test(corner.text)) corner.text = 'Offset';
  const names = corner ? [column(positions[0] - 1)] : [];
  return { notes: [...lines.slice(0, top), ...names], rows: positions.map(column) };
}
