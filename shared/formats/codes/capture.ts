// A converter's output in a file, read in pieces as often as needed.
import { inputError } from '../../errors';
import { indices } from '../../math/arrays';
import { count } from '../../text/phrases';
import { parseIndexList } from '../../text/ranges';
import type { StoredRecording } from '../recordings/stored';

export const PIECE_VALUES = 2 ** 16;

/** Counted in values, from 0. */
export interface Stretch {
  first: number;
  end: number;
}

export interface Capture {
  /** From 1. */
  columns: number[];
  rateHz?: number;
  /** The file says so. */
  isVolts: boolean;
  /** Its title says that a virtual board made it. */
  isSimulated?: boolean;
  /** The chosen columns, row by row. A piece is the reader's own until the next is asked for. */
  pieces(onProgress?: (fraction: number) => void, wanted?: Stretch): Generator<Float64Array>;
  /** Complete once the pieces have been read. */
  warnings: Set<string>;
  /** The first line of the `wanted` stretch at which the index or the time does not step evenly. */
  unevenLine?: number;
}

/** From 0. By default the first that is no index or time. */
export function chooseColumns(
  typed: string | undefined,
  columnCount: number,
  firstSignal: number,
  warnings: Set<string>,
): number[] {
  if (typed?.trim()) {
    const listed = parseIndexList(typed, { noun: 'column', first: 1, last: columnCount });
    if (listed.length > 0) return [...new Set(listed)].map((column) => column - 1);
  }
  if (columnCount > firstSignal + 1) {
    warnings.add(
      `Of ${count(columnCount, 'column')}, only column ${firstSignal + 1} was read; choose others with --columns.`,
    );
  }
  return [firstSignal];
}

/** The column of a sample's number or time rises in every row. */
export function isClock(values: Float64Array): boolean {
  return values.length > 2 && values.every((value, row) => row === 0 || value > values[row - 1]);
}

/** The numbers as stored, whatever scale the format gives them. */
export function captureOfStored(
  stored: StoredRecording,
  typedColumns: string | undefined,
): Capture {
  const { samples, channels, rateHz } = stored;
  const warnings = new Set(stored.warnings);
  const start = new Float64Array(Math.min(samples.length, PIECE_VALUES));
  samples.fill([0], 0, [start]);
  const firstSignal = channels.length > 1 && isClock(start) ? 1 : 0;
  const chosen = chooseColumns(typedColumns, channels.length, firstSignal, warnings);
  return {
    columns: chosen.map((column) => column + 1),
    rateHz,
    isVolts: false,
    warnings,
    *pieces(onProgress) {
      const rows = Math.ceil(PIECE_VALUES / chosen.length);
      const buffers = indices(chosen.length).map(() => new Float64Array(rows));
      const piece = new Float64Array(rows * chosen.length);
      for (let first = 0; first < samples.length; first += rows) {
        const length = Math.min(rows, samples.length - first);
        const parts = buffers.map((buffer) => buffer.subarray(0, length));
        samples.fill(chosen, first, parts);
        const broken = samples.mayBeMissing ? firstBroken(parts) : undefined;
        if (broken !== undefined) {
          throw inputError(
            'bad-sample',
            `Sample ${first + broken + 1} is NaN or infinite; save a record without gaps.`,
          );
        }
        onProgress?.(first / samples.length);
        yield parts.length === 1 ? parts[0] : interleave(parts, piece);
      }
    },
  };
}

function firstBroken(parts: Float64Array[]): number | undefined {
  return parts
    .map((part) => part.findIndex((value) => !Number.isFinite(value)))
    .find((at) => at >= 0);
}

function interleave(parts: Float64Array[], piece: Float64Array): Float64Array {
  parts.forEach((part, column) => {
    for (let row = 0; row < part.length; row++) piece[row * parts.length + column] = part[row];
  });
  return piece.subarray(0, parts.length * parts[0].length);
}
