// NumPy's .npy, versions 1 to 3, as numpy.lib.format describes it.
import { inputError } from '../../errors';
import { quote } from '../../text/phrases';
import { channelsOfArray } from './array';
import { CHANNEL_PLACES } from './facts';
import { readExactly } from './grid';
import { ASKS_UNIT, type RecordingFormat } from './reader';
import { latinText, SAMPLE_BYTES, viewOf, type SampleType } from './sampleTypes';

const MAGIC = [0x93, ...new TextEncoder().encode('NUMPY')];
const LONGEST_HEADER_BYTES = 2 ** 16;
const KINDS: Partial<Record<string, string>> = { i: 'int', u: 'uint', b: 'uint', f: 'float' };

export function looksLikeNpy(start: Uint8Array): boolean {
  return MAGIC.every((byte, at) => start[at] === byte);
}

export const npy: RecordingFormat = {
  facts: ['channelsIn'],
  asks: () => ({ sampleRate: [], channelsIn: CHANNEL_PLACES, ...ASKS_UNIT }),
  read({ source, facts }) {
    const start = viewOf(readExactly(source, 0, 12));
    const [at, headerBytes] =
      start.getUint8(6) === 1 ? [10, start.getUint16(8, true)] : [12, start.getUint32(8, true)];
    const header = latinText(readExactly(source, at, Math.min(headerBytes, LONGEST_HEADER_BYTES)));
    const dtype = /['"]descr['"]\s*:\s*(?:['"]([^'"]*)|\[)/.exec(header);
    const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(header)?.[1];
    const sides = /['"]shape['"]\s*:\s*\(([\d\s,L]*)\)/.exec(header)?.[1];
    if (!dtype || !order || sides === undefined) {
      throw inputError('damaged-file', 'its NumPy header is damaged; save or copy it again.');
    }
    const [, byteOrder, kind, size] = /^([<>|=]?)([a-z])(\d+)$/.exec(dtype[1] ?? '') ?? [];
    const type = `${KINDS[kind]}${8 * Number(size)}` as SampleType;
    if (!(type in SAMPLE_BYTES)) {
      throw inputError(
        'unsupported-format',
        `its dtype is ${dtype[1] ? quote(dtype[1]) : 'structured'}; save a plain array of real numbers, as array.astype(float) gives.`,
      );
    }
    const shape = (sides.match(/\d+/g) ?? []).map(Number);
    const offsetBytes = at + headerBytes;
    const bytes = shape.reduce((product, side) => product * side, SAMPLE_BYTES[type]);
    if (offsetBytes + bytes > source.size) {
      throw inputError(
        'cut-file',
        `the file is cut short of its ${shape.join(' × ')} values; copy it again.`,
      );
    }
    const array = { type, bigEndian: byteOrder === '>', offsetBytes, shape };
    return {
      format: 'NumPy',
      ...channelsOfArray(source, { ...array, columnMajor: order === 'True' }, facts),
    };
  },
};

/** For little-endian float64 in C order, padded to 64 bytes as NumPy pads it. */
export function encodeNpyHeader(rows: number, columns: number): Uint8Array {
  const fields = `{'descr': '<f8', 'fortran_order': False, 'shape': (${rows}, ${columns}), }`;
  const text = `${fields.padEnd(64 * Math.ceil((fields.length + 11) / 64) - 11)}\n`;
  return Uint8Array.of(...MAGIC, 1, 0, text.length, 0, ...new TextEncoder().encode(text));
}
