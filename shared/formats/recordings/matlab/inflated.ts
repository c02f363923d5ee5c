import { Unzlib } from 'fflate';
import { inputError } from '../../../errors';
import type { ByteSource } from '../../recording';
import { readExactly } from '../grid';
import type { Scratch } from '../reader';

/** Deflate packs at most about 1000 to 1, so a step never unpacks to over 16 MiB. */
const STEP_BYTES = 2 ** 14;
/** Enough for a variable's name and shape, which is all that is wanted of most. */
const FIRST_STEP_BYTES = 2 ** 9;
const ADLER_BASE = 65_521;

/** A zlib stream, unpacked into scratch space only as far as it has been read. */
export class InflatedSource implements ByteSource {
  readonly size = Infinity;
  private inflater: Unzlib | undefined;
  private unpacked: Uint8Array[] = [];
  private stepBytes = FIRST_STEP_BYTES;
  private checksum = [1, 0];

  constructor(
    private readonly packed: ByteSource,
    private offset: number,
    private readonly end: number,
    private readonly scratch: Scratch,
  ) {
    this.inflater = new Unzlib((bytes) => this.unpacked.push(bytes));
  }

  read(offset: number, length: number): Uint8Array {
    while (this.scratch.size < offset + length && this.inflater) this.step(this.inflater);
    return this.scratch.read(offset, length);
  }

  private step(inflater: Unzlib): void {
    const length = Math.min(this.stepBytes, this.end - this.offset);
    const bytes = readExactly(this.packed, this.offset, length);
    this.stepBytes = Math.min(STEP_BYTES, 2 * this.stepBytes);
    this.offset += length;
    if (this.offset === this.end) this.inflater = undefined;
    try {
      inflater.push(bytes, !this.inflater);
    } catch {
      throw damagedPacking();
    }
    for (const piece of this.unpacked.splice(0)) {
      this.addToChecksum(piece);
      this.scratch.append(piece);
    }
  }

  /** Unpacks the rest, since only the Adler-32 at the end shows damage that still unpacks. */
  verify(): void {
    while (this.inflater) this.step(this.inflater);
    const [a, b, c, d] = readExactly(this.packed, this.end - 4, 4);
    const [low, high] = this.checksum;
    if (high !== 256 * a + b || low !== 256 * c + d) throw damagedPacking();
  }

  /** RFC 1950, section 8.2. */
  private addToChecksum(bytes: Uint8Array): void {
    let [low, high] = this.checksum;
    for (let at = 0; at < bytes.length; low %= ADLER_BASE, high %= ADLER_BASE) {
      for (const end = Math.min(bytes.length, at + 2048); at < end; at++) high += low += bytes[at];
    }
    this.checksum = [low, high];
  }
}

function damagedPacking(): Error {
  return inputError('damaged-file', 'its compressed data is damaged; save or copy it again.');
}
