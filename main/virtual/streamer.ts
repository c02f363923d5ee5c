import { encodeFrame } from '@shared/protocol/frame';
import { LINE_BITS_PER_BYTE } from '@shared/protocol/lineRate';
import {
  encodeCredit,
  encodeTrigger,
  encodeWindow,
  FrameType,
  type Injection,
} from '@shared/protocol/messages';
import { ByteQueue } from '../link/byteQueue';
import type { Transport } from '../link/transport';
import type { DeviceStream } from './device';

export const INJECTION_BUFFER_BYTES = 16_384;
const TRANSMIT_BUFFER_BYTES = 8192;
/** Stands for the buffers of the host's driver, which fill when nobody reads the port. */
const UNREAD_LIMIT_BYTES = 2 ** 20;
const TICK_MS = 5;
/** A model that falls behind catches up over many ticks, so that requests are still answered. */
const LONGEST_TICK_MS = 25;
/** After this process was suspended or fell behind, the time beyond this is lost rather than made up. */
const LONGEST_CATCH_UP_S = 2;

export interface StreamerOptions {
  tag: number;
  /** Zero for a live stream. */
  injectionBufferBytes: number;
  lineBaud?: number;
}

/** Clocks a device in real time, and plays the board's transmit and injection buffers. */
export class Streamer {
  private readonly timer = setInterval(() => this.tick(), TICK_MS);
  private readonly injected = new ByteQueue();
  private tickedAtMs = performance.now();
  private dueWindows = 0;
  private counter = 0;
  /** Ahead of `counter` by the chip's pipeline. */
  private sampledWindows = 0;
  private edges = 0;
  private afterOverflow = false;
  private onLineBytes = 0;
  private acceptedBytes = 0;
  private lastAttempt = 0;

  constructor(
    private readonly device: DeviceStream,
    private readonly transport: Transport,
    private readonly options: StreamerOptions,
  ) {
    device.restart();
  }

  /** Returns how many windows the chip made. */
  stop(): number {
    clearInterval(this.timer);
    return this.counter;
  }

  inject(attempt: number, { offset, data }: Injection): void {
    if (this.options.injectionBufferBytes === 0) return;
    this.lastAttempt = attempt;
    const fits = offset === this.acceptedBytes >>> 0 && data.length <= this.freeBytes();
    if (fits) {
      this.injected.push(data);
      this.acceptedBytes += data.length;
    }
    this.sendCredit(!fits);
  }

  private tick(): void {
    const { windowRateHz } = this.device;
    const nowMs = performance.now();
    this.dueWindows += ((nowMs - this.tickedAtMs) / 1000) * windowRateHz;
    this.tickedAtMs = nowMs;
    const skipped = Math.max(0, Math.floor(this.dueWindows - LONGEST_CATCH_UP_S * windowRateHz));
    this.dueWindows -= skipped;
    const isLive = this.options.injectionBufferBytes === 0;
    if (isLive && skipped > 0) {
      this.drop(skipped);
      this.sampledWindows += skipped;
    }

    const lineBytesPerWindow =
      (this.options.lineBaud ?? Infinity) / LINE_BITS_PER_BYTE / windowRateHz;
    for (; this.dueWindows >= 1 && performance.now() < nowMs + LONGEST_TICK_MS; this.dueWindows--) {
      this.onLineBytes = Math.max(0, this.onLineBytes - lineBytesPerWindow);
      if (isLive) this.runLive();
      else this.runInjected();
    }
    if (isLive && this.options.lineBaud === undefined && this.device.mayHurry) {
      const isKeptUpWith = (): boolean => this.transport.pendingBytes() < UNREAD_LIMIT_BYTES / 8;
      while (performance.now() < nowMs + 2 * TICK_MS && isKeptUpWith()) {
        this.onLineBytes = 0;
        this.runLive();
      }
    }
  }

  private runLive(): void {
    const data = this.device.nextWindow();
    this.sendTrigger(this.sampledWindows++, this.device.triggerSample);
    if (!data) return;
    if (this.hasRoom()) this.sendWindow(data);
    else this.drop(1);
  }

  /** The chip's clock waits for samples and for room, so injection never loses a window. */
  private runInjected(): void {
    const length = this.device.injectedBytesPerWindow;
    if (this.injected.length < length || !this.hasRoom()) return;
    const data = this.device.nextWindow(this.injected.peek(0, length));
    if (data) this.sendWindow(data);
    this.injected.drop(length);
    this.sendCredit(false);
  }

  private hasRoom(): boolean {
    return (
      this.onLineBytes < TRANSMIT_BUFFER_BYTES && this.transport.pendingBytes() < UNREAD_LIMIT_BYTES
    );
  }

  private freeBytes(): number {
    return this.options.injectionBufferBytes - this.injected.length;
  }

  private drop(windowCount: number): void {
    this.counter += windowCount;
    this.afterOverflow = true;
  }

  private sendWindow(data: Uint8Array): void {
    const payload = encodeWindow({
      counter: this.counter++,
      afterOverflow: this.afterOverflow,
      data,
    });
    this.afterOverflow = false;
    this.send(FrameType.window, this.options.tag, payload);
  }

  /** It is short, so it goes even where its window finds no room. */
  private sendTrigger(counter: number, sample: number | undefined): void {
    if (sample === undefined) return;
    const payload = encodeTrigger({ counter, sample, edges: ++this.edges });
    if (this.transport.pendingBytes() < UNREAD_LIMIT_BYTES) {
      this.send(FrameType.trigger, this.options.tag, payload);
    }
  }

  private sendCredit(refused: boolean): void {
    const credit = { refused, acceptedBytes: this.acceptedBytes, freeBytes: this.freeBytes() };
    this.send(FrameType.credit, this.lastAttempt, encodeCredit(credit));
  }

  private send(type: number, sequence: number, payload: Uint8Array): void {
    const frame = encodeFrame({ type, sequence, payload });
    this.onLineBytes += frame.length;
    this.transport.write(frame);
  }
}
