import CRC32 from 'crc-32';
import { ByteReader, littleEndian } from './bytes';
import { cobsDecode, cobsEncode, longestCobsLength } from './cobs';

/** See docs/protocol.md. On the wire: COBS(type, sequence, payload, CRC-32), then a zero. */
export interface Frame {
  type: number;
  sequence: number;
  payload: Uint8Array;
}

export const LARGEST_PAYLOAD_BYTES = 32_768;
const HEADER_BYTES = 2;
const CRC_BYTES = 4;

/** The most bytes that a payload of this size takes on the line, delimiter included. */
export function framedBytes(payloadBytes: number): number {
  return longestCobsLength(HEADER_BYTES + payloadBytes + CRC_BYTES) + 1;
}

export function encodeFrame({ type, sequence, payload }: Frame): Uint8Array {
  const crcAt = HEADER_BYTES + payload.length;
  const body = new Uint8Array(crcAt + CRC_BYTES);
  body.set([type, sequence]);
  body.set(payload, HEADER_BYTES);
  body.set(littleEndian(CRC32.buf(body.subarray(0, crcAt)), CRC_BYTES), crcAt);
  const stuffed = cobsEncode(body);
  const wire = new Uint8Array(stuffed.length + 1);
  wire.set(stuffed);
  return wire;
}

function decodeFrame(stuffed: Uint8Array): Frame | undefined {
  const body = cobsDecode(stuffed);
  if (!body || body.length < HEADER_BYTES + CRC_BYTES) return undefined;
  const crcAt = body.length - CRC_BYTES;
  const sentCrc = new ByteReader(body.subarray(crcAt)).unsigned(CRC_BYTES);
  if (CRC32.buf(body.subarray(0, crcAt)) >>> 0 !== sentCrc) return undefined;
  return { type: body[0], sequence: body[1], payload: body.subarray(HEADER_BYTES, crcAt) };
}

/** Finds frames in bytes that arrive in any pieces. It holds at most one frame's worth. */
export class FrameDecoder {
  private readonly held = new Uint8Array(framedBytes(LARGEST_PAYLOAD_BYTES));
  /** Keeps counting past the end of `held`, which marks the frame as too long. */
  private heldBytes = 0;

  constructor(
    private readonly onFrame: (frame: Frame) => void,
    private readonly onDamaged: (bytes: Uint8Array) => void,
  ) {}

  push(bytes: Uint8Array): void {
    for (let start = 0; start < bytes.length;) {
      const delimiterAt = bytes.indexOf(0, start);
      this.hold(bytes.subarray(start, delimiterAt < 0 ? bytes.length : delimiterAt));
      if (delimiterAt < 0) return;
      this.finishFrame();
      start = delimiterAt + 1;
    }
  }

  private hold(piece: Uint8Array): void {
    if (this.heldBytes + piece.length <= this.held.length) this.held.set(piece, this.heldBytes);
    this.heldBytes += piece.length;
  }

  private finishFrame(): void {
    const length = this.heldBytes;
    this.heldBytes = 0;
    if (length === 0) return;
    const frame =
      length <= this.held.length ? decodeFrame(this.held.subarray(0, length)) : undefined;
    if (frame) this.onFrame(frame);
    else this.onDamaged(this.held.slice(0, length));
  }
}
