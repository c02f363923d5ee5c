import { z } from 'zod';
import { inputError } from '@shared/errors';
import type { RecordingChannel } from '@shared/formats/recording';
import { FACT_NAMES, takeFacts } from '@shared/formats/recordings/facts';
import { count, quote } from '@shared/text/phrases';
import { fullRecordingName, openRecording as open, type RecordingFile } from '../files/recordings';
import { checked, promised } from './arguments';
import type * as Api from './chipbench';
import { Turns } from './turns';

/** 1 GiB of doubles. */
const MOST_SAMPLES = 2 ** 27;

const factsSchema = z.partialRecord(
  z.enum(FACT_NAMES),
  z.union([z.string(), z.number()]).optional(),
);
const timeSchema = z.number().min(0).optional();
const spanSchema = z.strictObject({ startS: timeSchema, endS: timeSchema });

export const openRecording: typeof Api.openRecording = (path, facts = {}) =>
  promised(() => {
    const file = checked('path', z.string().min(1), path);
    const named = takeFacts({ ...checked('facts', factsSchema, facts), file }, 'file');
    const recording = open(fullRecordingName(named.file as string));
    const turns = new Turns(file);
    const { format, durationS, simulated, channels, annotations, gaps, warnings } = recording.info;
    return {
      ...structuredClone({ format, durationS, simulated, annotations, gaps, warnings }),
      channels: channels.map(({ name, rateHz, unit }) => ({ name, rateHz, unit })),
      read: (channel, span = {}) =>
        turns.take(() => promised(() => readSpan(recording, indexOf(channels, channel), span))),
      close: () => turns.close(() => promised(() => recording.close())),
    };
  });

function indexOf(channels: RecordingChannel[], channel: string | number): number {
  const found = channels.flatMap(({ name }, index) =>
    channel === name || channel === index ? [index] : [],
  );
  if (found.length === 1) return found[0];
  throw inputError(
    'unknown-channel',
    `The recording has ${count(found.length, 'channel')} called ${quote(String(channel))}; give a name from its channels, or an index from 0 to ${channels.length - 1}.`,
  );
}

function readSpan(recording: RecordingFile, channel: number, span: unknown): Float64Array {
  const { durationS, channels } = recording.info;
  const { startS = 0, endS = durationS } = checked('span', spanSchema, span);
  const [first, end] = [startS, Math.min(endS, durationS)].map((timeS) =>
    Math.round(timeS * channels[channel].rateHz),
  );
  if (first > end) {
    throw inputError(
      'out-of-range',
      `The span starts at ${startS} s, after its end; stay within 0 to ${durationS} s.`,
    );
  }
  if (end - first > MOST_SAMPLES) {
    throw inputError(
      'too-large',
      `The span has ${end - first} samples, and one read takes ${MOST_SAMPLES}; read it in pieces.`,
    );
  }
  return recording.read([channel], first, end - first)[0];
}
