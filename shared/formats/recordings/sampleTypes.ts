// Numbers as binary files store them.

export const SAMPLE_BYTES = {
  int8: 1,
  uint8: 1,
  int16: 2,
  uint16: 2,
  int24: 3,
  int32: 4,
  uint32: 4,
  int64: 8,
  uint64: 8,
  float16: 2,
  float32: 4,
  float64: 8,
};

export type SampleType = keyof typeof SAMPLE_BYTES;

export interface Encoding {
  type: SampleType;
  bigEndian?: boolean;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** For the tags and names in binary headers. */
export function latinText(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

type Getter = (view: DataView, at: number, little: boolean) => number;

const GETTERS: Record<SampleType, Getter> = {
  int8: (view, at) => view.getInt8(at),
  uint8: (view, at) => view.getUint8(at),
  int16: (view, at, little) => view.getInt16(at, little),
  uint16: (view, at, little) => view.getUint16(at, little),
  int24: (view, at, little) =>
    (view.getInt8(little ? at + 2 : at) << 16) | view.getUint16(little ? at : at + 1, little),
  int32: (view, at, little) => view.getInt32(at, little),
  uint32: (view, at, little) => view.getUint32(at, little),
  int64: (view, at, little) => Number(view.getBigInt64(at, little)),
  uint64: (view, at, little) => Number(view.getBigUint64(at, little)),
  float16: (view, at, little) => fromHalf(view.getUint16(at, little)),
  float32: (view, at, little) => view.getFloat32(at, little),
  float64: (view, at, little) => view.getFloat64(at, little),
};

/** IEEE 754 binary16. */
function fromHalf(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

/** Fills `target` with every `stride`th number, from the one at index `first`. */
export function decodeSamples(
  bytes: Uint8Array,
  { type, bigEndian }: Encoding,
  target: Float64Array,
  first = 0,
  stride = 1,
): Float64Array {
  const [view, get, size, little] = [viewOf(bytes), GETTERS[type], SAMPLE_BYTES[type], !bigEndian];
  for (let index = 0, at = first * size; index < target.length; index++, at += stride * size) {
    target[index] = get(view, at, little);
  }
  return target;
}
