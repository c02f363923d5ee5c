// Response messages of IEEE 488.2: a line, or a definite-length block.
import { ByteQueue } from '../link/byteQueue';

export const LONGEST_REPLY_BYTES = 2 ** 27;
const LINE_FEED = 0x0a;
/** `#`, one digit, and at most nine more. */
const LONGEST_HEADER_BYTES = 11;

export interface Reply {
  /** After a block, whatever stood between it and the end of the line. */
  text: string;
  block?: Uint8Array;
}

/** Cuts bytes into replies, however they were split on the way. */
export class ReplyReader {
  private readonly bytes = new ByteQueue();
  /** No line ends before this, so a long reply is searched only once. */
  private searchedBytes = 0;

  get heldBytes(): number {
    return this.bytes.length;
  }

  /** How far the block at the front has come. */
  get block(): { start: number; declaredBytes: number; receivedBytes: number } | undefined {
    const head = latin1(this.bytes.peek(0, Math.min(this.bytes.length, LONGEST_HEADER_BYTES)));
    const [, width, digits = ''] = /^#([1-9])(\d+)/.exec(head) ?? [];
    if (!(digits.length >= Number(width))) return undefined;
    const start = 2 + Number(width);
    const declaredBytes = Number(head.slice(2, start));
    return { start, declaredBytes, receivedBytes: this.bytes.length - start };
  }

  push(bytes: Uint8Array): void {
    this.bytes.push(bytes);
  }

  clear(): void {
    this.drop(this.bytes.length);
  }

  /** A block is read by its count, since it may hold line feeds. */
  nextReply(): Reply | undefined {
    const { block } = this;
    if (!block) return this.nextLine();
    const blockEnd = block.start + block.declaredBytes;
    const lineEnd = this.findLineEnd(blockEnd);
    if (lineEnd === undefined) return undefined;
    const payload = this.bytes.peek(block.start, block.declaredBytes).slice();
    return { text: this.takeText(blockEnd, lineEnd), block: payload };
  }

  /** Takes no notice of blocks, so it gets past one that was cut short. */
  nextLine(): Reply | undefined {
    const lineEnd = this.findLineEnd(0);
    return lineEnd === undefined ? undefined : { text: this.takeText(0, lineEnd) };
  }

  private findLineEnd(from: number): number | undefined {
    const { length } = this.bytes;
    const at = this.bytes.peek(0, length).indexOf(LINE_FEED, Math.max(from, this.searchedBytes));
    if (at >= 0) return at;
    this.searchedBytes = length;
    return undefined;
  }

  private takeText(from: number, lineEnd: number): string {
    const text = latin1(this.bytes.peek(from, lineEnd - from)).trim();
    this.drop(lineEnd + 1);
    return text;
  }

  private drop(length: number): void {
    this.bytes.drop(length);
    this.searchedBytes = 0;
  }
}

function latin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}
