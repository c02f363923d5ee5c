/** A first-in, first-out queue of bytes whose contents can be looked at before they are dropped. */
export class ByteQueue {
  private bytes = new Uint8Array(4096);
  private start = 0;
  length = 0;

  push(data: Uint8Array): void {
    const needed = this.length + data.length;
    if (this.start + needed > this.bytes.length) {
      const held = this.peek(0, this.length);
      if (2 * needed > this.bytes.length) this.bytes = new Uint8Array(2 * needed);
      this.bytes.set(held);
      this.start = 0;
    }
    this.bytes.set(data, this.start + this.length);
    this.length = needed;
  }

  /** Valid until the next `push`. */
  peek(offset: number, length: number): Uint8Array {
    return this.bytes.subarray(this.start + offset, this.start + offset + length);
  }

  drop(length: number): void {
    this.start += length;
    this.length -= length;
  }
}
