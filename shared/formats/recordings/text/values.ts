// Numbers in text, and where they are kept once read.
import { inputError, type ChipbenchError } from '../../../errors';
import { quote } from '../../../text/phrases';
import { parseCell, type Dialect } from '../../table/cells';
import { gridSamples, type Samples } from '../grid';
import type { Scratch } from '../reader';

const BUFFERED_VALUES = 2 ** 15;

/** What NumPy, pandas, R, MATLAB, C and spreadsheets write for no number. */
export const MISSING_WORD = /[+-]?(?:nan(?:\(ind\))?|inf(?:inity)?|∞)|n\/?a|null|none|#N\/A|#NUM!/i;
const MISSING_CELL = new RegExp(`^(?:${MISSING_WORD.source}|)$`, 'i');

/** NaN for a missing value; undefined for anything that is neither that nor a number. */
export function parseValue(cell: string, decimalMark: Dialect['decimalMark']): number | undefined {
  const value = parseCell(cell, decimalMark);
  return Number.isNaN(value) && !MISSING_CELL.test(cell) ? undefined : value;
}

export function notANumber(line: number, column: number, cell: string): ChipbenchError {
  return inputError(
    'bad-table',
    `Line ${line} has ${quote(cell)} in column ${column + 1}, where a number belongs; correct it, or save the file again.`,
  );
}

/** Parsed values as float64 in scratch space, from where they are read like any binary file. */
export class ValueStore {
  length = 0;
  private readonly buffer = new DataView(new ArrayBuffer(8 * BUFFERED_VALUES));
  private hasMissing = false;

  constructor(private readonly scratch: Scratch) {}

  push(value: number): void {
    this.hasMissing ||= Number.isNaN(value);
    this.buffer.setFloat64(8 * (this.length % BUFFERED_VALUES), value, true);
    if (++this.length % BUFFERED_VALUES === 0) this.flush(BUFFERED_VALUES);
  }

  finish(channelCount: number, interleaved: boolean): Samples {
    this.flush(this.length % BUFFERED_VALUES);
    const grid = { offsetBytes: 0, channelCount, length: this.length / channelCount, interleaved };
    const samples = gridSamples(this.scratch, { ...grid, type: 'float64' });
    return { ...samples, mayBeMissing: this.hasMissing };
  }

  private flush(values: number): void {
    this.scratch.append(new Uint8Array(this.buffer.buffer, 0, 8 * values));
  }
}
