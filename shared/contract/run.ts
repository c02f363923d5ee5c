import type { Identity } from '../protocol/messages';
import type { FieldCodes, RegisterMap } from '../registers/map';
import type { Figure } from './figure';
import type { InstrumentRecord } from './instruments';

export const RUN_FORMAT = 1;

export const OUTCOMES = ['done', 'pass', 'fail', 'error', 'cancelled'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export const SOURCES = ['measured', 'simulated', 'imported'] as const;
export type Source = (typeof SOURCES)[number];

/** How a value differs from a plain measurement. */
export const QUALIFIERS = ['atLeast', 'atMost', 'fitted', 'extrapolated', 'predicted'] as const;
export type Qualifier = (typeof QUALIFIERS)[number];

export interface Metric {
  /** Null where it could not be found; `reason` then says why. */
  value: number | null;
  unit: string;
  label: string;
  reason?: string;
  qualifier?: Qualifier;
  limits?: { minimum?: number; maximum?: number };
}

/** What stands behind a virtual receiver. */
export interface VirtualChannel {
  /** A built-in model, or a Touchstone file. */
  board?: string;
  fext?: string[];
  path?: string;
}

export interface BoardRecord extends Identity {
  port: string;
  baud?: number;
  /** What stands behind a virtual receiver in this process. */
  channel?: string;
  channelChoice?: VirtualChannel;
}

export interface LinkStatistics {
  roundTrips: number;
  retries: number;
  damagedFrames: number;
  receivedBytes: number;
}

/** What the person at the bench says about a run. */
export interface RunLabels {
  die?: string;
  operator?: string;
  note?: string;
}

/** run.json; docs/formats.md describes it. */
export interface Run extends RunLabels {
  format: number;
  id: string;
  folder: string;
  procedure: string;
  /** The id of the plan's run, for one of its steps. */
  partOf?: string;
  title: string;
  outcome: Outcome;
  source: Source;
  metrics: Record<string, Metric>;
  details: Record<string, unknown>;
  /** Why the outcome is `fail`. */
  failures: string[];
  warnings: string[];
  error?: { code: string; message: string };
  startedAt: string;
  /** Null while it runs, and for good if its process died. */
  endedAt: string | null;
  parameters: Record<string, unknown>;
  chip?: string;
  board?: BoardRecord;
  instruments?: InstrumentRecord[];
  seed?: number;
  /** The path of the profile that was applied first. */
  profile?: string;
  /** The id of the run that this one repeats. */
  repeatOf?: string;
  link?: LinkStatistics;
  registers?: { before: FieldCodes; after?: FieldCodes };
  inputs: { path: string; bytes: number; sha256?: string }[];
  /** What the run wrote, by purpose. A relative path is inside its folder. */
  files: Record<string, string>;
  software: { version: string; host: string; processId: number };
}

/** All that a report or the Runs view needs. */
export interface StoredRun {
  run: Run;
  figures: Figure[];
  /** The map as it was when the run was made. */
  map?: RegisterMap;
  /** `run.files`, as full paths. */
  paths: Record<string, string>;
}

export type RunStatus = Outcome | 'unmeasured' | 'running' | 'interrupted' | 'damaged';

export interface RunSummary {
  id: string;
  folder: string;
  status: RunStatus;
  /** Absent for a damaged run, which has a `problem` instead. */
  run?: Pick<
    Run,
    'procedure' | 'title' | 'outcome' | 'source' | 'startedAt' | 'chip' | 'die' | 'note' | 'metrics'
  >;
  problem?: string;
  /** The plan that it is a step of. */
  partOf?: string;
}
