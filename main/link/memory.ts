import type { Transport, TransportListener } from './transport';

class MemoryEnd implements Transport {
  peer!: MemoryEnd;
  private listener: TransportListener | undefined;
  private outgoing: Uint8Array[] = [];
  private outgoingBytes = 0;

  constructor(
    readonly name: string,
    readonly baud?: number,
  ) {}

  listen(listener: TransportListener): void {
    this.listener = listener;
  }

  write(bytes: Uint8Array): void {
    this.outgoingBytes += bytes.length;
    if (this.outgoing.push(bytes) > 1) return;
    // Later and in one piece, as a port would deliver it.
    setImmediate(() => {
      const joined = Buffer.concat(this.outgoing.splice(0));
      this.outgoingBytes = 0;
      this.peer.listener?.onData(joined);
    });
  }

  pendingBytes(): number {
    return this.outgoingBytes;
  }

  close(): Promise<void> {
    const peerListener = this.peer.listener;
    this.listener = this.peer.listener = undefined;
    peerListener?.onClosed();
    return Promise.resolve();
  }
}

/** The two ends of a cable inside one process. */
export function memoryPair(name: string, baud?: number): [Transport, Transport] {
  const [near, far] = [new MemoryEnd(name, baud), new MemoryEnd(name, baud)];
  near.peer = far;
  far.peer = near;
  return [near, far];
}
