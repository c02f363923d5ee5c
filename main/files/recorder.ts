import { inputError } from '@shared/errors';
import { DIGITAL_LIMIT } from '@shared/formats/edf/encodeHeader';
import { RECONSTRUCTION_MARK } from '@shared/formats/edf/layout';
import { EdfWriter } from '@shared/formats/edf/writer';
import type { Annotation } from '@shared/formats/recording';
import {
  encodeLoggedWindow,
  encodeStreamLogHeader,
  type StreamLogHeader,
} from '@shared/formats/streamLog';
import type { DecoderChoice, Words } from '@shared/neural/scheme';
import { SCHEMES } from '@shared/neural/schemes';
import { StreamDecoder } from '@shared/neural/streamDecoder';
import type { StreamWindow } from '@shared/protocol/messages';
import { count } from '@shared/text/phrases';
import { streamPathOf } from './recordings';
import { FileSink } from './write';

/** A reconstruction from 8 rows can reach √8 times full scale, so files leave this much room. */
export const HEADROOM = 4;

const LONGEST_RECORD_SAMPLES = 1024;
const RECORD_DURATIONS_S = [1, 0.5, 0.25, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001];
/** Holds the most gaps that a record can have, and the longest mark. */
const ANNOTATION_BYTES = 1024;
const LONGEST_MARK_BYTES = 400;

export function checkMarkText(text: string): void {
  if (text.trim() === '' || Buffer.byteLength(text) > LONGEST_MARK_BYTES) {
    throw inputError(
      'bad-mark',
      `A mark needs a text of 1 to ${LONGEST_MARK_BYTES} bytes; reword it.`,
    );
  }
}

export interface RecordingSummary {
  samplesPerChannel: number;
  timeS: number;
  lostWindows: number;
  warnings: string[];
}

/** Decodes a stream into an EDF+ file, and keeps what was transmitted beside it. */
export class Recorder {
  lostWindows = 0;
  /** Hears of each window that went into the file. */
  onWritten?: (traces: readonly Float64Array[], lostBefore: number) => void;
  private unplacedMarks = 0;
  private readonly windowSamples: number;
  private readonly decoder: StreamDecoder;
  private readonly edfSink: FileSink;
  private readonly streamSink: FileSink;
  private readonly writer: EdfWriter;
  private readonly samplesPerRecord: number;
  private endSample = Infinity;
  private nextCounter = 0;

  constructor(
    path: string,
    private readonly header: StreamLogHeader,
    decoder: DecoderChoice,
  ) {
    const { sampleRateHz, unit, channels } = header.configuration;
    const { windowSamples, sampleBits } = SCHEMES[header.configuration.scheme];
    const stepsPerCode = (DIGITAL_LIMIT + 1) / (HEADROOM * 2 ** (sampleBits - 1));
    this.windowSamples = windowSamples;
    this.decoder = new StreamDecoder(header.configuration, decoder, (counter, traces) =>
      this.write(counter, traces),
    );
    this.samplesPerRecord =
      RECORD_DURATIONS_S.map((durationS) => durationS * sampleRateHz).find(
        (samples) => Number.isInteger(samples) && samples <= LONGEST_RECORD_SAMPLES,
      ) ?? LONGEST_RECORD_SAMPLES;
    this.edfSink = new FileSink(path);
    this.streamSink = new FileSink(streamPathOf(path));
    this.streamSink.append(encodeStreamLogHeader(header));
    this.writer = new EdfWriter(this.edfSink, {
      channels: channels.map(({ unitsPerCode }, channel) => {
        const limit = (DIGITAL_LIMIT / stepsPerCode) * unitsPerCode;
        const source = this.decoder.codec.sourceOf(channel);
        const { name, learned } = decoder;
        const isUntaught =
          learned && !learned.mixing && !learned.autocovariance.at(channel)?.length;
        // The header is ASCII.
        const note = source
          ? `${RECONSTRUCTION_MARK} from ${source}, ${isUntaught ? 'linear' : name} decoder`
          : 'raw';
        return {
          label: `ch${channel}`,
          unit,
          physicalMinimum: -limit,
          physicalMaximum: limit,
          note,
        };
      }),
      samplesPerRecord: this.samplesPerRecord,
      recordDurationS: this.samplesPerRecord / sampleRateHz,
      annotationBytes: ANNOTATION_BYTES,
      discontinuous: false,
      startedAt: new Date(header.startedAt),
      equipment: `chipbench ${header.chip}`,
      simulated: header.simulated,
    });
  }

  get samplesPerChannel(): number {
    return this.writer.position;
  }

  get timeS(): number {
    return this.writer.position / this.header.configuration.sampleRateHz;
  }

  get isFull(): boolean {
    return this.writer.position >= this.endSample;
  }

  /** Ends the recording with the data record that holds this time. */
  endAt(timeS: number): void {
    const samples = Math.round(timeS * this.header.configuration.sampleRateHz);
    const records = Math.max(1, Math.ceil(samples / this.samplesPerRecord));
    this.endSample = Math.min(this.endSample, records * this.samplesPerRecord);
  }

  get summary(): RecordingSummary {
    const { samplesPerChannel, timeS, lostWindows, unplacedMarks } = this;
    const marks =
      unplacedMarks > 0 ? [`The file had no room for ${count(unplacedMarks, 'mark')}.`] : [];
    return {
      samplesPerChannel,
      timeS,
      lostWindows,
      warnings: [...this.decoder.warnings, ...marks],
    };
  }

  /** Returns the window's words, if it is part of the recording. */
  add(window: StreamWindow): Words | undefined {
    if (window.counter < this.nextCounter) return undefined;
    if (window.counter * this.windowSamples >= this.endSample) {
      this.decoder.flush();
      this.skipTo(window.counter);
      return undefined;
    }
    // The stream first, so that it always covers what the EDF holds.
    this.streamSink.append(encodeLoggedWindow(window));
    return this.decoder.push(window);
  }

  annotate(annotation: Annotation): void {
    this.writer.annotate(annotation);
  }

  /** What is missing before the end that was set is lost, unless `isCutShort`. */
  async close(isCutShort = false): Promise<void> {
    try {
      this.decoder.flush();
      if (!isCutShort && this.endSample < Infinity) this.skipTo(Infinity);
      // What a fault left missing of the last record is lost like any other window.
      if (this.samplesPerChannel > 0) {
        this.endAt(this.timeS);
        this.skipTo(Infinity);
      }
      this.unplacedMarks = this.writer.close();
    } finally {
      await Promise.all([this.edfSink.close(), this.streamSink.close()]);
    }
  }

  private write(counter: number, traces: readonly Float64Array[]): void {
    const lostBefore = counter - this.nextCounter;
    this.skipTo(counter);
    this.writer.append(traces, Math.min(this.windowSamples, this.room()));
    this.nextCounter++;
    this.onWritten?.(traces, lostBefore);
  }

  /** Everything before this window that has not come is lost. */
  private skipTo(counter: number): void {
    if (counter <= this.nextCounter) return;
    const gapSamples = Math.min((counter - this.nextCounter) * this.windowSamples, this.room());
    this.writer.appendGap(gapSamples);
    this.lostWindows += Math.ceil(gapSamples / this.windowSamples);
    this.nextCounter = counter;
  }

  private room(): number {
    return this.endSample - this.writer.position;
  }
}
