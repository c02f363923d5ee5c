// Text with one sample of every channel on each line.
import { inputError } from '../../../errors';
import { count, quote } from '../../../text/phrases';
import type { Annotation, ByteSource } from '../../recording';
import { isRemark, splitCells, type TextLine } from '../../table/cells';
import type { Samples } from '../grid';
import type { Scratch } from '../reader';
import { Clock, parseTime } from './clock';
import { linesOf } from './lines';
import type { Survey } from './survey';
import { notANumber, parseValue, ValueStore } from './values';

const BLANK = /^[\s,;|"\p{Cc}]*$/u;
/** `Number` reads such a line's cells as `parseValue` does, and several times as fast. */
const PLAIN = /^[\d.,;|\teE+-]*$/;
const MOST_CLOSING_LINES = 20;
const MOST_MARKS = 100_000;

export interface ChannelColumns {
  samples: Samples;
  clock: Clock | undefined;
  /** Which of the survey's signals hold words. */
  wordy: Set<number>;
  /** Those words, where they change, by their place in samples. */
  marks: (Pick<Annotation, 'text'> & { place: number })[];
  warnings: string[];
}

export function readChannelColumns(
  source: ByteSource,
  scratch: Scratch,
  survey: Survey,
): ChannelColumns {
  const rows = new RowReader(survey, new ValueStore(scratch));
  const warnings: string[] = [];
  let closing: (TextLine & { lines: number }) | undefined;
  let [emptyRows, blankLine] = [0, 0];

  for (const { line, text, isWhole } of linesOf(source, survey.separator)) {
    if (!isWhole)
      throw inputError('bad-table', `Line ${line} is too long to be a row; check the file.`);
    if (line < survey.firstLine) continue;
    if (BLANK.test(text)) {
      // With no times, a row of empty cells is how a missing sample is written.
      if (/[,;|"]/.test(text) && !survey.time && !survey.index) emptyRows++;
      else blankLine ||= line;
      continue;
    }
    const isPlain = survey.decimalMark === '.' && survey.separator !== ' ' && PLAIN.test(text);
    const cells = isPlain ? text.split(survey.separator) : splitCells(text, survey.separator);
    if (!isPlain && line > survey.firstLine && rows.isRemark(cells)) {
      closing ??= { line, text, lines: 0 };
      if (++closing.lines <= MOST_CLOSING_LINES) continue;
    }
    if (closing) {
      throw inputError(
        'bad-table',
        `Line ${closing.line}, ${quote(closing.text)}, is no row of numbers; remove it, or save each recording in a file of its own.`,
      );
    }
    if (blankLine > 0 && survey.fewestCells === 1 && warnings.length === 0) {
      warnings.push(
        `Line ${blankLine} is empty and was skipped; check that no value is missing there.`,
      );
    }
    for (; emptyRows > 0; emptyRows--) rows.add([], line, false);
    rows.checkWidth(cells, { line, text });
    rows.add(cells, line, isPlain);
  }
  if (closing) {
    warnings.push(
      `The numbers end before line ${closing.line}, ${quote(closing.text)}; the rest was not read.`,
    );
  }
  if (rows.indexJumpLine) {
    warnings.push(
      `The sample numbers jump at line ${rows.indexJumpLine}, but the rows are taken as evenly spaced.`,
    );
  }
  const { clock, wordy, marks } = rows;
  return { samples: rows.store.finish(survey.signals.length, true), clock, wordy, marks, warnings };
}

class RowReader {
  readonly clock: Clock | undefined;
  readonly wordy = new Set<number>();
  readonly marks: ChannelColumns['marks'] = [];
  indexJumpLine: number | undefined;
  private readonly positions: number[];
  private readonly firstPosition: number;
  private readonly endPosition: number;
  private readonly hasNumbers: boolean[];
  private readonly words: string[];
  private lastIndex: number | undefined;
  private row = -1;

  constructor(
    private readonly survey: Survey,
    readonly store: ValueStore,
  ) {
    const { time, index, signals, fewestCells } = survey;
    this.clock = time?.step ? new Clock(time.step) : undefined;
    this.positions = signals.map(({ position }) => position);
    const all = [...this.positions, ...[time, index].flatMap((column) => column?.position ?? [])];
    this.firstPosition = Math.min(...all);
    this.endPosition = Math.max(fewestCells, Math.max(...all) + 1);
    this.hasNumbers = signals.map(() => survey.isNumeric ?? false);
    this.words = signals.map(() => '');
  }

  /** A line of words, such as "End of data" or a row of totals. */
  isRemark(cells: string[]): boolean {
    const first = cells[this.firstPosition] || cells[0];
    // A spreadsheet's error, such as #DIV/0!, is a damaged value.
    const isWords = isRemark(first) || /^(?:#(?![A-Z/0]+[!?])|[%*`]|[-=]{3}|\/\/)/.test(first);
    const isValue = parseValue(cells[this.firstPosition] || first, this.survey.decimalMark);
    return isWords && isValue === undefined;
  }

  checkWidth(cells: string[], { line, text }: TextLine): void {
    const { separator, fewestCells } = this.survey;
    const isShort =
      cells.length < fewestCells &&
      (separator === ' ' || text.split(separator).length < fewestCells);
    const isLong =
      cells.length > this.endPosition &&
      cells.slice(this.endPosition).some((cell) => cell && !isRemark(cell));
    if (!isShort && !isLong) return;
    throw inputError(
      'bad-table',
      `Line ${line} has ${count(cells.length, 'cell')}, where the other rows have ${fewestCells}; correct it, or save the file again.`,
    );
  }

  add(cells: string[], line: number, isPlain: boolean): void {
    const { time, index, decimalMark } = this.survey;
    this.row++;
    if (time && this.clock) {
      const value = parseTime(cells[time.position] ?? '', decimalMark);
      if (Number.isNaN(value)) throw notANumber(line, time.position, cells[time.position] ?? '');
      this.clock.add(value, line);
    } else if (index) {
      const value = parseTime(cells[index.position] ?? '', decimalMark);
      if (this.lastIndex !== undefined && value !== this.lastIndex + 1) this.indexJumpLine ??= line;
      this.lastIndex = value;
    }
    for (let signal = 0; signal < this.positions.length; signal++) {
      const cell = cells[this.positions[signal]] ?? '';
      const quick = isPlain && cell ? Number(cell) : NaN;
      const value = Number.isFinite(quick) ? quick : parseValue(cell.trim(), decimalMark);
      if (value === undefined && (this.hasNumbers[signal] || /^[+-]?\.?\d|^#/.test(cell))) {
        throw notANumber(line, this.positions[signal], cell);
      }
      const isWordy = value === undefined || this.wordy.has(signal);
      if (isWordy) this.mark(signal, cell, line);
      else this.hasNumbers[signal] ||= !Number.isNaN(value);
      this.store.push(isWordy ? 0 : value);
    }
  }

  private mark(signal: number, text: string, line: number): void {
    this.wordy.add(signal);
    if (text === this.words[signal]) return;
    // A column that goes on in numbers was a channel after all, and its words were faults.
    if (/^[+-]?\d*[.,]\d/.test(text)) {
      throw inputError(
        'bad-table',
        `Column ${this.positions[signal] + 1} has words, and numbers from line ${line}; leave missing values empty, or write NaN.`,
      );
    }
    this.words[signal] = text;
    if (!text || this.marks.length >= MOST_MARKS) return;
    this.marks.push({ place: this.clock?.place ?? this.row, text });
  }
}
