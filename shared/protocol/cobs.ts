// Cheshire and Baker, "Consistent Overhead Byte Stuffing". Written here because the stream needs
// a decoder that refuses malformed input, which the npm package does not.

const FULL_BLOCK = 0xff;

export function longestCobsLength(dataBytes: number): number {
  return dataBytes + Math.floor(dataBytes / (FULL_BLOCK - 1)) + 1;
}

/** Returns bytes with no zero among them. */
export function cobsEncode(data: Uint8Array): Uint8Array {
  const encoded = new Uint8Array(longestCobsLength(data.length));
  let codeAt = 0;
  let length = 1;
  for (let index = 0; index < data.length; index++) {
    const byte = data[index];
    if (byte !== 0) encoded[length++] = byte;
    const blockIsFull = length - codeAt === FULL_BLOCK && index < data.length - 1;
    if (byte === 0 || blockIsFull) {
      encoded[codeAt] = length - codeAt;
      codeAt = length++;
    }
  }
  encoded[codeAt] = length - codeAt;
  return encoded.subarray(0, length);
}

/** Returns undefined where a block runs past the end. */
export function cobsDecode(encoded: Uint8Array): Uint8Array | undefined {
  const data = new Uint8Array(encoded.length);
  let length = 0;
  for (let index = 0; index < encoded.length;) {
    const code = encoded[index];
    const end = index + code;
    if (code === 0 || end > encoded.length) return undefined;
    for (index++; index < end; index++) data[length++] = encoded[index];
    if (code !== FULL_BLOCK && end < encoded.length) data[length++] = 0;
  }
  return data.subarray(0, length);
}
