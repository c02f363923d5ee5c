import type { Figure } from './figure';
import type { Metric, Qualifier } from './run';

export interface Findings {
  metrics?: Record<string, Metric>;
  details?: Record<string, unknown>;
  /** One with the title of an earlier one replaces it, which is how a plot grows as it is measured. */
  figures?: Figure[];
  /** Each makes the outcome `fail`. */
  failures?: string[];
}

export function metric(label: string, value: number, unit = '', qualifier?: Qualifier): Metric {
  return { value, unit, label, qualifier };
}

/** A metric that could not be found. `reason` reads well inside brackets. */
export function noMetric(label: string, unit: string, reason: string): Metric {
  return { value: null, unit, label, reason };
}
