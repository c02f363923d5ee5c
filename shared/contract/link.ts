import type { LinkStatistics } from './run';

export interface TrafficEntry {
  /** Grows by one with each entry. */
  id: number;
  /** Since the port was opened. */
  timeS: number;
  direction: 'sent' | 'received';
  text: string;
  /** A repeat, a refusal or damage. */
  isFault: boolean;
  bytes: number;
  /** The first of them, in hexadecimal. */
  head: string;
}

/** Of requests that were answered at the first try and held no wait. */
export interface RoundTripTimes {
  count: number;
  latestS: number;
  meanS: number;
  longestS: number;
}

export interface Traffic {
  entries: TrafficEntry[];
  roundTrips: RoundTripTimes | undefined;
  statistics: LinkStatistics;
  hints: string[];
}

/** True is asserted, which is low on a TTL adapter. One that is absent stays as the system sets it. */
export interface ModemLines {
  dtr?: boolean;
  rts?: boolean;
}

export interface BaudSearch {
  /** Absent where the board answered at none. */
  baud?: number;
  tried: { baud: number; result: string }[];
}
