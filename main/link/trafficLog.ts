import type { RoundTripTimes, TrafficEntry } from '@shared/contract/link';
import type { RegisterNamer } from '@shared/protocol/describe';

const MOST_KEPT = 1000;
const SHOWN_BYTES = 24;

export interface Passage {
  direction: TrafficEntry['direction'];
  bytes: Uint8Array;
  /** Called only if someone looks. */
  describe: (nameOf: RegisterNamer) => string;
  isFault?: boolean;
  /** One of a stream. A second's worth of those share an entry, or they would push out all else. */
  series?: string;
}

interface Kept extends Passage {
  id: number;
  timeS: number;
  repeats: number;
  totalBytes: number;
}

/** The latest of what went over a link, and how long requests took. */
export class TrafficLog {
  roundTrips: RoundTripTimes | undefined;
  nameOf: RegisterNamer = () => undefined;
  private readonly openedAtMs = performance.now();
  private readonly latestOfSeries = new Map<string, Kept>();
  private kept: Kept[] = [];
  private nextId = 1;

  /** `onEntry` hears of each new entry. */
  constructor(private readonly onEntry?: (entry: TrafficEntry) => void) {}

  add(passage: Passage): void {
    const timeS = (performance.now() - this.openedAtMs) / 1000;
    const earlier = passage.series && this.latestOfSeries.get(passage.series);
    if (earlier && timeS - earlier.timeS < 1) {
      earlier.repeats++;
      earlier.totalBytes += passage.bytes.length;
      return;
    }
    const kept = {
      ...passage,
      id: this.nextId++,
      timeS,
      repeats: 0,
      totalBytes: passage.bytes.length,
    };
    if (passage.series) this.latestOfSeries.set(passage.series, kept);
    if (this.kept.push(kept) >= 2 * MOST_KEPT) this.kept = this.kept.slice(-MOST_KEPT);
    this.onEntry?.(this.entryOf(kept));
  }

  addRoundTrip(latestS: number): void {
    const { count = 0, meanS = 0, longestS = 0 } = this.roundTrips ?? {};
    this.roundTrips = {
      count: count + 1,
      latestS,
      meanS: meanS + (latestS - meanS) / (count + 1),
      longestS: Math.max(longestS, latestS),
    };
  }

  get entries(): TrafficEntry[] {
    return this.kept.slice(-MOST_KEPT).map((kept) => this.entryOf(kept));
  }

  private entryOf({
    id,
    timeS,
    direction,
    describe,
    isFault = false,
    bytes,
    totalBytes,
    repeats,
  }: Kept): TrafficEntry {
    const head = Buffer.from(bytes.subarray(0, SHOWN_BYTES))
      .toString('hex')
      .replace(/..(?=.)/g, '$& ');
    return {
      id,
      timeS,
      direction,
      isFault,
      bytes: totalBytes,
      head,
      text: describe(this.nameOf) + (repeats > 0 ? `, and ${repeats} more of its kind` : ''),
    };
  }
}
