import { decodeNarrowText, decodeText } from '../../text/decode';
import { lineError } from './faults';
import { LONGEST_LINE_BYTES } from './limits';

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
const WINDOW_BYTES = 2 ** 18;

/** A file that is read piece by piece into the same memory, which is faster than taking it whole. */
export interface Source {
  size: number;
  /** Fills `target`, which does not reach past the end of the file. */
  readInto(target: Uint8Array, offset: number): void;
}

export function sourceOf(bytes: Uint8Array): Source {
  return {
    size: bytes.length,
    readInto: (target, offset) => target.set(bytes.subarray(offset, offset + target.length)),
  };
}

/** The same text in an encoding of which ASCII is a part. */
export function narrowed(source: Source): Source {
  const read = (length: number): Uint8Array => {
    const bytes = new Uint8Array(Math.min(length, source.size));
    source.readInto(bytes, 0);
    return bytes;
  };
  const start = read(2);
  const isWide = start[0] >= 0xfe || start.includes(0);
  return isWide ? sourceOf(new TextEncoder().encode(decodeText(read(Infinity)))) : source;
}

/** A place in a file, at the start of a line. Lines end with LF, CR LF or CR. */
export class Lines {
  /** Whole lines, of which the current one starts at `at`. */
  window: Uint8Array = new Uint8Array();
  at = 0;
  /** From 1. */
  number = 1;
  private memory = new Uint8Array();

  constructor(
    readonly source: Source,
    private windowOffset = 0,
  ) {
    this.refill();
  }

  /** In the file. */
  get offset(): number {
    return this.windowOffset + this.at;
  }

  get atEnd(): boolean {
    return this.offset >= this.source.size;
  }

  get hasLineEnding(): boolean {
    return this.endOfLine(this.at) < this.window.length;
  }

  /** With its comment. */
  text(): string {
    return decodeNarrowText(this.window.subarray(this.at, this.endOfLine(this.at)));
  }

  /** Moves to the next line. `from` is any place of this one in the window. */
  advance(from = this.at): void {
    const end = this.endOfLine(from);
    const isPair = this.window[end] === CARRIAGE_RETURN && this.window[end + 1] === LINE_FEED;
    this.at = end + (isPair ? 2 : 1);
    this.number++;
    if (this.at >= this.window.length && !this.atEnd) this.refill();
  }

  private endOfLine(from: number): number {
    const { window } = this;
    let end = from;
    while (end < window.length && window[end] !== LINE_FEED && window[end] !== CARRIAGE_RETURN)
      end++;
    return end;
  }

  private refill(): void {
    this.windowOffset += this.at;
    this.at = 0;
    const leftBytes = this.source.size - this.windowOffset;
    for (let size = WINDOW_BYTES; size <= LONGEST_LINE_BYTES; size *= 2) {
      const wanted = Math.min(size, leftBytes);
      if (this.memory.length < wanted) this.memory = new Uint8Array(wanted);
      this.window = this.memory.subarray(0, wanted);
      this.source.readInto(this.window, this.windowOffset);
      if (wanted === leftBytes) return;
      // A CR in the last place may be half of a CR LF.
      const lastEnding = this.window.findLastIndex(
        (byte, index) => byte === LINE_FEED || (byte === CARRIAGE_RETURN && index < wanted - 1),
      );
      this.window = this.window.subarray(0, lastEnding + 1);
      if (lastEnding >= 0) return;
    }
    throw lineError(this.number, 'is over 16 MiB long', 'check that this is a Touchstone file');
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
