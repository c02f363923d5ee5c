import { decodeNarrowText, decodeText } from '../../text/decode';
import { lineError } from './faults';
import { LONGEST_LINE_BYTES } from './limits';

export const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];

/** A place in a file's bytes, at the start of a line. Lines end with LF, CR LF or CR. */
export class Lines {
  /** In an encoding of which ASCII is a part. */
  readonly bytes: Uint8Array;
  offset = 0;
  /** Of the line at `offset`, from 1. */
  number = 1;

  constructor(bytes: Uint8Array) {
    const isWide = bytes[0] >= 0xfe || bytes.subarray(0, 2).includes(0);
    this.bytes = isWide ? new TextEncoder().encode(decodeText(bytes)) : bytes;
  }

  get atEnd(): boolean {
    return this.offset >= this.bytes.length;
  }

  /** Where the line that holds `offset` ends. */
  endOfLine(offset: number): number {
    const { bytes } = this;
    let end = offset;
    while (end < bytes.length && bytes[end] !== LINE_FEED && bytes[end] !== CARRIAGE_RETURN) end++;
    return end;
  }

  /** The line that starts at `offset`, with its comment. */
  text(offset = this.offset): string {
    const end = this.endOfLine(offset);
    if (end - offset > LONGEST_LINE_BYTES) {
      throw lineError(this.number, 'is over 16 MiB long', 'check that this is a Touchstone file');
    }
    return decodeNarrowText(this.bytes.subarray(offset, end));
  }

  /** Moves to the next line. `from` is any place in this one. */
  advance(from = this.offset): void {
    const end = this.endOfLine(from);
    const isPair = this.bytes[end] === CARRIAGE_RETURN && this.bytes[end + 1] === LINE_FEED;
    this.offset = end + (isPair ? 2 : 1);
    this.number++;
  }
}

/** A line without its comment, and without what word processors and spreadsheets add. */
export function contentOf(line: string): string {
  return line
    .split('!', 1)[0]
    .replaceAll('−', '-')
    .replace(/[\s\p{Cc}\p{Cf};"]+/gu, ' ')
    .trim();
}
