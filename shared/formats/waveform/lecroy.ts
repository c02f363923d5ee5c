// Teledyne LeCroy's .trc, as its waveform template LECROY_2_3 lays it out.
import { inputError, type ChipbenchError } from '../../errors';
import { count, quote } from '../../text/phrases';
import { MOST_WAVEFORM_SAMPLES, shortestWithin, type Waveform } from './waveform';

const MARK = 'WAVEDESC';
/** The mark may follow a SCPI block header such as `#9000200350`. */
const MARK_WITHIN_BYTES = 64;
const DESCRIPTOR_BYTES = 346;
/** Byte offsets from the mark. */
const AT = {
  sampleType: 32,
  byteOrder: 34,
  /** Descriptor, user text, reserved, trigger times, interleaving times, reserved. */
  blockLengths: [36, 40, 44, 48, 52, 56],
  samples: 116,
  segments: 144,
  gain: 156,
  offset: 160,
  interval: 176,
  start: 180,
  verticalUnit: 196,
  horizontalUnit: 244,
  source: 344,
};
const UNIT_BYTES = 48;
const INPUTS = ['C1', 'C2', 'C3', 'C4'];

export function looksLikeLecroy(bytes: Uint8Array): boolean {
  return markOffset(bytes) >= 0;
}

function markOffset(bytes: Uint8Array): number {
  return String.fromCharCode(...bytes.subarray(0, MARK_WITHIN_BYTES)).indexOf(`${MARK}\0`);
}

export function parseLecroy(file: Uint8Array): Waveform {
  const bytes = file.subarray(markOffset(file));
  if (bytes.length < DESCRIPTOR_BYTES) throw cutShort('inside its descriptor');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const little = bytes[AT.byteOrder] === 1;
  const unitAt = (at: number): string =>
    String.fromCharCode(...bytes.subarray(at, at + UNIT_BYTES)).split('\0')[0];

  if (!/^s?$/i.test(unitAt(AT.horizontalUnit))) {
    throw inputError(
      'foreign-file',
      `Its horizontal unit is ${quote(unitAt(AT.horizontalUnit))}, so it is no waveform; save a trace of volts over time.`,
    );
  }
  const segments = view.getInt32(AT.segments, little);
  if (segments > 1) {
    throw inputError(
      'segmented-trace',
      `It is a sequence of ${count(segments, 'segment')} with time between them; save one segment.`,
    );
  }
  const length = view.getUint32(AT.samples, little);
  const width = view.getUint16(AT.sampleType, little) === 0 ? 1 : 2;
  const first = AT.blockLengths.reduce((total, at) => total + view.getUint32(at, little), 0);
  const [gain, offset, interval] = [AT.gain, AT.offset, AT.interval].map((at) =>
    view.getFloat32(at, little),
  );
  const startS = view.getFloat64(AT.start, little);
  if (
    first < DESCRIPTOR_BYTES ||
    length < 2 ||
    !(interval > 0) ||
    !Number.isFinite(gain + offset + interval + startS)
  ) {
    throw inputError('bad-trace', 'Its descriptor is damaged; save the trace again.');
  }
  if (first + length * width > bytes.length) {
    throw cutShort(
      `after ${count(Math.max(0, Math.floor((bytes.length - first) / width)), 'sample')} of ${length.toLocaleString('en-US')}`,
    );
  }
  if (length > MOST_WAVEFORM_SAMPLES) {
    throw inputError(
      'too-large',
      `It holds over ${count(MOST_WAVEFORM_SAMPLES, 'sample')}, the limit for a capture; save a shorter one.`,
    );
  }
  const samples = new Float64Array(length).map((_, index) => {
    const at = first + index * width;
    return gain * (width === 1 ? view.getInt8(at) : view.getInt16(at, little)) - offset;
  });
  const name = INPUTS.at(view.getUint16(AT.source, little)) ?? '1';
  return {
    format: 'LeCroy trace',
    channels: [{ name, unit: unitAt(AT.verticalUnit) || 'V', samples }],
    // It is stored in single precision.
    intervalS: shortestWithin(interval, interval * 2 ** -24),
    startS,
    warnings: [],
  };
}

function cutShort(where: string): ChipbenchError {
  return inputError('cut-file', `It is cut short ${where}; copy or save it again.`);
}
