import { setTimeout as sleep } from 'node:timers/promises';
import { benchError, ChipbenchError } from '@shared/errors';
import { unwrapCounter } from '@shared/protocol/bytes';
import { lineTimeMs } from '@shared/protocol/lineRate';
import type { StreamWindow, Trigger } from '@shared/protocol/messages';
import type { Injector } from './injector';
import type { Transport } from './transport';

const POLL_MS = 10;
const STALL_MS = 3000;
const LONGEST_FRAME_BYTES = 4096;
/** Injection keeps this much ready, so that the board never waits for the file. */
const READ_AHEAD_BYTES = 2 ** 16;

export interface StreamListener {
  /** `lostBefore` windows are missing between the last one and this. */
  (window: StreamWindow, lostBefore: number): void;
}

export type TriggerListener = (trigger: Trigger) => void;

/** A running stream of windows, with what was lost of it. */
export class BoardStream {
  /** Windows on the time axis so far, lost ones included. */
  windowCount = 0;
  lostWindows = 0;
  /** The board itself dropped windows, so the line is too slow rather than noisy. */
  overflowed = false;
  /** Edges at the trigger input whose frames did not come, as far as a later one has shown. */
  lostTriggers = 0;
  private edges = 0;
  private failure: Error | undefined;

  constructor(
    private readonly transport: Transport,
    private readonly listener: StreamListener,
    readonly injector: Injector,
    private readonly stop: () => Promise<number>,
    private readonly triggerListener?: TriggerListener,
  ) {}

  onWindow(window: StreamWindow): void {
    const counter = unwrapCounter(window.counter, this.windowCount);
    const lostBefore = counter - this.windowCount;
    if (this.failure) return;
    try {
      if (lostBefore < 0) {
        throw benchError(
          'stream-counter',
          `The window counter went back from ${this.windowCount - 1} to ${counter}; check the gateware.`,
        );
      }
      this.windowCount = counter + 1;
      this.lostWindows += lostBefore;
      this.overflowed ||= window.afterOverflow;
      this.listener({ ...window, counter }, lostBefore);
    } catch (error) {
      this.fail(error as Error);
    }
  }

  onTrigger(trigger: Trigger): void {
    const edges = unwrapCounter(trigger.edges, this.edges);
    if (this.failure || edges <= this.edges) return;
    this.lostTriggers += edges - this.edges - 1;
    this.edges = edges;
    try {
      const counter = unwrapCounter(trigger.counter, this.windowCount);
      this.triggerListener?.({ ...trigger, counter, edges });
    } catch (error) {
      this.fail(error as Error);
    }
  }

  /** Stops the board once `use` ends, however it ends. Returns how many windows the board made. */
  async stopAfter(use: () => Promise<void>): Promise<number> {
    try {
      await use();
    } catch (error) {
      // The first failure is the one to report, unless the board now tells its cause.
      const later: unknown = await this.stop().catch((failure: unknown) => failure);
      throw later instanceof ChipbenchError && later.code === 'board-reset' ? later : error;
    }
    const windowCount = await this.stop();
    if (this.failure) throw this.failure;
    return windowCount;
  }

  fail(error: Error): void {
    this.failure ??= error;
  }

  /** Waits for a condition. Throws if the link or the listener fails, or the stream stalls. */
  async until(isDone: () => boolean, signal?: AbortSignal): Promise<void> {
    const patienceMs = STALL_MS + lineTimeMs(LONGEST_FRAME_BYTES, this.transport.baud);
    // Polls are counted rather than time, so that a pause of this process is not blamed on the board.
    for (let quietPolls = 0; ;) {
      if (this.failure) throw this.failure;
      signal?.throwIfAborted();
      if (isDone()) return;
      if (quietPolls * POLL_MS > patienceMs) {
        throw benchError(
          'stream-stalled',
          `No valid data came from ${this.transport.name} for 3 s; check the cable and the board.`,
        );
      }
      const before = this.windowCount + this.injector.acceptedBytes;
      await sleep(POLL_MS);
      this.injector.checkProgress();
      quietPolls = this.windowCount + this.injector.acceptedBytes > before ? 0 : quietPolls + 1;
    }
  }

  async inject(bytes: Uint8Array, signal: AbortSignal): Promise<void> {
    await this.until(() => this.injector.backlogBytes < READ_AHEAD_BYTES, signal);
    this.injector.push(bytes);
  }

  /** Waits until all that was injected has come back, or is evidently lost. */
  async drain(windowCount: number, signal: AbortSignal): Promise<void> {
    await this.until(() => this.injector.backlogBytes === 0, signal);
    const patienceMs = STALL_MS / 2 + lineTimeMs(LONGEST_FRAME_BYTES, this.transport.baud);
    let seen = this.windowCount;
    let quietPolls = 0;
    await this.until(() => {
      quietPolls = this.windowCount > seen ? 0 : quietPolls + 1;
      seen = this.windowCount;
      return seen >= windowCount || quietPolls * POLL_MS > patienceMs;
    }, signal);
  }
}
