// An array of NumPy or MATLAB as channels.
import { inputError } from '../../errors';
import { count } from '../../text/phrases';
import type { ByteSource } from '../recording';
import type { Facts } from './facts';
import { gridSamples } from './grid';
import type { Encoding } from './sampleTypes';
import { COUNTS, numberedChannels, type StoredRecording } from './stored';

export interface StoredArray extends Encoding {
  offsetBytes: number;
  shape: number[];
  /** As MATLAB and Fortran store it. */
  columnMajor: boolean;
}

/** The channels lie along the shorter side, unless that is stated. */
export function channelsOfArray(
  source: ByteSource,
  array: StoredArray,
  { channelsIn }: Facts,
  isWhole = !array.type.startsWith('float'),
): Pick<StoredRecording, 'channels' | 'samples'> {
  const { shape } = array;
  const sides = shape.length > 2 ? shape.filter((side) => side !== 1) : shape;
  if (sides.length > 2 || shape.includes(0)) {
    throw inputError(
      'bad-shape',
      `the array is ${shape.join(' × ')}; save one of samples by channels, with any trials joined end to end.`,
    );
  }
  const [rows = 1, columns = 1] = sides;
  if (rows === columns && rows > 1 && !channelsIn) {
    throw inputError(
      'bad-shape',
      `the array has ${count(rows, 'row')} and as many columns; say which are the channels with --channels-in.`,
    );
  }
  const inRows = channelsIn && sides.length === 2 ? channelsIn === 'rows' : rows < columns;
  const [channelCount, length] = inRows ? [rows, columns] : [columns, rows];
  const interleaved = inRows === array.columnMajor;
  return {
    channels: numberedChannels(channelCount, isWhole ? COUNTS : ''),
    samples: gridSamples(source, { ...array, channelCount, length, interleaved }),
  };
}
