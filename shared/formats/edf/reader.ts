import { inputError } from '../../errors';
import { count, quote } from '../../text/phrases';
import {
  spansOverlapping,
  type ByteSource,
  type Recording,
  type RecordingInfo,
} from '../recording';
import { damagedEdf, readEdfHeader, type EdfHeader, type EdfSignal } from './header';
import { UNKNOWN_RECORD_COUNT } from './layout';
import { readTimeline, type Segment } from './timeline';

/** Records are fetched together up to this size; in a larger record, only the wanted samples. */
const PIECE_BYTES = 2 ** 20;

/** EDF, EDF+, BDF and BDF+, read in pieces. */
export class EdfReader implements Recording {
  readonly info: RecordingInfo;
  private readonly header: EdfHeader;
  private readonly signals: EdfSignal[];
  private readonly segments: Segment[];

  constructor(private readonly source: ByteSource) {
    const header = (this.header = readEdfHeader(source));
    const warnings: string[] = [];
    const recordCount = countRecords(header, source.size, warnings);
    const { segments, ...timeline } = readTimeline(source, header, recordCount);
    this.segments = segments;
    this.signals = header.signals.filter((signal) => !signal.isAnnotations);
    for (const { label } of this.signals.filter((signal) => !signal.hasCalibration)) {
      warnings.push(`${quote(label)} has an empty range in the header, so it is read in counts.`);
    }
    const channels = this.signals.map(({ label, unit, samplesPerRecord, isReconstruction }) => ({
      name: label,
      rateHz: Number((samplesPerRecord / header.recordDurationS).toPrecision(15)),
      samples: samplesPerRecord * recordCount,
      unit,
      isSignal: !/^(status|trigger)$/i.test(label),
      isReconstruction,
    }));
    const { format, simulated, studyCode } = header;
    this.info = { format, channels, simulated, studyCode, warnings, ...timeline };
  }

  read(channels: readonly number[], firstSample: number, sampleCount: number): Float64Array[] {
    const signals = channels.map((channel) => this.signals[channel]);
    const { rateHz } = this.info.channels[channels[0]];
    const outputs = channels.map(() => new Float64Array(sampleCount));
    let filled = 0;
    const endSample = firstSample + sampleCount;
    // A sample wider on each side, since spans are rounded to samples below.
    const wanted = { startS: (firstSample - 1) / rateHz, endS: (endSample + 1) / rateHz };

    for (const segment of spansOverlapping(this.segments, wanted)) {
      const segmentStart = Math.round(segment.startS * rateHz);
      const stored = segment.firstRecord * signals[0].samplesPerRecord - segmentStart;
      const segmentEnd = segmentStart + segment.recordCount * signals[0].samplesPerRecord;
      const [from, to] = [Math.max(firstSample, segmentStart), Math.min(endSample, segmentEnd)];
      if (from >= to) continue;
      const targets = outputs.map((output) =>
        output.subarray(from - firstSample, to - firstSample),
      );
      this.readStored(signals, from + stored, targets);
      for (const output of outputs) output.fill(NaN, filled, from - firstSample);
      filled = Math.max(filled, to - firstSample);
    }
    for (const output of outputs) output.fill(NaN, filled);
    for (const gap of spansOverlapping(this.info.gaps, wanted)) {
      const [from, to] = [gap.startS, gap.endS].map((timeS) =>
        Math.max(0, Math.round(timeS * rateHz) - firstSample),
      );
      for (const output of outputs) output.fill(NaN, from, to);
    }
    return outputs;
  }

  /** Fills `targets` from samples as they lie in the file, starting at `firstStored`. */
  private readStored(signals: EdfSignal[], firstStored: number, targets: Float64Array[]): void {
    const { headerBytes, recordBytes, sampleBytes } = this.header;
    const { samplesPerRecord } = signals[0];
    const total = targets[0].length;
    const dataEnd = headerBytes + Math.ceil((firstStored + total) / samplesPerRecord) * recordBytes;
    let piece: Uint8Array = new Uint8Array(0);
    let pieceOffset = 0;

    for (let done = 0; done < total;) {
      const within = (firstStored + done) % samplesPerRecord;
      const length = Math.min(samplesPerRecord - within, total - done);
      const recordOffset =
        headerBytes + Math.floor((firstStored + done) / samplesPerRecord) * recordBytes;
      if (recordBytes <= PIECE_BYTES && recordOffset + recordBytes > pieceOffset + piece.length) {
        pieceOffset = recordOffset;
        piece = this.fetch(recordOffset, Math.min(PIECE_BYTES, dataEnd - recordOffset));
      }
      signals.forEach((signal, index) => {
        const offset = recordOffset + signal.offsetBytes + within * sampleBytes;
        const bytes =
          recordBytes <= PIECE_BYTES
            ? piece.subarray(offset - pieceOffset)
            : this.fetch(offset, length * sampleBytes);
        convertSamples(bytes, sampleBytes, signal, targets[index].subarray(done, done + length));
      });
      done += length;
    }
  }

  private fetch(offset: number, length: number): Uint8Array {
    const bytes = this.source.read(offset, length);
    if (bytes.length === length) return bytes;
    throw inputError('cut-file', 'The recording became shorter while it was read; open it again.');
  }
}

/** Refuses a foreign or cut file from its header alone. */
export function checkEdf(source: ByteSource): void {
  countRecords(readEdfHeader(source), source.size, []);
}

function convertSamples(
  bytes: Uint8Array,
  sampleBytes: 2 | 3,
  { gain, bias }: EdfSignal,
  target: Float64Array,
): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { length } = target;
  if (sampleBytes === 2) {
    for (let index = 0; index < length; index++) {
      target[index] = gain * view.getInt16(2 * index, true) + bias;
    }
    return;
  }
  for (let index = 0, at = 0; index < length; index++, at += 3) {
    target[index] = gain * ((view.getInt8(at + 2) << 16) | view.getUint16(at, true)) + bias;
  }
}

function countRecords(header: EdfHeader, fileBytes: number, warnings: string[]): number {
  const stated = header.statedRecordCount;
  const present = Math.floor((fileBytes - header.headerBytes) / header.recordBytes);
  // Some recorders leave 0 rather than −1 until they close the file.
  if (stated === UNKNOWN_RECORD_COUNT || (stated === 0 && present > 0)) {
    warnings.push(`The recording was never closed; it has ${count(present, 'whole record')}.`);
    return present;
  }
  if (stated < 0 || !Number.isInteger(stated)) {
    throw damagedEdf(`the number of records reads ${stated}`);
  }
  if (present < stated) {
    throw inputError(
      'cut-file',
      `the file is cut short: it holds ${present} of its ${count(stated, 'record')}; copy it again.`,
    );
  }
  if (present > stated) {
    warnings.push(
      `The header counts ${stated} of the file's ${present} records; only those are read.`,
    );
  }
  return stated;
}
