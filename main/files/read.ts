import { closeSync, createReadStream, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { inputError } from '@shared/errors';
import type { ByteSource } from '@shared/formats/recording';
import { decodeText } from '@shared/text/decode';
import { withFileErrors } from './errors';

/** For maps and profiles. The largest real ones are a hundredth of this. */
export const LARGEST_TEXT_BYTES = 4 * 2 ** 20;

/** Refuses a folder, and a device or pipe, which could block for ever. */
export function regularFileBytes(path: string): number {
  const status = withFileErrors(path, 'read', () => statSync(path));
  if (status.isFile()) return status.size;
  const kind = status.isDirectory() ? 'a folder' : 'a device or pipe';
  throw inputError('not-a-file', `${path} is ${kind}; name a file.`);
}

export function readTextFile(
  path: string,
  noun: string,
  largestBytes = LARGEST_TEXT_BYTES,
): string {
  if (regularFileBytes(path) > largestBytes) {
    throw inputError(
      'too-large',
      `${path} is over ${largestBytes / 2 ** 20} MiB, the limit for a ${noun}; check the path.`,
    );
  }
  const text = decodeText(withFileErrors(path, 'read', () => readFileSync(path)));
  if (text.includes('\0')) {
    throw inputError('foreign-file', `${path} is not text, so it is no ${noun}; check the path.`);
  }
  return text;
}

export class FileSource implements ByteSource {
  readonly size: number;
  private readonly descriptor: number;

  constructor(private readonly path: string) {
    this.size = regularFileBytes(path);
    this.descriptor = withFileErrors(path, 'read', () => openSync(path, 'r'));
  }

  read(offset: number, length: number): Uint8Array {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, this.size - offset)));
    let filled = 0;
    withFileErrors(this.path, 'read', () => {
      for (let got = -1; got !== 0 && filled < bytes.length; filled += got) {
        got = readSync(this.descriptor, bytes, filled, bytes.length - filled, offset + filled);
      }
    });
    return bytes.subarray(0, filled);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

export async function hashFile(path: string, signal: AbortSignal): Promise<string> {
  // Loaded only here, since they take a noticeable part of a quick command's time.
  const { createHash } = await import('node:crypto');
  const { pipeline } = await import('node:stream/promises');
  const hash = createHash('sha256');
  await pipeline(createReadStream(path, { highWaterMark: 2 ** 20 }), hash, { signal });
  return hash.digest('hex');
}
