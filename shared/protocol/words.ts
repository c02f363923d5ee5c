/**
 * Regroups a bit string, most significant bit first, from words of one width into words of
 * another (each at most 16 bits). Zeros pad the last word; what does not fit in `target` is left.
 */
export function regroupBits(
  source: ArrayLike<number>,
  sourceBits: number,
  target: Uint8Array | Uint16Array | Int16Array,
  targetBits: number,
): void {
  const sourceMask = (1 << sourceBits) - 1;
  const targetMask = (1 << targetBits) - 1;
  let held = 0;
  let heldBits = 0;
  let read = 0;
  for (let written = 0; written < target.length; written++) {
    while (heldBits < targetBits) {
      held = (held << sourceBits) | (read < source.length ? source[read++] & sourceMask : 0);
      heldBits += sourceBits;
    }
    heldBits -= targetBits;
    target[written] = (held >>> heldBits) & targetMask;
  }
}

export function packWords(words: ArrayLike<number>, wordBits: number): Uint8Array {
  const bytes = new Uint8Array(Math.ceil((words.length * wordBits) / 8));
  regroupBits(words, wordBits, bytes, 8);
  return bytes;
}

/** Reads the low `bits` of a word as two's complement. */
export function signExtend(word: number, bits: number): number {
  return (word << (32 - bits)) >> (32 - bits);
}
