import { unwrapCounter } from '@shared/protocol/bytes';
import { encodeFrame } from '@shared/protocol/frame';
import { lineTimeMs } from '@shared/protocol/lineRate';
import {
  encodeInjection,
  FrameType,
  INJECTION_HEADER_BYTES,
  type Credit,
  type Identity,
} from '@shared/protocol/messages';
import { ByteQueue } from './byteQueue';
import type { Transport } from './transport';

/** Short enough that most frames survive a bad cable, long enough to cost 5 % in framing. */
const CHUNK_BYTES = 240;
const PATIENCE_MS = 200;

/** Feeds bytes to the board no faster than it has room, and resends from wherever it lost one. */
export class Injector {
  acceptedBytes = 0;
  private readonly unaccepted = new ByteQueue();
  private readonly chunkBytes: number;
  private sentBytes = 0;
  private limitBytes: number;
  /** Halved at each loss, since everything sent after a lost frame has to be sent again. */
  private mostInFlightBytes: number;
  private attempt = 0;
  private progressAtMs = performance.now();

  constructor(
    private readonly transport: Transport,
    private readonly identity: Identity,
  ) {
    this.limitBytes = this.mostInFlightBytes = identity.injectionBufferBytes;
    this.chunkBytes = Math.min(CHUNK_BYTES, identity.largestPayloadBytes - INJECTION_HEADER_BYTES);
  }

  get backlogBytes(): number {
    return this.unaccepted.length;
  }

  push(bytes: Uint8Array): void {
    if (this.backlogBytes === 0) this.progressAtMs = performance.now();
    this.unaccepted.push(bytes);
    this.sendWhatFits();
  }

  onCredit(attempt: number, credit: Credit): void {
    const gained = unwrapCounter(credit.acceptedBytes, this.acceptedBytes) - this.acceptedBytes;
    if (gained < 0 || gained > this.backlogBytes) return;
    if (gained > 0) {
      this.unaccepted.drop(gained);
      this.acceptedBytes += gained;
      this.sentBytes = Math.max(this.sentBytes, this.acceptedBytes);
      this.mostInFlightBytes = Math.min(
        this.identity.injectionBufferBytes,
        this.mostInFlightBytes + gained / 2,
      );
      this.progressAtMs = performance.now();
    }
    this.limitBytes = this.acceptedBytes + credit.freeBytes;
    // Refusals of frames from before the last rewind are old news.
    if (credit.refused && attempt === this.attempt) this.rewind();
    this.sendWhatFits();
  }

  /** Call often. Recovers when the last frame, or the credit for it, was lost. */
  checkProgress(): void {
    const inFlightMs = lineTimeMs(2 * (this.sentBytes - this.acceptedBytes), this.transport.baud);
    const waitedMs = performance.now() - this.progressAtMs;
    if (this.backlogBytes === 0 || waitedMs < PATIENCE_MS + inFlightMs) return;
    this.rewind();
    // An empty frame always fits, and asks for a fresh credit.
    this.send(0);
    this.sendWhatFits();
  }

  private rewind(): void {
    this.attempt = (this.attempt + 1) & 0xff;
    this.sentBytes = this.acceptedBytes;
    this.mostInFlightBytes = Math.max(4 * this.chunkBytes, this.mostInFlightBytes / 2);
    this.progressAtMs = performance.now();
  }

  private sendWhatFits(): void {
    const end = Math.min(this.limitBytes, this.acceptedBytes + this.backlogBytes);
    while (this.sentBytes < end && this.sentBytes - this.acceptedBytes < this.mostInFlightBytes) {
      this.send(Math.min(this.chunkBytes, end - this.sentBytes));
    }
  }

  private send(length: number): void {
    const data = this.unaccepted.peek(this.sentBytes - this.acceptedBytes, length);
    const payload = encodeInjection({ offset: this.sentBytes, data });
    this.transport.write(encodeFrame({ type: FrameType.inject, sequence: this.attempt, payload }));
    this.sentBytes += length;
  }
}
