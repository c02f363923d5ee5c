// Words of differing widths, up to 24 bits, in one string of bits with the highest first.

export class BitWriter {
  private readonly bytes: number[] = [];
  private held = 0;
  private heldBits = 0;

  write(word: number, bits: number): void {
    this.held = (this.held << bits) | (word & ((1 << bits) - 1));
    for (this.heldBits += bits; this.heldBits >= 8;) {
      this.bytes.push((this.held >>> (this.heldBits -= 8)) & 0xff);
    }
  }

  /** Zeros fill the last byte. */
  finish(): Uint8Array {
    if (this.heldBits > 0) this.write(0, 8 - this.heldBits);
    return Uint8Array.from(this.bytes);
  }
}

export class BitReader {
  private position = 0;
  private held = 0;
  private heldBits = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** Past the end there are zeros. */
  read(bits: number): number {
    for (; this.heldBits < bits; this.heldBits += 8) {
      this.held = (this.held << 8) | (this.bytes[this.position++] ?? 0);
    }
    return (this.held >>> (this.heldBits -= bits)) & ((1 << bits) - 1);
  }

  /** Exactly the bytes that there are have been used. */
  get isAtEnd(): boolean {
    return this.position === this.bytes.length;
  }
}
