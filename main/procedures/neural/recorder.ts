import { existsSync, statSync } from 'node:fs';
import { format, parse } from 'node:path';
import { inputError } from '@shared/errors';
import { DIGITAL_LIMIT } from '@shared/formats/edf/encodeHeader';
import { RECONSTRUCTION_MARK } from '@shared/formats/edf/layout';
import { EdfWriter } from '@shared/formats/edf/writer';
import type { Annotation } from '@shared/formats/recording';
import { encodeLoggedWindow, encodeStreamLogHeader } from '@shared/formats/streamLog';
import type { StreamLogHeader } from '@shared/formats/streamLog';
import { FULL_SCALE_CODE, WINDOW_SAMPLES } from '@shared/neural/cht';
import type { LearnedDecoder } from '@shared/neural/decoders';
import { StreamDecoder } from '@shared/neural/streamDecoder';
import type { StreamWindow } from '@shared/protocol/messages';
import { streamPathOf } from '../../files/recordings';
import { FileSink, prepareOutput } from '../../files/write';
import type { ProcedureContext } from '../procedure';

/** A reconstruction from 8 rows can reach √8 times full scale, so files leave this much room. */
export const HEADROOM = 4;
const STEPS_PER_CODE = (DIGITAL_LIMIT + 1) / (HEADROOM * (FULL_SCALE_CODE + 1));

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

/** Decodes a stream into an EDF+ file, and keeps what was transmitted beside it. */
export class Recorder {
  lostWindows = 0;
  readonly decoder: StreamDecoder;
  private readonly edfSink: FileSink;
  private readonly streamSink: FileSink;
  private readonly writer: EdfWriter;
  private readonly samplesPerRecord: number;
  private endSample = Infinity;
  private nextCounter = 0;

  constructor(
    path: string,
    private readonly header: StreamLogHeader,
    learned: LearnedDecoder | undefined,
  ) {
    const { sampleRateHz, unit, channels } = header.configuration;
    this.decoder = new StreamDecoder(channels, learned);
    this.samplesPerRecord =
      RECORD_DURATIONS_S.map((durationS) => durationS * sampleRateHz).find(
        (samples) => Number.isInteger(samples) && samples <= LONGEST_RECORD_SAMPLES,
      ) ?? LONGEST_RECORD_SAMPLES;
    this.edfSink = new FileSink(path);
    this.streamSink = new FileSink(streamPathOf(path));
    this.streamSink.append(encodeStreamLogHeader(header));
    this.writer = new EdfWriter(this.edfSink, {
      channels: channels.map(({ mode, rows, unitsPerCode }, channel) => {
        const limit = (DIGITAL_LIMIT / STEPS_PER_CODE) * unitsPerCode;
        const decoder = learned?.autocovariance.at(channel)?.length ? 'learned' : 'linear';
        const note =
          mode === 'raw'
            ? 'raw'
            : `${RECONSTRUCTION_MARK} from CHT rows ${rows.join(' ')}, ${decoder} decoder`;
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

  /** Returns whether the window went into the file, and so into `decoder.traces`. */
  add(window: StreamWindow): boolean {
    if (window.counter < this.nextCounter) return false;
    this.skipTo(window.counter);
    if (this.isFull) return false;
    this.decoder.decode(window);
    // The stream first, so that it always covers what the EDF holds.
    this.streamSink.append(encodeLoggedWindow(window));
    this.writer.append(this.decoder.traces, Math.min(WINDOW_SAMPLES, this.room()));
    this.nextCounter++;
    return true;
  }

  /** Everything before this window that has not come is lost. */
  skipTo(counter: number): void {
    const gapSamples = Math.min((counter - this.nextCounter) * WINDOW_SAMPLES, this.room());
    this.writer.appendGap(gapSamples);
    this.lostWindows += Math.ceil(gapSamples / WINDOW_SAMPLES);
    this.nextCounter = counter;
  }

  annotate(annotation: Annotation): void {
    this.writer.annotate(annotation);
  }

  /** Returns how many marks found no room in the file. */
  async close(): Promise<number> {
    try {
      // What a fault left missing of the last record is lost like any other window.
      if (this.samplesPerChannel > 0) {
        this.endAt(this.timeS);
        this.skipTo(Infinity);
      }
      return this.writer.close();
    } finally {
      await Promise.all([this.edfSink.close(), this.streamSink.close()]);
    }
  }

  private room(): number {
    return this.endSample - this.writer.position;
  }
}

/** A recording cannot be made again, so one that is in the way is renamed, never overwritten. */
export function makeRoomFor(path: string, { warn, moveFile }: ProcedureContext): void {
  const { dir, name, ext } = parse(path);
  const pairOf = (edfPath: string): string[] => [edfPath, streamPathOf(edfPath)];
  pairOf(path).forEach(prepareOutput);
  if (!pairOf(path).some((file) => existsSync(file) && statSync(file).size > 0)) return;
  for (let number = 1; ; number++) {
    const kept = pairOf(format({ dir, name: `${name}.old-${number}`, ext }));
    if (kept.some((file) => existsSync(file))) continue;
    pairOf(path).forEach((file, index) => {
      if (existsSync(file)) moveFile(file, kept[index]);
    });
    return warn(`${path} was already there, and is kept as ${kept[0]}.`);
  }
}
