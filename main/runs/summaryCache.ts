import type { RunSummary } from '@shared/contract/run';
import { readCache, stampOf, writeCache } from '../files/cache';

const CACHE_FORMAT = 1;
/** Reading this few runs again is quicker than writing the cache. */
const MOST_UNSAVED = 50;

type Entry = [stamp: string, summary: RunSummary];

/** Summaries of runs that have ended, good for as long as their run.json keeps its size and time. */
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
    return new Map(JSON.parse(readCache(this.path, CACHE_FORMAT) ?? '[]') as [string, Entry][]);
  }

  private save(entries: [string, Entry][]): void {
    this.unsaved = 0;
    writeCache(this.path, CACHE_FORMAT, JSON.stringify(entries));
  }
}
