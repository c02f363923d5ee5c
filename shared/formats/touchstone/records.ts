// How the numbers fall into records: a frequency at the start of a line, then its matrix.
import { inputError, type ChipbenchError } from '../../errors';
import { count } from '../../text/phrases';
import { cutShortError, lineError } from './faults';
import type { Header } from './header';
import { MOST_PORTS } from './limits';
import type { NumberBlock } from './numbers';

const NOISE_COLUMNS = 5;
/** Enough to tell a port count. */
const TRIAL_RECORDS = 8;
const MOST_OUT_OF_ORDER = 0.1;

interface Walk {
  /** Whole records, before any fault. */
  points: number;
  /** The line of the block on which the walk stopped. */
  line: number;
  fault?: 'cut' | 'miscount' | 'order';
}

export function recordLength(ports: number, matrix: Header['matrix']): number {
  return 1 + (matrix === 'full' ? 2 * ports * ports : ports * (ports + 1));
}

function walk(block: NumberBlock, length: number, mayHaveNoise: boolean, most = Infinity): Walk {
  const { values } = block;
  let [points, line] = [0, 0];
  for (; line < block.lineCount && points < most; points++) {
    const start = points * length;
    const rises = points === 0 ? values[0] >= 0 : values[start] > values[start - length];
    const isNoise =
      block.countOn(line) === NOISE_COLUMNS &&
      (!rises || block.countOn(line + 1) === NOISE_COLUMNS);
    if (mayHaveNoise && points > 0 && isNoise) break;
    if (start + length > block.length) {
      return { points, line, fault: lacksNumbers(block, line, length) ? 'miscount' : 'cut' };
    }
    let next = line + 1;
    while (block.startOf(next) < start + length) next++;
    if (block.startOf(next) > start + length) return { points, line, fault: 'miscount' };
    if (!rises) return { points, line, fault: 'order' };
    line = next;
  }
  return { points, line };
}

/** Whether a line of the last record, before the end, is shorter than its like in the first. */
function lacksNumbers(block: NumberBlock, first: number, length: number): boolean {
  for (let line = first; line < block.lineCount - 1; line++) {
    const like = line - first;
    if (block.startOf(like) < length && block.countOn(line) < block.countOn(like)) return true;
  }
  return false;
}

/** Version 1 does not state its port count, and files get renamed, so the data has the say. */
export function inferPorts(block: NumberBlock, named: number | undefined): number {
  const attempt = (ports: number, most: number): Walk =>
    walk(block, recordLength(ports, 'full'), ports === 2, most);
  // Only the line with the frequency has an odd count, unless a pair of numbers was split.
  let line = 1;
  while (line < block.lineCount && block.countOn(line) % 2 === 0) line++;
  const root = Math.sqrt((block.startOf(line) - 1) / 2);
  const counted = Number.isInteger(root) && root >= 1 && root <= MOST_PORTS ? root : undefined;
  // The start of a larger record can pass for the whole of a smaller one.
  if (named && line === block.lineCount && block.length < recordLength(named, 'full')) return named;

  const likely = [counted, named].filter((ports) => ports !== undefined);
  const fitting =
    likely.find((ports) => !attempt(ports, TRIAL_RECORDS).fault) ??
    likely.find((ports) => nearlyFits(block, recordLength(ports, 'full')));
  if (fitting) return fitting;
  for (let ports = 1; ports <= MOST_PORTS; ports++) {
    const { points, fault } = attempt(ports, Infinity);
    if (points > 1 && !fault) return ports;
  }
  const fallback = named ?? counted;
  if (fallback) return fallback;
  throw inputError(
    'bad-touchstone',
    `The numbers from line ${block.numberOf(0)} fit no port count, so some are missing or the file is cut short; export it again.`,
  );
}

/** Whether every record starts a line, and only a few are out of order. */
function nearlyFits(block: NumberBlock, length: number): boolean {
  let falls = 0;
  for (let at = length; at < block.length; at += length) {
    if (block.startOf(block.lineHolding(at)) !== at) return false;
    if (block.values[at] <= block.values[at - length]) falls++;
  }
  return length <= block.length && falls <= (MOST_OUT_OF_ORDER * block.length) / length;
}

/** Counts the records, and returns the line of the block at which any noise data starts. */
export function checkRecords(
  block: NumberBlock,
  ports: number,
  header: Header,
): { points: number; noiseLine: number } {
  const length = recordLength(ports, header.matrix);
  const { points, line, fault } = walk(block, length, ports === 2);
  const lastLine = block.numberOf(block.lineCount - 1);
  const needs = `a frequency of a ${ports}-port file has ${length} numbers`;
  if (fault === 'cut') {
    const left = block.length - points * length;
    throw cutShortError(lastLine, `where the data stops after ${left}, but ${needs}`);
  }
  if (fault === 'miscount') {
    const cause = `has too few or too many numbers (${needs})`;
    throw lineError(block.numberOf(oddLineOut(block, line, length)), cause, 'export it again');
  }
  if (fault === 'order') throw orderError(block, line, length);
  if (header.points !== undefined && points !== header.points) {
    const evidence = `with ${points} of the ${header.points} in [Number of Frequencies]`;
    if (points < header.points) throw cutShortError(lastLine, evidence);
    const extra = block.numberOf(block.lineHolding(header.points * length));
    const cause = `goes past the ${header.points} in [Number of Frequencies]`;
    throw lineError(extra, cause, `make that ${points}, or remove the extra data`);
  }
  return { points, noiseLine: line };
}

/** The line of a faulty record that is not laid out as in the first record. */
function oddLineOut(block: NumberBlock, first: number, length: number): number {
  for (let like = 0; block.startOf(like) < length && first + like < block.lineCount; like++) {
    if (block.countOn(first + like) !== block.countOn(like)) return first + like;
  }
  return first;
}

function orderError(block: NumberBlock, line: number, length: number): ChipbenchError {
  const start = block.startOf(line);
  const [frequency, previous] = [block.values[start], block.values[start - length]];
  if (line === 0) return lineError(block.numberOf(0), 'has a negative frequency', 'remove it');
  return lineError(
    block.numberOf(line),
    `has the frequency ${frequency} after ${previous}, which is out of order`,
    'list each frequency once, in rising order',
  );
}

/** Noise parameters are checked and counted, but not kept. */
export function countNoise(block: NumberBlock, firstLine: number): number {
  for (let line = firstLine; line < block.lineCount; line++) {
    if (block.countOn(line) === NOISE_COLUMNS) continue;
    if (line === block.lineCount - 1 && block.countOn(line) < NOISE_COLUMNS) {
      throw cutShortError(block.numberOf(line), 'in the middle of its noise data');
    }
    const cause = `has ${count(block.countOn(line), 'number')}, but noise data has 5 to a line`;
    throw lineError(block.numberOf(line), cause, 'export the file again');
  }
  return block.lineCount - firstLine;
}
