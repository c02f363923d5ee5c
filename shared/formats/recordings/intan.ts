// Intan RHD, after "RHD Application Note: Data File Formats". Only the amplifiers are read.
import { inputError } from '../../errors';
import { count } from '../../text/phrases';
import type { ByteSource } from '../recording';
import { gridSamples, PIECE_BYTES, readExactly, type Samples } from './grid';
import { readRhdHeader, type RhdHeader } from './intanHeader';
import { MOST_GAPS } from './missing';
import type { Reading, RecordingFormat } from './reader';
import { decodeSamples, viewOf } from './sampleTypes';
import { checkChannelCount, type StoredRecording } from './stored';
import type { Skip } from './timeline';

const MICROVOLTS_PER_COUNT = 0.195;
const ZERO_COUNT = 32_768;
const TIMESTAMP_BYTES = 4;

type Body = Pick<StoredRecording, 'samples' | 'skips' | 'warnings'>;

export const intan: RecordingFormat = {
  companions: (reading) => void intan.read(reading),
  read(reading) {
    const header = readRhdHeader(reading.source);
    if (header.amplifiers.length === 0) {
      throw inputError('no-signals', 'it has no amplifier channels; choose a recording that does.');
    }
    checkChannelCount(header.amplifiers.length);
    const isHeaderOnly = reading.source.size === header.headerBytes;
    return {
      format: `Intan RHD ${header.version}`,
      rateHz: header.rateHz,
      channels: header.amplifiers.map(({ name }) => ({
        name,
        unit: 'uV',
        gain: MICROVOLTS_PER_COUNT,
        zero: isHeaderOnly ? 0 : ZERO_COUNT,
      })),
      ...(isHeaderOnly ? readBeside(reading, header) : readBlocks(reading.source, header)),
    };
  },
};

function readBlocks(source: ByteSource, header: RhdHeader): Body {
  const { headerBytes, blockBytes, blockSamples } = header;
  const blocks = Math.floor((source.size - headerBytes) / blockBytes);
  const pieceBlocks = Math.ceil(PIECE_BYTES / blockBytes);
  const samples: Samples = {
    length: blocks * blockSamples,
    mayBeMissing: false,
    fill(channels, firstSample, targets) {
      const end = firstSample + targets[0].length;
      const endBlock = Math.ceil(end / blockSamples);
      for (
        let first = Math.floor(firstSample / blockSamples);
        first < endBlock;
        first += pieceBlocks
      ) {
        const amount = Math.min(pieceBlocks, endBlock - first);
        const piece = readExactly(source, headerBytes + first * blockBytes, amount * blockBytes);
        for (let block = 0; block < amount; block++) {
          const start = (first + block) * blockSamples;
          const [from, to] = [Math.max(start, firstSample), Math.min(start + blockSamples, end)];
          const words = piece.subarray(block * blockBytes + TIMESTAMP_BYTES * blockSamples);
          channels.forEach((channel, index) => {
            const target = targets[index].subarray(from - firstSample, to - firstSample);
            decodeSamples(words, { type: 'uint16' }, target, channel * blockSamples + from - start);
          });
        }
      }
    },
  };
  const isCut = headerBytes + blocks * blockBytes < source.size;
  const timestampOf = (sample: number): number => {
    const block = headerBytes + Math.floor(sample / blockSamples) * blockBytes;
    return timestampAt(source, block + TIMESTAMP_BYTES * (sample % blockSamples));
  };
  return {
    samples,
    skips: findSkips(samples.length, timestampOf),
    warnings: isCut
      ? [`The file ends inside a block; it has ${count(blocks, 'whole block')}.`]
      : [],
  };
}

/** "One file per signal type" and "one file per channel" keep signed samples beside info.rhd. */
function readBeside(reading: Reading, { amplifiers }: RhdHeader): Body {
  const together = reading.beside('amplifier.dat');
  const channelCount = together ? amplifiers.length : 1;
  const sources = together
    ? [together]
    : amplifiers.map(({ nativeName }) => reading.beside(`amp-${nativeName}.dat`));
  if (!sources.every((source) => source !== undefined)) {
    throw inputError(
      'missing-file',
      'it is only a header; put amplifier.dat, or the amp-….dat file of every channel, beside it.',
    );
  }
  const length = Math.floor(Math.min(...sources.map(({ size }) => size)) / 2 / channelCount);
  const grids = sources.map((source) =>
    gridSamples(source, { type: 'int16', offsetBytes: 0, channelCount, length, interleaved: true }),
  );
  const fill: Samples['fill'] = (channels, firstSample, targets) =>
    channels.forEach((channel, index) => grids[channel].fill([0], firstSample, [targets[index]]));
  const times = reading.beside('time.dat');
  const timed = Math.min(length, Math.floor((times?.size ?? 0) / TIMESTAMP_BYTES));
  return {
    samples: together ? grids[0] : { ...grids[0], fill },
    skips: times && findSkips(timed, (sample) => timestampAt(times, TIMESTAMP_BYTES * sample)),
  };
}

function timestampAt(source: ByteSource, offset: number): number {
  return viewOf(readExactly(source, offset, TIMESTAMP_BYTES)).getUint32(0, true);
}

/** By halving, so that a file whose timestamps run through costs two reads. */
function findSkips(length: number, timestampOf: (sample: number) => number): Skip[] {
  const skips: Skip[] = [];
  const search = (first: number, last: number): void => {
    // Modulo 2³², which serves the unsigned timestamps before version 1.2 too.
    const skipped = (timestampOf(last) - timestampOf(first) - (last - first)) | 0;
    if (skipped === 0) return;
    if (skipped < 0 || skips.length >= MOST_GAPS) {
      throw inputError('damaged-file', 'its timestamps are out of order; copy it again.');
    }
    if (last === first + 1) return void skips.push({ before: last, sampleCount: skipped });
    const middle = Math.floor((first + last) / 2);
    search(first, middle);
    search(middle, last);
  };
  if (length > 1) search(0, length - 1);
  return skips;
}
