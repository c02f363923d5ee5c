// Text with a whole channel on each line.
import { inputError } from '../../../errors';
import { count } from '../../../text/phrases';
import type { ByteSource } from '../../recording';
import { isRemark, type Dialect } from '../../table/cells';
import type { Samples } from '../grid';
import type { Scratch } from '../reader';
import { checkChannelCount } from '../stored';
import { linesOf } from './lines';
import { notANumber, parseValue, ValueStore } from './values';

interface RowOptions extends Dialect {
  skippedLines?: number;
  /** Without it, a first cell that is a word names the channel. */
  skippedCells?: number;
}

export function readChannelRows(
  source: ByteSource,
  scratch: Scratch,
  { separator, decimalMark, skippedLines = 0, skippedCells }: RowOptions,
): { names: string[]; samples: Samples } {
  const store = new ValueStore(scratch);
  const names: string[] = [];
  let [column, name, rowStart, length] = [0, '', 0, 0];
  for (const { line, text, isWhole } of linesOf(source, separator === ' ' ? ' \t' : separator)) {
    if (line <= skippedLines || (column === 0 && /^[\s,;|]*$|^[#%]/.test(text))) continue;
    const cells = separator === ' ' ? (text.match(/\S+/g) ?? []) : text.split(separator);
    for (const written of cells) {
      const cell = written.trim().replace(/^"(.*)"$/, '$1');
      const value = parseValue(cell, decimalMark);
      if (column < (skippedCells ?? (value === undefined && isRemark(cell) ? 1 : 0))) name = cell;
      else if (value === undefined) throw notANumber(line, column, cell);
      else store.push(value);
      column++;
    }
    if (!isWhole) continue;
    length ||= store.length;
    if (store.length - rowStart !== length) {
      throw inputError(
        'bad-table',
        `Line ${line} has ${count(store.length - rowStart, 'value')}, and the first channel ${length}; save channels of one length.`,
      );
    }
    // A line of one word, above the numbers, is a title.
    if (length > 0) checkChannelCount(names.push(name));
    [column, name, rowStart] = [0, '', store.length];
  }
  checkChannelCount(names.length);
  return { names, samples: store.finish(names.length, false) };
}
