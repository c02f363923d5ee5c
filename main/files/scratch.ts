import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Scratch } from '@shared/formats/recordings/reader';
import { withFileErrors } from './errors';

const HELD_BYTES = 2 ** 18;

/** Bytes in memory while they are few, and then in a temporary file. */
export class ScratchFile implements Scratch {
  size = 0;
  private held = Buffer.alloc(0);
  private descriptor: number | undefined;
  private readonly path = join(tmpdir(), `chipbench-${randomUUID()}`);

  append(bytes: Uint8Array): void {
    if (this.size + bytes.length <= HELD_BYTES) this.held = Buffer.concat([this.held, bytes]);
    else withFileErrors(this.path, 'write', () => this.spill(bytes));
    this.size += bytes.length;
  }

  read(offset: number, length: number): Uint8Array {
    const { descriptor } = this;
    if (descriptor === undefined) return this.held.subarray(offset, offset + length);
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, this.size - offset)));
    const got = withFileErrors(this.path, 'read', () =>
      readSync(descriptor, bytes, 0, bytes.length, offset),
    );
    return bytes.subarray(0, got);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }

  private spill(bytes: Uint8Array): void {
    if (this.descriptor === undefined) {
      this.descriptor = openSync(this.path, 'wx+', 0o600);
      // The open file lives on without a name, so not even a crash leaves it behind.
      rmSync(this.path);
      this.write(this.descriptor, this.held, 0);
      this.held = Buffer.alloc(0);
    }
    this.write(this.descriptor, bytes, this.size);
  }

  private write(descriptor: number, bytes: Uint8Array, offset: number): void {
    for (let done = 0; done < bytes.length;) {
      done += writeSync(descriptor, bytes, done, bytes.length - done, offset + done);
    }
  }
}
