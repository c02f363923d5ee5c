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
  /** What resuming needs: the settings after the last whole step, and the steps' files by their names in the plan. */
  checkpoint: { values: FieldCodes; files: Record<string, string> };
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
  /** The label of every metric that the points gave, by its name. */
  metricLabels?: Record<string, string>;
  axes: { name: string; labels: string[] }[];
  points: { at: string[]; value: number | null; qualifier?: string; reason?: string }[];
  best?: { at: Record<string, string>; fields: FieldCodes };
}
