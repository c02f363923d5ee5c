import {
  appendFileSync,
  closeSync,
  fdatasync,
  mkdirSync,
  openSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { writeFileSync } from 'atomically';
import { inputError } from '@shared/errors';
import type { ByteSink } from '@shared/formats/edf/writer';
import { withFileErrors } from './errors';

const SYNC_INTERVAL_MS = 500;

/** Makes the folder, and refuses a path that is anything but a file or free. */
export function prepareOutput(path: string): void {
  withFileErrors(path, 'write', () => {
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) {
      throw inputError('not-a-file', `${path} is a folder or a device; name a file to write.`);
    }
    mkdirSync(dirname(path), { recursive: true });
  });
}

export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) =>
    withFileErrors(path, 'write', () => statSync(path, { bigint: true, throwIfNoEntry: false })),
  );
  return first !== undefined && first.ino === second?.ino && first.dev === second.dev;
}

/** A reader sees the old file or the new one, never a part. */
export function writeFileAtomically(path: string, content: string | Uint8Array): void {
  prepareOutput(path);
  withFileErrors(path, 'write', () => writeFileSync(path, content, { timeout: 200 }));
}

/** For a file too large to hold at once. */
export function writeInPieces(
  path: string,
  produce: (write: (piece: string | Uint8Array) => void) => void,
): void {
  const descriptor = withFileErrors(path, 'write', () => openSync(path, 'w'));
  try {
    produce((piece) => withFileErrors(path, 'write', () => appendFileSync(descriptor, piece)));
  } finally {
    closeSync(descriptor);
  }
}

/** A file that grows while data arrives. Nothing is buffered, so a crash loses nothing written. */
export class FileSink implements ByteSink {
  private readonly descriptor: number;
  private size = 0;
  private syncing: Promise<void> | undefined;
  private syncedAtMs = performance.now();

  constructor(private readonly path: string) {
    prepareOutput(path);
    this.descriptor = withFileErrors(path, 'write', () => openSync(path, 'w'));
  }

  write(offset: number, bytes: Uint8Array): void {
    withFileErrors(this.path, 'write', () => {
      for (let done = 0; done < bytes.length;) {
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, offset + done);
      }
    });
    this.size = Math.max(this.size, offset + bytes.length);
    if (performance.now() - this.syncedAtMs > SYNC_INTERVAL_MS) void this.sync();
  }

  append(bytes: Uint8Array): void {
    this.write(this.size, bytes);
  }

  async close(): Promise<void> {
    await this.syncing;
    await this.sync();
    withFileErrors(this.path, 'write', () => closeSync(this.descriptor));
  }

  /** In the background, against a power cut. Some network drives refuse it, which is no fault. */
  private sync(): Promise<void> {
    this.syncedAtMs = performance.now();
    return (this.syncing ??= new Promise((resolve) => {
      fdatasync(this.descriptor, () => {
        this.syncing = undefined;
        resolve();
      });
    }));
  }
}
