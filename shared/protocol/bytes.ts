/** Thrown when a payload is shorter than its type requires, or holds an unknown code. */
export class MalformedPayload extends Error {}

/** Reads little-endian integers in order. */
export class ByteReader {
  private offset = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  unsigned(byteCount: number): number {
    const start = this.skip(byteCount);
    let value = 0;
    for (let index = start + byteCount - 1; index >= start; index--) {
      value = value * 256 + this.bytes[index];
    }
    return value;
  }

  take(byteCount = this.remaining): Uint8Array {
    const start = this.skip(byteCount);
    return this.bytes.subarray(start, start + byteCount);
  }

  private skip(byteCount: number): number {
    if (byteCount > this.remaining) throw new MalformedPayload('The payload ends early.');
    this.offset += byteCount;
    return this.offset - byteCount;
  }
}

/** The low `byteCount` bytes of a value, least significant first. */
export function littleEndian(value: number, byteCount: 1 | 2 | 4): Uint8Array {
  const bytes = new Uint8Array(byteCount);
  for (let index = 0; index < byteCount; index++) bytes[index] = value >>> (8 * index);
  return bytes;
}

/** The count nearest to `near` whose low 32 bits are `wrapped`. */
export function unwrapCounter(wrapped: number, near: number): number {
  return near + ((wrapped - near) | 0);
}
