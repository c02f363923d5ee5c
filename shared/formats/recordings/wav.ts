// WAV: RIFF, big-endian RIFX, and RF64 for files over 4 GiB; whole numbers or floating point.
import { inputError } from '../../errors';
import { count } from '../../text/phrases';
import type { ByteSource } from '../recording';
import { gridSamples, readExactly } from './grid';
import { ASKS_UNIT, type RecordingFormat } from './reader';
import { latinText, viewOf, type SampleType } from './sampleTypes';
import { COUNTS, numberedChannels, type StoredRecording } from './stored';

const MOST_CHUNKS = 1000;
const UNKNOWN_SIZE = 0xffffffff;
const EXTENSIBLE = 0xfffe;
/** By format tag, then by the bytes of a sample. */
const TYPES: Record<number, Partial<Record<number, SampleType>> | undefined> = {
  1: { 1: 'uint8', 2: 'int16', 3: 'int24', 4: 'int32', 8: 'int64' },
  3: { 4: 'float32', 8: 'float64' },
};

export function looksLikeWav(start: Uint8Array): boolean {
  return /^(?:RIF[FX]|[RB][FW]64).{4}WAVE/s.test(latinText(start.subarray(0, 12)));
}

export const wav: RecordingFormat = {
  read: ({ source }) => readWav(source),
  asks: () => ASKS_UNIT,
};

function readWav(source: ByteSource): StoredRecording {
  const bigEndian = latinText(source.read(0, 4)) === 'RIFX';
  const little = !bigEndian;
  const { format, offsetBytes, statedBytes } = findChunks(source, little);
  const outerTag = format.getUint16(0, little);
  const isExtended = outerTag === EXTENSIBLE && format.byteLength >= 28;
  const tag = isExtended ? format.getUint32(24, little) : outerTag;
  const [channelCount, frameBytes] = [2, 12].map((at) => format.getUint16(at, little));
  const channels = numberedChannels(channelCount, tag === 1 ? COUNTS : '');
  const type = TYPES[tag]?.[frameBytes / channelCount];
  if (!type) {
    throw inputError(
      'unsupported-format',
      `its samples are compressed or of an unknown kind (WAV format ${tag}); save it as PCM or floating point.`,
    );
  }
  const present = Math.floor((source.size - offsetBytes) / frameBytes);
  const stated = Math.floor(statedBytes / frameBytes);
  // A recorder that is stopped short, or writes to a pipe, never fills in the size.
  const isOpen = statedBytes === 0 || [UNKNOWN_SIZE, 0x7fffffff, 0x7ffff000].includes(statedBytes);
  if (!isOpen && present < stated) {
    throw inputError(
      'cut-file',
      `the file is cut short: it holds ${present} of its ${count(stated, 'sample')}; copy it again.`,
    );
  }
  const length = isOpen ? present : stated;
  const grid = { type, bigEndian, offsetBytes, channelCount, length, interleaved: true };
  return {
    format: 'WAV',
    rateHz: format.getUint32(4, little),
    channels: channels.map((channel) => ({ ...channel, zero: type === 'uint8' ? 128 : 0 })),
    samples: gridSamples(source, grid),
    warnings: isOpen ? [`The recording was never closed; it has ${count(length, 'sample')}.`] : [],
  };
}

function findChunks(
  source: ByteSource,
  little: boolean,
): { format: DataView; offsetBytes: number; statedBytes: number } {
  let format: DataView | undefined;
  let longBytes: number | undefined;
  for (let at = 12, chunk = 0; chunk < MOST_CHUNKS; chunk++) {
    const head = readExactly(source, at, 8);
    const [name, size] = [latinText(head.subarray(0, 4)), viewOf(head).getUint32(4, little)];
    at += 8;
    if (name === 'data') {
      if (format) return { format, offsetBytes: at, statedBytes: longBytes ?? size };
      break;
    }
    if (name === 'fmt ' && size >= 16) format = viewOf(readExactly(source, at, Math.min(size, 40)));
    if (name === 'ds64')
      longBytes = Number(viewOf(readExactly(source, at, 16)).getBigUint64(8, true));
    at += size + (size % 2);
  }
  throw inputError('damaged-file', 'its WAV header is damaged; save or copy it again.');
}
