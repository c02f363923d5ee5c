// Channels of equal length in a block of binary numbers, which is what most formats come down to.
import { inputError } from '../../errors';
import type { ByteSource } from '../recording';
import { decodeSamples, SAMPLE_BYTES, type Encoding } from './sampleTypes';

export const PIECE_BYTES = 2 ** 20;

export interface Samples {
  /** For each channel. */
  length: number;
  /** They are floating point, so some may be NaN or infinite. */
  mayBeMissing: boolean;
  /** Fills each target with its channel's numbers as stored. The range lies within `length`. */
  fill(channels: readonly number[], firstSample: number, targets: Float64Array[]): void;
}

export interface Grid extends Encoding {
  offsetBytes: number;
  channelCount: number;
  length: number;
  /** One sample of every channel, then the next; or else each channel whole. */
  interleaved: boolean;
}

export function readExactly(source: ByteSource, offset: number, length: number): Uint8Array {
  const bytes = source.read(offset, length);
  if (bytes.length === length) return bytes;
  throw inputError('cut-file', 'the file is cut short; copy it again.');
}

export function gridSamples(source: ByteSource, grid: Grid): Samples {
  const { type, offsetBytes, channelCount, length, interleaved } = grid;
  const size = SAMPLE_BYTES[type];
  const stride = interleaved ? channelCount : 1;
  const pieceSamples = Math.ceil(PIECE_BYTES / (size * stride));
  const fetch = (first: number, amount: number): Uint8Array =>
    readExactly(source, offsetBytes + first * size, amount * size);
  return {
    length,
    mayBeMissing: type.startsWith('float'),
    fill(channels, firstSample, targets) {
      for (let done = 0; done < targets[0].length; done += pieceSamples) {
        const amount = Math.min(pieceSamples, targets[0].length - done);
        const at = firstSample + done;
        const frames = interleaved ? fetch(at * stride, amount * stride) : undefined;
        channels.forEach((channel, index) => {
          const target = targets[index].subarray(done, done + amount);
          if (frames) decodeSamples(frames, grid, target, channel, stride);
          else decodeSamples(fetch(channel * length + at, amount), grid, target);
        });
      }
    },
  };
}
