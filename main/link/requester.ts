import type { LinkStatistics } from '@shared/contract/run';
import type { ChipbenchError } from '@shared/errors';
import { describeFrame } from '@shared/protocol/describe';
import { encodeFrame, framedBytes, type Frame } from '@shared/protocol/frame';
import { lineTimeMs } from '@shared/protocol/lineRate';
import { FrameType, REPLY_BIT } from '@shared/protocol/messages';
import { unanswered } from './hints';
import type { TrafficLog } from './trafficLog';
import type { Transport } from './transport';

/** Each silence waits longer, so that a slow board is heard and a dead one is known in 3 s. */
const SILENCES_MS = [200, 300, 400, 500, 600, 700];
const HASTY_SILENCES_MS = [100, 150];
/** Enough to tell a console or an echo by. */
const MOST_HEARD_BYTES = 256;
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
  /** The start of what came since the request was first sent. */
  private heard: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly transport: Transport,
    private readonly statistics: LinkStatistics,
    private readonly traffic: TrafficLog,
    private readonly isHasty = false,
  ) {}

  hear(bytes: Uint8Array): void {
    if (this.heard.length < MOST_HEARD_BYTES)
      this.heard = Buffer.concat([this.heard, bytes.subarray(0, MOST_HEARD_BYTES)]);
  }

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
    const { transport, statistics, traffic } = this;
    const silencesMs = this.isHasty ? HASTY_SILENCES_MS : SILENCES_MS;
    const sequence = this.sequence;
    this.sequence = (sequence + 1) & 0xff;
    // The leading zero ends whatever half of a frame the board may be holding.
    const wire = Buffer.concat([Uint8Array.of(0), encodeFrame({ type, sequence, payload })]);
    const queuedBytes = type === FrameType.hello ? 0 : QUEUED_REPLY_BYTES;
    const allowanceMs = lineTimeMs(2 * framedBytes(payload.length) + queuedBytes, transport.baud);
    const sentAtMs = performance.now();
    this.heard = new Uint8Array(0);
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
        if (sends === MOST_SENDS || silences === silencesMs.length) {
          return settle(() => reject(unanswered(transport, wire, this.heard)));
        }
        const isFault = sends++ > 0;
        if (isFault) statistics.retries++;
        traffic.add({
          direction: 'sent',
          bytes: payload,
          isFault,
          describe: (nameOf) =>
            describeFrame({ type, sequence, payload }, nameOf) + (isFault ? ', again' : ''),
        });
        transport.write(wire);
        clearTimeout(timer);
        // A busy process wakes to its timers before its input, so that gets one more turn.
        const waitMs = silencesMs[silences] + allowanceMs + workMs;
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
          if (!isReply || accepts?.(frame.payload) === false) return;
          if (sends === 1 && workMs === 0)
            traffic.addRoundTrip((performance.now() - sentAtMs) / 1000);
          settle(() => resolve(frame.payload));
        },
      };
      send();
    });
  }
}
