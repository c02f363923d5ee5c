// What the board transmitted during a recording, kept beside the EDF so that it can be decoded
// again. A line of JSON, then the window frames as on the wire; docs/formats.md has the layout.
import { z } from 'zod';
import { inputError } from '../errors';
import { configurationSchema } from '../neural/configuration';
import { MalformedPayload } from '../protocol/bytes';
import { encodeFrame, FrameDecoder } from '../protocol/frame';
import { decodeWindow, encodeWindow, FrameType, type StreamWindow } from '../protocol/messages';
import { learnedDecoderSchema } from '../registers/profile';
import type { ByteSource } from './recording';
import { checkFormatVersion, checkShape } from './yaml';

export const STREAM_LOG_FORMAT = 1;
export const STREAM_LOG_MAGIC = '{"kind":"chipbench-stream"';
const LARGEST_HEADER_BYTES = 4 * 2 ** 20;
const PIECE_BYTES = 2 ** 16;

const headerSchema = z.object({
  chip: z.string(),
  simulated: z.boolean(),
  startedAt: z.iso.datetime(),
  configuration: configurationSchema,
  decoder: learnedDecoderSchema.optional(),
});
export type StreamLogHeader = z.infer<typeof headerSchema>;

export function encodeStreamLogHeader(header: StreamLogHeader): Uint8Array {
  const line = JSON.stringify({ kind: 'chipbench-stream', format: STREAM_LOG_FORMAT, ...header });
  return new TextEncoder().encode(`${line}\n`);
}

export function encodeLoggedWindow(window: StreamWindow): Uint8Array {
  return encodeFrame({ type: FrameType.window, sequence: 0, payload: encodeWindow(window) });
}

export interface StreamLog {
  header: StreamLogHeader;
  /** Damaged frames are skipped; the counters show what is missing. */
  windows(): Generator<StreamWindow>;
}

export function readStreamLog(source: ByteSource): StreamLog {
  const start = source.read(0, LARGEST_HEADER_BYTES);
  const lineEnd = start.indexOf(0x0a);
  const document = parseHeaderLine(new TextDecoder().decode(start.subarray(0, lineEnd)));
  checkFormatVersion(document, STREAM_LOG_FORMAT, 'stream file');
  return {
    header: checkShape(headerSchema, document, 'stream file'),
    *windows() {
      const found: StreamWindow[] = [];
      const decoder = new FrameDecoder(
        ({ type, payload }) => {
          try {
            if (type === FrameType.window) found.push(decodeWindow(payload));
          } catch (error) {
            if (!(error instanceof MalformedPayload)) throw error;
          }
        },
        () => undefined,
      );
      for (let offset = lineEnd + 1; offset < source.size; offset += PIECE_BYTES) {
        decoder.push(source.read(offset, PIECE_BYTES));
        yield* found.splice(0);
      }
    },
  };
}

function parseHeaderLine(line: string): unknown {
  try {
    if (line.startsWith(STREAM_LOG_MAGIC)) return JSON.parse(line);
  } catch {
    // Reported below, like any other foreign file.
  }
  throw inputError(
    'foreign-file',
    'this is not a whole chipbench stream file; use the one that was written with the recording.',
  );
}
