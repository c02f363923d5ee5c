// Headerless little-endian float32 samples in volts.
import { inputError } from '../../errors';
import { count } from '../../text/phrases';
import { MOST_WAVEFORM_SAMPLES, type Waveform } from './waveform';

const SAMPLE_BYTES = 4;
const FEWEST_SAMPLES = 16;
const SNIFFED_SAMPLES = 2 ** 12;
const LARGEST_VOLTS = 1e4;
const SMALLEST_VOLTS = 1e-15;

/** With no header to go by, the values must be plausible as volts, which other bytes almost never are. */
export function looksLikeFloat32(bytes: Uint8Array): boolean {
  const start = bytes.subarray(0, SNIFFED_SAMPLES * SAMPLE_BYTES);
  const sizes = decode(start).map(Math.abs);
  const isText = start.filter((byte) => byte >= 9 && byte < 127).length > 0.95 * start.length;
  const isTiny = (size: number): boolean => size > 0 && size < SMALLEST_VOLTS;
  // Round numbers in double precision read as zeros between plausible values.
  const hasEvenSamples = sizes.some((size, index) => index % 2 === 0 && size > 0);
  return (
    sizes.length >= FEWEST_SAMPLES &&
    !isText &&
    hasEvenSamples &&
    // Whole numbers in a header read as tiny values.
    !sizes.subarray(0, FEWEST_SAMPLES).some(isTiny) &&
    !sizes.some((size) => size > LARGEST_VOLTS && size < Infinity) &&
    sizes.filter((size) => isTiny(size) || !Number.isFinite(size)).length < sizes.length / 10
  );
}

export function parseFloat32(bytes: Uint8Array): Waveform {
  if (bytes.length > MOST_WAVEFORM_SAMPLES * SAMPLE_BYTES) {
    throw inputError(
      'too-large',
      `It holds over ${count(MOST_WAVEFORM_SAMPLES, 'sample')}, the limit for a capture; save a shorter one.`,
    );
  }
  if (bytes.length % SAMPLE_BYTES !== 0) {
    throw inputError('cut-file', 'It ends inside a float32 sample; copy or save it again.');
  }
  const samples = decode(bytes);
  const bad = samples.findIndex((value) => !(Math.abs(value) <= LARGEST_VOLTS));
  if (bad >= 0) {
    throw inputError(
      'bad-sample',
      `Sample ${bad + 1} reads as ${samples[bad]}, which is no voltage; save the capture again as little-endian float32.`,
    );
  }
  return {
    format: 'Raw float32',
    channels: [{ name: '1', unit: 'V', samples }],
    intervalS: undefined,
    startS: 0,
    warnings: [],
  };
}

function decode(bytes: Uint8Array): Float64Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const samples = new Float64Array(Math.floor(bytes.length / SAMPLE_BYTES));
  for (let index = 0; index < samples.length; index++) {
    samples[index] = view.getFloat32(index * SAMPLE_BYTES, true);
  }
  return samples;
}
