import { concatenateBytes } from '@shared/math/arrays';
import { ByteReader, littleEndian, MalformedPayload } from '@shared/protocol/bytes';
import { encodeFrame, FrameDecoder, type Frame } from '@shared/protocol/frame';
import * as wire from '@shared/protocol/messages';
import { FrameType, Status, StreamSource } from '@shared/protocol/messages';
import type { Transport } from '../link/transport';
import type { VirtualDevice } from './device';
import { INJECTION_BUFFER_BYTES, Streamer } from './streamer';

const GATEWARE_VERSION = '1.0.0';
const LARGEST_PAYLOAD_BYTES = 1024;

export interface BoardOptions {
  /** Drop what a serial line at this rate could not carry. */
  lineBaud?: number;
}

/** The board's side of docs/protocol.md: bytes in, bytes out. Registers outlive a connection. */
export class VirtualBoard {
  private transport: Transport | undefined;
  private streamer: Streamer | undefined;
  private hasSession = false;
  private lastReply: Frame | undefined;

  constructor(
    private readonly device: VirtualDevice,
    private readonly options: BoardOptions = {},
  ) {}

  attach(transport: Transport, onDetached?: () => void): void {
    this.transport = transport;
    const decoder = new FrameDecoder(
      (frame) => this.onFrame(frame),
      () => this.reportDamage(),
    );
    transport.listen({
      onData: (bytes) => decoder.push(bytes),
      onClosed: () => {
        this.detach();
        onDetached?.();
      },
    });
  }

  detach(): void {
    this.stopStream();
    this.transport = undefined;
  }

  reset(): void {
    this.stopStream();
    this.hasSession = false;
    this.lastReply = undefined;
    this.device.registers.reset();
  }

  private onFrame({ type, sequence, payload }: Frame): void {
    // A cable that echoes would otherwise have the board answer its own replies for ever.
    if (type & wire.REPLY_BIT) return;
    if (payload.length > LARGEST_PAYLOAD_BYTES) return this.reportDamage();
    if (type === FrameType.inject) {
      if (payload.length < wire.INJECTION_HEADER_BYTES) return;
      return this.streamer?.inject(sequence, wire.decodeInjection(payload));
    }
    const isRepeat = type !== FrameType.hello && this.lastReply?.sequence === sequence;
    if (!isRepeat || !this.lastReply) {
      const reply = this.answer(type, new ByteReader(payload));
      this.lastReply = { type: type | wire.REPLY_BIT, sequence, payload: concatenateBytes(reply) };
    }
    this.transport?.write(encodeFrame(this.lastReply));
  }

  private answer(type: number, request: ByteReader): Uint8Array[] {
    try {
      if (type === FrameType.hello) return this.greet(request);
      if (!this.hasSession) return [status(Status.noSession)];
      if (type === FrameType.batch) return this.runBatch(request);
      if (type === FrameType.stream) return this.setStream(request);
      return [status(Status.unsupported)];
    } catch (error) {
      if (error instanceof MalformedPayload) return [status(Status.malformed)];
      throw error;
    }
  }

  private greet(request: ByteReader): Uint8Array[] {
    const token = request.take(4);
    this.stopStream();
    this.hasSession = true;
    const identity = wire.encodeIdentity({
      protocolVersion: wire.PROTOCOL_VERSION,
      virtual: true,
      gatewareVersion: GATEWARE_VERSION,
      chipRevision: 1,
      largestPayloadBytes: LARGEST_PAYLOAD_BYTES,
      injectionBufferBytes: this.device.stream ? this.injectionBufferBytes() : 0,
      chip: this.device.chip,
    });
    return [status(Status.ok), token, identity];
  }

  private runBatch(request: ByteReader): Uint8Array[] {
    const { device } = this;
    const values: Uint8Array[] = [];
    for (let done = 0; ; done++) {
      if (request.remaining === 0) return [status(Status.ok), littleEndian(done, 2), ...values];
      const operation = wire.decodeOperation(request);
      let answered = true;
      if (operation.kind === 'wait') {
        device.elapse?.(operation.durationUs);
      } else if (operation.kind === 'write') {
        answered = device.registers.write(operation.address, operation.value);
      } else {
        const value = device.registers.read(operation.address);
        answered = value !== undefined;
        if (value !== undefined) values.push(littleEndian(value, 4));
      }
      if (!answered) return [status(Status.busError), littleEndian(done, 2), ...values];
    }
  }

  private setStream(request: ByteReader): Uint8Array[] {
    const [source, tag] = request.take(2);
    const { stream } = this.device;
    if (source > StreamSource.injected || (source !== StreamSource.stopped && !stream)) {
      return [status(Status.unsupported)];
    }
    const windowCount = this.stopStream();
    if (source !== StreamSource.stopped && stream && this.transport) {
      this.streamer = new Streamer(stream, this.transport, {
        tag,
        injectionBufferBytes: source === StreamSource.injected ? this.injectionBufferBytes() : 0,
        lineBaud: this.options.lineBaud,
      });
    }
    return [status(Status.ok), littleEndian(windowCount, 4)];
  }

  private injectionBufferBytes(): number {
    return Math.max(INJECTION_BUFFER_BYTES, 4 * (this.device.stream?.injectedBytesPerWindow ?? 0));
  }

  private stopStream(): number {
    const windowCount = this.streamer?.stop() ?? 0;
    this.streamer = undefined;
    return windowCount;
  }

  private reportDamage(): void {
    const payload = new Uint8Array(0);
    this.transport?.write(encodeFrame({ type: FrameType.damaged, sequence: 0, payload }));
  }
}

function status(code: number): Uint8Array {
  return Uint8Array.of(code);
}
