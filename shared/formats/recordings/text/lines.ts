// Text of any length, line by line.
import { inputError } from '../../../errors';
import { decodeNarrowText, wideEncoding } from '../../../text/decode';
import type { ByteSource } from '../../recording';
import type { TextLine } from '../../table/cells';

const PIECE_BYTES = 2 ** 18;
const LONGEST_PART = 2 ** 18;

export interface LinePart extends TextLine {
  /** False where the line goes on in the next part. */
  isWhole: boolean;
}

function* piecesOf(source: ByteSource): Generator<string> {
  const wide = wideEncoding(source.read(0, 2));
  const decoder = wide && new TextDecoder(wide);
  for (let at = 0; at < source.size;) {
    const bytes = source.read(at, PIECE_BYTES);
    if (bytes.length === 0) return;
    // A piece ends on ASCII, so that no character of UTF-8 is cut in two.
    const isLast = at + bytes.length >= source.size;
    const end = decoder || isLast ? bytes.length : bytes.findLastIndex((byte) => byte < 128) + 1;
    const piece = bytes.subarray(0, end || bytes.length);
    yield decoder ? decoder.decode(piece, { stream: true }) : decodeNarrowText(piece);
    at += piece.length;
  }
}

/** A very long line comes in parts, each cut at a `separator`, which is dropped. */
export function* linesOf(source: ByteSource, separator: string): Generator<LinePart> {
  let [line, pending] = [1, ''];
  for (const piece of piecesOf(source)) {
    // A carriage return may be the first half of a line's end.
    const text = pending + piece;
    const held = text.endsWith('\r\r') ? 2 : text.endsWith('\r') ? 1 : 0;
    const lines = text.slice(0, text.length - held).split(/\r{0,2}\n|\r/);
    pending = lines.pop()! + '\r'.repeat(held);
    for (const whole of lines) yield { line: line++, text: whole, isWhole: true };
    if (pending.length <= LONGEST_PART) continue;
    const cut = Math.max(...[...separator].map((mark) => pending.lastIndexOf(mark)));
    if (cut < 0) {
      throw inputError('bad-table', `Line ${line} is too long to be a row; check the file.`);
    }
    yield { line, text: pending.slice(0, cut), isWhole: false };
    pending = pending.slice(cut + 1);
  }
  yield { line, text: pending.replace(/\r+$/, ''), isWhole: true };
}
