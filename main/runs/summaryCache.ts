import { readFileSync, statSync } from 'node:fs';
import crc32 from 'crc-32';
import type { RunSummary } from '@shared/contract/run';
import { writeFileAtomically } from '../files/write';

const CACHE_FORMAT = 1;
/** Reading this few runs again is quicker than writing the cache. */
const MOST_UNSAVED = 50;

type Entry = [stamp: string, summary: RunSummary];

/**
 * Summaries of runs that have ended, good for as long as their run.json keeps its size and time.
 * It is only ever a short cut: a cache that is missing, damaged or read-only changes no answer.
 */
export class SummaryCache {
  private entries: Map<string, Entry> | undefined;
  private unsaved = 0;

  constructor(private readonly path: string) {}

  /** `read` also says whether its summary may be kept. */
  summaries(
    files: readonly string[],
    read: (index: number) => [RunSummary, boolean],
  ): RunSummary[] {
    const known = this.entries ?? this.load();
    const entries = (this.entries = new Map<string, Entry>());
    const summaries = files.map((file, index) => {
      const [stamp, entry] = [stampOf(file), known.get(file)];
      const isFresh = entry !== undefined && entry[0] === stamp;
      const [summary, isFinal] = isFresh ? [entry[1], true] : read(index);
      if (stamp && isFinal) entries.set(file, [stamp, summary]);
      if (isFinal && !isFresh) this.unsaved++;
      return summary;
    });
    if (this.unsaved > MOST_UNSAVED) this.save([...entries]);
    return summaries;
  }

  private load(): Map<string, Entry> {
    try {
      const bytes = readFileSync(this.path);
      const start = bytes.indexOf('\n') + 1;
      const body = bytes.subarray(start);
      const isWhole = bytes.toString('utf8', 0, start) === headOf(body);
      return new Map(isWhole ? (JSON.parse(body.toString()) as [string, Entry][]) : []);
    } catch {
      return new Map();
    }
  }

  private save(entries: [string, Entry][]): void {
    this.unsaved = 0;
    const body = JSON.stringify(entries);
    try {
      writeFileAtomically(this.path, headOf(Buffer.from(body)) + body);
    } catch {
      // The next listing reads the runs themselves.
    }
  }
}

function headOf(body: Uint8Array): string {
  return `${JSON.stringify({ format: CACHE_FORMAT, crc32: crc32.buf(body) })}\n`;
}

function stampOf(file: string): string | undefined {
  try {
    const { size, mtimeMs, ctimeMs } = statSync(file);
    return `${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}
