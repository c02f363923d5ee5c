// A cache is only ever a short cut: one that is missing, damaged or read-only changes no answer.
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import crc32 from 'crc-32';

function headOf(format: number | string, body: Uint8Array): string {
  return `${JSON.stringify({ format, crc32: crc32.buf(body) })}\n`;
}

/** Undefined unless it is whole, and of this format. */
export function readCache(path: string, format: number | string): string | undefined {
  try {
    const bytes = readFileSync(path);
    const start = bytes.indexOf('\n') + 1;
    const body = bytes.subarray(start);
    return bytes.toString('utf8', 0, start) === headOf(format, body) ? body.toString() : undefined;
  } catch {
    return undefined;
  }
}

/** The checksum stands in for an atomic write, whose library is slow to load. */
export function writeCache(path: string, format: number | string, body: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, headOf(format, Buffer.from(body)) + body);
  } catch {
    // The next reader goes the long way.
  }
}

/** Changes whenever the file does. Undefined where there is none. */
export function stampOf(file: string): string | undefined {
  try {
    const { size, mtimeMs, ctimeMs } = statSync(file);
    return `${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}
