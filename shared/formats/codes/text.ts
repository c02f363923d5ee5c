// Codes or volts in text of any length. The table reader takes the first lines, and the rest follow them.
import { inputError, type ChipbenchError } from '../../errors';
import { quote } from '../../text/phrases';
import type { ByteSource } from '../recording';
import { linesOf, type LinePart } from '../recordings/text/lines';
import { isRemark, parseCell, splitCells } from '../table/cells';
import { findLayout, type Layout } from '../table/layout';
import { parseTable, type Column, type Table } from '../table/table';
import { chooseColumns, isClock, PIECE_VALUES, type Capture } from './capture';
import { inDecimal, radixOf, type Radix } from './radix';

const HEAD_LINES = 4096;
const HEAD_CHARACTERS = 2 ** 19;
const MOST_CLOSING_LINES = 20;
/** A lone line with so many values is the record itself, as MATLAB writes a row vector. */
const FEWEST_IN_ROW_VECTOR = 64;
const SEPARATORS = ',;\t ';
const BLANK = /^[\s,;|"\p{Cc}]*$/u;
const WHOLE_NUMBER = /^\s*-?\d+\s*$/;
const CLOCK_NAME = /^(?:t|time.*|x(?:_value)?|n|#|index|idx|samples?(?: ?(?:no\.?|number|#))?)$/i;

export function captureOfText(
  source: ByteSource,
  typedColumns: string | undefined,
  statedRadix: Radix | undefined,
): Capture {
  const isRowVector = holdsOneRow(source);
  const lines = (): Iterable<LinePart> =>
    isRowVector ? cellsAsLines(source) : linesOf(source, SEPARATORS);
  const head = headOf(lines());
  const radix = statedRadix ?? radixOf(head);
  // A heading may happen to be a hexadecimal number.
  const isHeading = (text: string, at: number): boolean =>
    at === 0 && /\b(?:adc|dac)\b/i.test(text);
  const text = head
    .map((line, at) => (isHeading(line, at) ? line : inDecimal(line, radix)))
    .join('\n');
  const table = parseTable(text);
  const layout = findLayout(text)!;
  const { columns } = table;
  const warnings = new Set(table.warnings);
  const isNamedClock = ({ name, unit }: Column): boolean => unit === 's' || CLOCK_NAME.test(name);
  const firstSignal = columns.findIndex(
    (column, at) => at === columns.length - 1 || !(isNamedClock(column) || isClock(column.values)),
  );
  const chosen = chooseColumns(typedColumns, columns.length, firstSignal, warnings);
  const isVolts = chosen.every((column) => columns[column].unit === 'V');
  const scales = chosen.map((column) => (isVolts ? columns[column].scale : 1));
  const clockAt =
    firstSignal > 0 ? 0 : columns.findIndex((column, at) => at > 0 && isNamedClock(column));
  const hasClock = clockAt >= 0 && radix === 'decimal' && isClock(columns[clockAt].values);
  const clockStep = hasClock ? meanStep(columns[clockAt].values) : NaN;
  const rowRateHz = rateOf(table, text);

  const capture: Capture = {
    columns: chosen.map((column) => column + 1),
    rateHz: chosen.length === 1 ? rowRateHz : undefined,
    isVolts,
    isSimulated: head[0].startsWith('# Simulated codes'),
    warnings,
    *pieces(onProgress, wanted) {
      const piece = new Float64Array(PIECE_VALUES + chosen.length);
      let [filled, characters, closingLines, lastTime] = [0, 0, 0, NaN];
      let position = 0;
      let closing: LinePart | undefined;
      for (const line of lines()) {
        characters += line.text.length + 1;
        if (line.line < table.lines[0]) continue;
        const row = line.isWhole ? rowOf(line.text, layout, radix) : undefined;
        if (!row) {
          if (BLANK.test(line.text)) continue;
          closing ??= line;
          if (!isClosingRemark(line.text) || ++closingLines > MOST_CLOSING_LINES)
            throw damaged(closing);
          continue;
        }
        if (closing) throw damaged(closing);
        const isWanted = wanted && position > wanted.first && position < wanted.end;
        position += chosen.length;
        if (isWanted && Math.abs(row[clockAt] - lastTime - clockStep) > 0.6 * clockStep)
          capture.unevenLine ??= line.line;
        lastTime = row[clockAt];
        for (let at = 0; at < chosen.length; at++) piece[filled++] = row[chosen[at]] * scales[at];
        if (filled < PIECE_VALUES) continue;
        onProgress?.(Math.min(1, characters / source.size));
        yield piece.subarray(0, filled);
        filled = 0;
      }
      if (closing) {
        warnings.add(
          `The numbers end before line ${closing.line}, ${quote(closing.text)}; the rest was not read.`,
        );
      }
      yield piece.subarray(0, filled);
    },
  };
  return capture;
}

function headOf(lines: Iterable<LinePart>): string[] {
  const head: string[] = [];
  let characters = 0;
  for (const { text } of lines) {
    characters += text.length;
    if (head.push(text) === HEAD_LINES || characters > HEAD_CHARACTERS) break;
  }
  return head;
}

function holdsOneRow(source: ByteSource): boolean {
  let row: LinePart | undefined;
  for (const part of linesOf(source, SEPARATORS)) {
    if (BLANK.test(part.text)) continue;
    if (row) return false;
    if (!part.isWhole) return true;
    row = part;
  }
  return (row?.text.split(/[\s,;]+/).length ?? 0) >= FEWEST_IN_ROW_VECTOR;
}

function* cellsAsLines(source: ByteSource): Generator<LinePart> {
  let [line, separator] = [1, ''];
  for (const { text } of linesOf(
    source,
    /[;\t]/.test(headOf(linesOf(source, SEPARATORS)).join('')) ? ';\t' : ', ',
  )) {
    separator ||= /[;\t]/.test(text) ? '[;\\t]' : '[,\\s]+';
    for (const cell of text.replace(/[[\]]/g, '').split(new RegExp(separator)))
      if (cell.trim()) yield { line: line++, text: cell, isWhole: true };
  }
}

function rowOf(
  text: string,
  { separator, decimalMark, positions }: Layout,
  radix: Radix,
): number[] | undefined {
  if (radix === 'decimal' && positions.length === 1 && WHOLE_NUMBER.test(text))
    return [Number(text)];
  const cells = splitCells(inDecimal(text, radix), separator);
  const row = positions.map((position) => parseCell(cells[position] ?? '', decimalMark));
  const isLonger = cells
    .slice(positions[positions.length - 1] + 1)
    .some((cell) => cell && !isRemark(cell));
  return isLonger || row.some(Number.isNaN) ? undefined : row;
}

/** Words or a rule, as opposed to a number that went wrong or hexadecimal among decimals. */
function isClosingRemark(text: string): boolean {
  const words = text.replace(/^[\s"#%*/`=-]+/, '');
  return words === '' || (isRemark(words) && !/^[\da-f]+\W*$/i.test(words));
}

function damaged({ line, text }: LinePart): ChipbenchError {
  return inputError(
    'bad-table',
    `Line ${line}, ${quote(text.trim())}, is no row of numbers like those above it; correct it, or state --radix if the codes are not decimal.`,
  );
}

function meanStep(values: Float64Array): number {
  return (values[values.length - 1] - values[0]) / (values.length - 1);
}

/** From a column of time, or LabVIEW's Delta_X where it has the digits for it. */
function rateOf({ columns }: Table, head: string): number | undefined {
  const time = columns.find(
    ({ name, unit, values }) =>
      unit === 's' || (/^(?:t$|time|x_value)/i.test(name) && !values.every(Number.isInteger)),
  );
  if (time && isClock(time.values))
    return Number((1 / (meanStep(time.values) * time.scale)).toPrecision(9));
  const [, delta = ''] = /^Delta_X[\t,]([\d.]+(?:,\d+)?(?:e[+-]?\d+)?)/im.exec(head) ?? [];
  const intervalS = parseCell(delta.replace(',', '.'), '.');
  return /[1-9][.,]?\d{3}/.test(delta) && intervalS > 0 && intervalS !== 1
    ? 1 / intervalS
    : undefined;
}
