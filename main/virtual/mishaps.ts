import type { Transport } from '../link/transport';
import type { Faults } from './faults';

/** A stall that fills more than this loses the rest, as a driver's buffer would. */
const MOST_HELD_BYTES = 2 ** 16;

/** A stall and a reset, each once, timed from the first byte that a board ever gets. */
export class Mishaps {
  private hasBegun = false;
  private held: { deliver: () => void }[] | undefined;
  private heldBytes = 0;

  constructor(
    private readonly faults: Faults,
    private readonly reset: () => void,
  ) {}

  /** Wraps the board's end of a link. */
  wrap(transport: Transport): Transport {
    return {
      name: transport.name,
      baud: transport.baud,
      listen: (listener) =>
        transport.listen({
          onData: (bytes) => {
            if (!this.hasBegun) this.begin();
            this.pass(bytes, () => listener.onData(bytes));
          },
          onClosed: () => listener.onClosed(),
        }),
      write: (bytes) => this.pass(bytes, () => transport.write(bytes)),
      pendingBytes: () => transport.pendingBytes(),
      close: () => transport.close(),
    };
  }

  private begin(): void {
    const { stall, resetAtS } = this.faults;
    const at = (timeS: number | undefined, action: () => void): void => {
      if (timeS !== undefined && Number.isFinite(timeS)) setTimeout(action, 1000 * timeS).unref();
    };
    this.hasBegun = true;
    at(resetAtS, this.reset);
    at(stall?.atS, () => (this.held = []));
    at(stall && stall.atS + stall.forS, () => {
      const { held = [] } = this;
      this.held = undefined;
      for (const { deliver } of held) deliver();
    });
  }

  private pass(bytes: Uint8Array, deliver: () => void): void {
    if (!this.held) deliver();
    else if ((this.heldBytes += bytes.length) <= MOST_HELD_BYTES) this.held.push({ deliver });
  }
}
