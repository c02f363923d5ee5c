import { concatenateBytes, indices } from '@shared/math/arrays';
import {
  ABANDON_MS,
  Command,
  decodeWords,
  encodeWords,
  HEADER_BYTES,
  VIRTUAL_MARK,
} from '@shared/protocol/uartbone';
import type { Transport } from '../link/transport';
import type { VirtualDevice } from './device';

/** What a LiteX bus gives where nothing answers. */
const NO_ANSWER = 0xffffffff;

/** A board behind LiteX's UARTBone. It has no waits, so its chip runs by the real clock. */
export class UartboneBoard {
  private held: Uint8Array = new Uint8Array(0);
  private begunAtMs = 0;
  private clockedAtMs = performance.now();

  constructor(private readonly device: VirtualDevice) {}

  attach(transport: Transport, onDetached?: () => void): void {
    transport.listen({
      onData: (bytes) => {
        if (performance.now() - this.begunAtMs > ABANDON_MS) this.detach();
        if (this.held.length === 0) this.begunAtMs = performance.now();
        this.held = concatenateBytes([this.held, bytes]);
        while (this.runCommand(transport)) this.begunAtMs = performance.now();
      },
      onClosed: () => onDetached?.(),
    });
  }

  detach(): void {
    this.held = new Uint8Array(0);
  }

  reset(): void {
    this.detach();
    this.device.registers.reset();
  }

  /** False until a whole one has come. */
  private runCommand(transport: Transport): boolean {
    const { held, device } = this;
    const [command, count] = [held[0], held[1] || 256];
    const isWrite = command === Command.write || command === Command.writeFixed;
    const length = HEADER_BYTES + (isWrite ? 4 * count : 0);
    if (held.length < length) return false;
    this.held = held.subarray(length);
    const nowMs = performance.now();
    device.elapse?.(1000 * (nowMs - this.clockedAtMs));
    this.clockedAtMs = nowMs;

    const [wordAddress, ...words] = decodeWords(held.subarray(2, length));
    const addressOf = (at: number): number =>
      4 * (wordAddress + (command <= Command.read ? at : 0));
    words.forEach((word, at) => device.registers.write(addressOf(at), word));
    if (command !== Command.read && command !== Command.readFixed) return true;
    const read = indices(count).map((at) => device.registers.read(addressOf(at)) ?? NO_ANSWER);
    if (command === Command.readFixed && count === 2)
      [read[0], read[1]] = [read[0] === VIRTUAL_MARK ? 0 : read[0], VIRTUAL_MARK];
    transport.write(encodeWords(read));
    // The receiver has no FIFO, so what comes during a reply is lost.
    this.detach();
    return false;
  }
}
