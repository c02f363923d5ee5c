import type { Duplex } from 'node:stream';
import type { ModemLines } from '@shared/contract/link';

export interface TransportListener {
  onData(bytes: Uint8Array): void;
  /** The other end went away. Not called after `close`. */
  onClosed(): void;
}

/** Bytes in and out, with no idea what they mean. */
export interface Transport {
  /** As the user named it. */
  readonly name: string;
  /** Absent where the link has no line rate. */
  readonly baud?: number;
  listen(listener: TransportListener): void;
  write(bytes: Uint8Array): void;
  /** Written, but not yet taken by the system. */
  pendingBytes(): number;
  /** Only a serial port has them. */
  setLines?(lines: ModemLines): Promise<void>;
  close(): Promise<void>;
}

export function streamTransport(
  stream: Duplex,
  options: { name: string; baud?: number; close: () => Promise<void> },
): Transport {
  let listener: TransportListener | undefined;
  let open = true;
  const lose = (): void => {
    if (!open) return;
    open = false;
    listener?.onClosed();
  };
  stream.on('error', lose).on('close', lose).on('end', lose);
  return {
    name: options.name,
    baud: options.baud,
    listen(newListener) {
      listener = newListener;
      stream.on('data', (bytes: Buffer) => open && newListener.onData(bytes));
      if (!open) newListener.onClosed();
    },
    write: (bytes) => void (open && stream.write(bytes)),
    pendingBytes: () => stream.writableLength,
    close() {
      open = false;
      return options.close();
    },
  };
}
