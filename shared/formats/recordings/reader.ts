// What a format's reader is given, and what it has to offer.
import type { ByteSource } from '../recording';
import type { FactName, Facts, OpenFacts } from './facts';
import type { StoredRecording } from './stored';

/** Room for what has to be unpacked or parsed before it can be read in pieces. */
export interface Scratch extends ByteSource {
  append(bytes: Uint8Array): void;
}

export interface Reading {
  source: ByteSource;
  /** Without its folder. */
  fileName: string;
  facts: Facts;
  /** Another file of the same folder, in any letter case. */
  beside(fileName: string): ByteSource | undefined;
  scratch(): Scratch;
}

export interface RecordingFormat {
  /** The facts that it heeds, besides the rate, unit and scale. */
  facts?: FactName[];
  read(reading: Reading): StoredRecording;
  /** `read` may have to go through the whole file. */
  isSlow?: boolean;
  /** Opens the other files that it reads, and reads no samples. */
  companions?(reading: Reading): void;
  /** What this file leaves unsaid. Without it, nothing. */
  asks?(reading: Reading): OpenFacts;
}

export const ASKS_UNIT: OpenFacts = { unit: [], scale: [] };
