import type { LinkStatistics } from '@shared/contract/run';
import { benchError, type ChipbenchError } from '@shared/errors';
import { encodeFrame, framedBytes, type Frame } from '@shared/protocol/frame';
import { lineTimeMs } from '@shared/protocol/lineRate';
import { FrameType, REPLY_BIT } from '@shared/protocol/messages';
import type { Transport } from './transport';

/** Each silence waits longer, so that a slow board is heard and a dead one is known in 3 s. */
const SILENCES_MS = [200, 300, 400, 500, 600, 700];
const GRACE_MS = 5;
const MOST_SENDS = 60;
/** A reply may queue behind this much of the stream in the board's transmit buffer. */
const QUEUED_REPLY_BYTES = 4096;

export interface Request {
  type: number;
  payload: Uint8Array;
  /** How long the board will spend on it. */
  workMs?: number;
  /** Tells this reply from a stale one that happens to have the same sequence number. */
  accepts?: (reply: Uint8Array) => boolean;
}

interface Pending {
  onFrame(frame: Frame): void;
  resend(): void;
  fail(error: ChipbenchError): void;
}

/** One request at a time, sent again under the same sequence number until it is answered. */
export class Requester {
  private sequence = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private pending: Pending | undefined;
  private failure: ChipbenchError | undefined;

  constructor(
    private readonly transport: Transport,
    private readonly statistics: LinkStatistics,
  ) {}

  request(request: Request): Promise<Uint8Array> {
    const reply = this.queue.then(() => this.exchange(request));
    this.queue = reply.catch(() => undefined);
    return reply;
  }

  onFrame(frame: Frame): void {
    this.pending?.onFrame(frame);
  }

  /** Something was damaged on the way, so waiting out the deadline would only lose time. */
  retryNow(): void {
    this.pending?.resend();
  }

  /** Fails the request under way, and every later one. */
  fail(error: ChipbenchError): void {
    this.failure ??= error;
    this.pending?.fail(error);
  }

  private exchange({ type, payload, workMs = 0, accepts }: Request): Promise<Uint8Array> {
    if (this.failure) return Promise.reject(this.failure);
    const { transport, statistics } = this;
    const sequence = this.sequence;
    this.sequence = (sequence + 1) & 0xff;
    // The leading zero ends whatever half of a frame the board may be holding.
    const wire = Buffer.concat([Uint8Array.of(0), encodeFrame({ type, sequence, payload })]);
    const queuedBytes = type === FrameType.hello ? 0 : QUEUED_REPLY_BYTES;
    const allowanceMs = lineTimeMs(2 * framedBytes(payload.length) + queuedBytes, transport.baud);
    const receivedBefore = statistics.receivedBytes;
    statistics.roundTrips++;

    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined;
      let sends = 0;
      let silences = 0;
      const settle = (action: () => void): void => {
        clearTimeout(timer);
        this.pending = undefined;
        action();
      };
      const send = (): void => {
        if (sends === MOST_SENDS || silences === SILENCES_MS.length) {
          const heardBytes = statistics.receivedBytes > receivedBefore;
          return settle(() => reject(unanswered(transport, heardBytes)));
        }
        if (sends++ > 0) statistics.retries++;
        transport.write(wire);
        clearTimeout(timer);
        // A busy process wakes to its timers before its input, so that gets one more turn.
        const waitMs = SILENCES_MS[silences] + allowanceMs + workMs;
        timer = setTimeout(() => (timer = setTimeout(onSilence, GRACE_MS)), waitMs);
      };
      const onSilence = (): void => {
        silences++;
        send();
      };
      this.pending = {
        resend() {
          // A line that damages frames is not a dead one, so it earns more tries.
          silences = 0;
          send();
        },
        fail: (error) => settle(() => reject(error)),
        onFrame(frame) {
          const isReply = frame.type === (type | REPLY_BIT) && frame.sequence === sequence;
          if (isReply && accepts?.(frame.payload) !== false) settle(() => resolve(frame.payload));
        },
      };
      send();
    });
  }
}

function unanswered({ name, baud }: Transport, heardBytes: boolean): ChipbenchError {
  const rate = baud ? `that it runs at ${baud} baud` : 'the address';
  return heardBytes
    ? benchError(
        'board-garbled',
        `${name} sends bytes but no valid reply; check the cable, the board's gateware, and ${rate}.`,
      )
    : benchError(
        'board-silent',
        `The board on ${name} does not answer; check its power, its gateware, and ${rate}.`,
      );
}
