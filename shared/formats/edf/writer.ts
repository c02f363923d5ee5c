import { concatenateBytes } from '../../math/arrays';
import { GAP_ANNOTATION, type Annotation, type SampleRun } from '../recording';
import { encodeAnnotationList } from './annotations';
import {
  DIGITAL_LIMIT,
  encodeEdfHeader,
  encodeField,
  formatHeaderNumber,
  formatPhysicalLimit,
  type EdfPlan,
} from './encodeHeader';
import { FILE_FIELDS, RECORD_COUNT_OFFSET } from './layout';

/** A file that is written in pieces. It is done with `bytes` when `write` returns. */
export interface ByteSink {
  write(offset: number, bytes: Uint8Array): void;
}

/** How many records back `close` looks for room for annotations that are still waiting. */
const REMEMBERED_RECORDS = 4096;

/**
 * Writes EDF+ a whole record at a time. The header says "length unknown" until `close`, so the
 * file is valid after every record, whatever happens to the process.
 */
export class EdfWriter {
  /** Samples per channel on the time axis so far, gaps included. */
  position = 0;
  private readonly record: Int16Array;
  private readonly headerBytes: number;
  private readonly scales: { gain: number; bias: number }[];
  private readonly intervalS: number;
  private filled = 0;
  private recordCount = 0;
  private gaps: SampleRun[] = [];
  private waiting: Uint8Array[] = [];
  private spareRoom: { offset: number; bytes: number }[] = [];

  constructor(
    private readonly sink: ByteSink,
    private readonly plan: EdfPlan,
  ) {
    const header = concatenateBytes(encodeEdfHeader(plan));
    sink.write(0, header);
    this.headerBytes = header.length;
    this.record = new Int16Array(
      plan.channels.length * plan.samplesPerRecord + plan.annotationBytes / 2,
    );
    // Readers scale by the header's rounded numbers, so the writer must too.
    this.intervalS = Number(formatHeaderNumber(plan.recordDurationS)) / plan.samplesPerRecord;
    this.scales = plan.channels.map((channel) => {
      const [low, high] = [channel.physicalMinimum, channel.physicalMaximum]
        .map(formatPhysicalLimit)
        .map(Number);
      return { gain: (2 * DIGITAL_LIMIT) / (high - low), bias: (high + low) / 2 };
    });
  }

  /** Appends the first `sampleCount` physical values of each channel. */
  append(channels: readonly Float64Array[], sampleCount = channels[0].length): void {
    this.advance(sampleCount, (done, length) => {
      const { record, scales } = this;
      for (let channel = 0; channel < scales.length; channel++) {
        const { gain, bias } = scales[channel];
        const samples = channels[channel];
        const start = channel * this.plan.samplesPerRecord + this.filled;
        for (let index = 0; index < length; index++) {
          const digital = Math.floor((samples[done + index] - bias) * gain + 0.5);
          record[start + index] = Math.max(-DIGITAL_LIMIT, Math.min(DIGITAL_LIMIT, digital));
        }
      }
    });
  }

  /**
   * Keeps the time axis across lost samples. They are annotated, and sit at the negative rail so
   * that no reader takes them for a quiet signal.
   */
  appendGap(sampleCount: number): void {
    this.advance(sampleCount, (_, length) => {
      this.scales.forEach((_scale, channel) => {
        const start = channel * this.plan.samplesPerRecord + this.filled;
        this.record.fill(-DIGITAL_LIMIT, start, start + length);
      });
      const last = this.gaps.at(-1);
      if (last && last.firstSample + last.sampleCount === this.position) last.sampleCount += length;
      else this.gaps.push({ firstSample: this.position, sampleCount: length });
    });
  }

  /** In EDF+D, between records: starts the next record later and stores nothing in between. */
  jumpTo(position: number): void {
    if (position === this.position) return;
    if (!this.plan.discontinuous || this.filled > 0) throw new Error('EDF cannot jump here.');
    this.position = position;
  }

  annotate(annotation: Annotation): void {
    this.waiting.push(encodeAnnotationList(annotation));
  }

  /** Pads the last record as a gap. Returns how many annotations found no room. */
  close(): number {
    if (this.filled > 0) this.appendGap(this.plan.samplesPerRecord - this.filled);
    for (const room of this.spareRoom) {
      const lists = this.takeWaiting(room.bytes);
      if (lists.length > 0) this.sink.write(room.offset, lists);
    }
    const recordCount = encodeField(String(this.recordCount), FILE_FIELDS.recordCount);
    this.sink.write(RECORD_COUNT_OFFSET, recordCount);
    return this.waiting.length;
  }

  private advance(sampleCount: number, fill: (done: number, length: number) => void): void {
    for (let done = 0; done < sampleCount;) {
      const length = Math.min(sampleCount - done, this.plan.samplesPerRecord - this.filled);
      fill(done, length);
      done += length;
      this.filled += length;
      this.position += length;
      if (this.filled === this.plan.samplesPerRecord) this.writeRecord();
    }
  }

  private writeRecord(): void {
    const { annotationBytes, samplesPerRecord } = this.plan;
    const bytes = new Uint8Array(this.record.buffer);
    const area = bytes.subarray(bytes.length - annotationBytes).fill(0);
    // A gap is annotated in the record that holds it, so a crash cannot part the two.
    const own = concatenateBytes([
      this.encodeRun({ firstSample: this.position - samplesPerRecord, sampleCount: 0 }, ''),
      ...this.gaps.map((gap) => this.encodeRun(gap, GAP_ANNOTATION)),
    ]);
    const lists = concatenateBytes([own, this.takeWaiting(annotationBytes - own.length)]);
    area.set(lists);
    this.gaps = [];
    this.filled = 0;

    const offset = this.headerBytes + this.recordCount * bytes.length;
    this.sink.write(offset, bytes);
    this.recordCount++;
    const spareBytes = annotationBytes - lists.length;
    this.spareRoom.push({ offset: offset + bytes.length - spareBytes, bytes: spareBytes });
    if (this.spareRoom.length > REMEMBERED_RECORDS) this.spareRoom.shift();
  }

  private encodeRun({ firstSample, sampleCount }: SampleRun, text: string): Uint8Array {
    const [onsetS, durationS] = [firstSample * this.intervalS, sampleCount * this.intervalS];
    return encodeAnnotationList({ onsetS, durationS, text });
  }

  private takeWaiting(roomBytes: number): Uint8Array {
    let taken = 0;
    for (let used = 0; taken < this.waiting.length; taken++) {
      used += this.waiting[taken].length;
      if (used > roomBytes) break;
    }
    return concatenateBytes(this.waiting.splice(0, taken));
  }
}
