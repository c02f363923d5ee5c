// LiteX's UARTBone, with 32-bit addresses and data. Everything is big-endian.

export const UARTBONE_BAUD = 115_200;
export const Command = { write: 1, read: 2, writeFixed: 3, readFixed: 4 } as const;
export const HEADER_BYTES = 6;
export const MOST_BURST_WORDS = 255;
/** The gateware abandons a command, and its reply, this long after the first byte. */
export const ABANDON_MS = 100;
/** "VIRT". Reading one address twice gives one value twice on a real board, and this on a virtual one. */
export const VIRTUAL_MARK = 0x56495254;

/** `address` counts bytes. */
export function encodeCommand(
  command: number,
  address: number,
  count: number,
  words: readonly number[] = [],
): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + 4 * words.length);
  bytes.set([command, count]);
  bytes.set(encodeWords([address / 4, ...words]), 2);
  return bytes;
}

export function encodeWords(words: readonly number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * words.length));
  words.forEach((word, at) => view.setUint32(4 * at, word));
  return new Uint8Array(view.buffer);
}

export function decodeWords(bytes: Uint8Array): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length >> 2 }, (_, at) => view.getUint32(4 * at));
}
