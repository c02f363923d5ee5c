import { benchError, type ChipbenchError } from '@shared/errors';
import { sum } from '@shared/math/arrays';
import { ByteReader, MalformedPayload } from '@shared/protocol/bytes';
import { describeFrame } from '@shared/protocol/describe';
import { FrameDecoder, type Frame } from '@shared/protocol/frame';
import * as wire from '@shared/protocol/messages';
import { FrameType, Status, StreamSource } from '@shared/protocol/messages';
import { formatHex } from '@shared/text/quantity';
import { splitIntoBatches } from './batches';
import { BoardStream, type StreamListener, type TriggerListener } from './boardStream';
import type { Bridge, BridgeOptions } from './bridge';
import { BridgeClient } from './bridgeClient';
import { Injector } from './injector';
import { Requester, type Request } from './requester';
import type { Transport } from './transport';

/** Longer requests would rarely get through a cable that damages one byte in a thousand. */
const LONGEST_REQUEST_BYTES = 768;
const SHORTEST_REQUEST_BYTES = 32;

/** The host's side of docs/protocol.md. */
export class ChipbenchBridge extends BridgeClient implements Bridge {
  identity!: wire.Identity;
  private readonly requester: Requester;
  private stream: BoardStream | undefined;
  private streamTag = 0;

  /** Starts a session. The transport is closed if the board does not answer. */
  static async open(transport: Transport, options: BridgeOptions = {}): Promise<ChipbenchBridge> {
    const bridge = new ChipbenchBridge(transport, options);
    try {
      await bridge.greet();
      return bridge;
    } catch (error) {
      await bridge.close();
      throw error;
    }
  }

  private constructor(transport: Transport, options: BridgeOptions) {
    super(transport, options);
    this.requester = new Requester(transport, this.statistics, this.traffic, options.isHasty);
    const decoder = new FrameDecoder(
      (frame) => this.onFrame(frame),
      (bytes) => this.onDamagedFrame(bytes),
    );
    this.listen((bytes) => {
      this.requester.hear(bytes);
      decoder.push(bytes);
    });
  }

  async execute(operations: readonly wire.Operation[]): Promise<number[]> {
    const limitBytes = Math.min(LONGEST_REQUEST_BYTES, this.identity.largestPayloadBytes);
    const values: number[] = [];
    for (const batch of splitIntoBatches(operations, limitBytes)) {
      const workMs = sum(batch.map((step) => (step.kind === 'wait' ? step.durationUs / 1000 : 0)));
      const payload = wire.encodeOperations(batch);
      await this.ask({ type: FrameType.batch, payload, workMs }, (reader, status) => {
        const failed = batch.at(reader.unsigned(2));
        if (status === Status.busError && failed && failed.kind !== 'wait') {
          throw benchError(
            'bus-error',
            `The board has no register at ${formatHex(failed.address, 16)}; check that the map fits its gateware.`,
          );
        }
        if (failed) throw new MalformedPayload('The batch was not finished.');
        for (const step of batch) if (step.kind === 'read') values.push(reader.unsigned(4));
      });
    }
    return values;
  }

  async startStream(
    source: 'live' | 'injected',
    listener: StreamListener,
    onTrigger?: TriggerListener,
  ): Promise<BoardStream> {
    if (source === 'injected' && this.identity.injectionBufferBytes === 0) {
      throw benchError('unsupported', 'This board cannot inject samples; use gateware that can.');
    }
    const injector = new Injector(this.transport, this.identity);
    const stop = async (): Promise<number> => {
      try {
        return await this.setStreamSource(StreamSource.stopped);
      } finally {
        if (this.stream === stream) this.stream = undefined;
      }
    };
    const stream = new BoardStream(this.transport, listener, injector, stop, onTrigger);
    // Listening starts first: if the reply is lost, windows arrive before its repeat.
    this.streamTag = (this.streamTag + 1) & 0xff;
    this.stream = stream;
    await this.setStreamSource(StreamSource[source]);
    return stream;
  }

  private async greet(): Promise<void> {
    // It only has to differ from an earlier connection's, and node:crypto is slow to load.
    const token = Buffer.from([0, 0, 0, 0].map(() => Math.floor(256 * Math.random())));
    const accepts = (reply: Uint8Array): boolean => token.equals(reply.subarray(1, 5));
    await this.ask({ type: FrameType.hello, payload: token, accepts }, (reader) => {
      reader.take(token.length);
      const identity = reader.take();
      if (identity[0] !== wire.PROTOCOL_VERSION) {
        throw benchError(
          'protocol-version',
          `The board speaks protocol ${identity[0]}, and this release ${wire.PROTOCOL_VERSION}; update the older one.`,
        );
      }
      this.identity = wire.decodeIdentity(new ByteReader(identity));
      if (this.identity.largestPayloadBytes < SHORTEST_REQUEST_BYTES) throw new MalformedPayload();
    });
    // Whatever came before the session was left over from another one.
    this.statistics.damagedFrames = 0;
  }

  private setStreamSource(source: number): Promise<number> {
    const payload = Uint8Array.of(source, this.streamTag);
    return this.ask({ type: FrameType.stream, payload }, (reader) => reader.unsigned(4));
  }

  private async ask<Result>(
    request: Request,
    read: (reader: ByteReader, status: number) => Result,
  ): Promise<Result> {
    const reader = new ByteReader(
      await this.requester.request(request).catch((error: ChipbenchError) => {
        throw this.lose(error);
      }),
    );
    try {
      const status = reader.unsigned(1);
      if (status === Status.ok || status === Status.busError) return read(reader, status);
      if (status === Status.noSession) {
        const message = `The board on ${this.port} was reset, and has lost its settings; apply them again.`;
        throw this.lose(benchError('board-reset', message));
      }
      if (status !== Status.unsupported) throw new MalformedPayload();
      throw benchError('unsupported', 'The board does not support this; check its gateware.');
    } catch (error) {
      if (!(error instanceof MalformedPayload)) throw error;
      throw benchError(
        'protocol-error',
        `The board's reply to request type ${request.type} breaks docs/protocol.md; check its gateware.`,
      );
    }
  }

  private onFrame(frame: Frame): void {
    const { type, sequence, payload } = frame;
    const isStreamed = type === FrameType.window || type === FrameType.credit;
    this.traffic.add({
      direction: 'received',
      bytes: payload,
      describe: (nameOf) => describeFrame(frame, nameOf),
      isFault:
        type === FrameType.damaged ||
        (!isStreamed && type !== FrameType.trigger && payload[0] !== Status.ok),
      series: isStreamed ? `${type}` : undefined,
    });
    try {
      if (type === FrameType.window) {
        if (sequence === this.streamTag) this.stream?.onWindow(wire.decodeWindow(payload));
      } else if (type === FrameType.trigger) {
        if (sequence === this.streamTag) this.stream?.onTrigger(wire.decodeTrigger(payload));
      } else if (type === FrameType.credit) {
        this.stream?.injector.onCredit(sequence, wire.decodeCredit(payload));
      } else if (type === FrameType.damaged) {
        this.requester.retryNow();
      } else {
        this.requester.onFrame(frame);
      }
    } catch (error) {
      if (!(error instanceof MalformedPayload)) throw error;
      this.statistics.damagedFrames++;
    }
  }

  private onDamagedFrame(bytes: Uint8Array): void {
    this.traffic.add({
      direction: 'received',
      bytes,
      describe: () => 'a damaged frame',
      isFault: true,
      series: this.stream && 'damaged',
    });
    this.statistics.damagedFrames++;
    // In a quiet session, a damaged frame can only have been the reply.
    if (this.identity && !this.stream) this.requester.retryNow();
  }

  protected fail(error: ChipbenchError): void {
    this.requester.fail(error);
    this.stream?.fail(error);
  }
}
