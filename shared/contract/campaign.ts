import type { FieldCodes } from '../registers/map';
import type { Metric } from './run';

export type StepStatus =
  | 'waiting'
  | 'running'
  | 'done'
  | 'pass'
  | 'fail'
  | 'unmeasured'
  | 'error'
  | 'cancelled'
  | 'skipped';

export interface StepRecord {
  id: string;
  title: string;
  status: StepStatus;
  isCleanup: boolean;
  runId?: string;
  message?: string;
  /** All of them, with the plan's limits. */
  metrics?: Record<string, Metric>;
}

/** The `details` of a plan's run. */
export interface PlanDetails {
  steps: StepRecord[];
  /** Absent until the plan has ended. */
  verdict?: 'pass' | 'done' | 'fail' | 'unmeasured' | 'error' | 'cancelled';
  planSha256: string;
  resumedFrom?: string;
  /** What resuming needs, as the last whole step left it. */
  checkpoint: {
    values: FieldCodes;
    /** The steps' files, by their names in the plan. */
    files: Record<string, string>;
    /** The files that hold the board's learned decoder and seizure detector. */
    models?: { decoder?: string; detector?: string };
  };
}

export interface OpenedPlan {
  title: string;
  description?: string;
  /** A built-in name or a path. */
  chip?: string;
  steps: { id: string; title: string; isCleanup: boolean; limits: string[] }[];
  /** Its latest run, where that did not reach its end. */
  unfinishedRun?: string;
}

/** The `details` of a sweep's run. */
export interface SweepDetails {
  measure: string;
  metric: string;
  axes: { name: string; labels: string[] }[];
  points: { at: string[]; value: number | null; qualifier?: string; reason?: string }[];
  best?: { at: Record<string, string>; fields: FieldCodes };
}
