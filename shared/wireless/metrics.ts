import { metric, noMetric } from '../contract/findings';
import type { Metric, Qualifier } from '../contract/run';

/** A value, or the reason that there is none. */
export type Found = number | string;

export function metricOr(label: string, found: Found, unit: string, qualifier?: Qualifier): Metric {
  return typeof found === 'string'
    ? noMetric(label, unit, found)
    : metric(label, found, unit, qualifier);
}

/** Works on values, and passes the first reason on. */
export function derived(inputs: Found[], formula: (...values: number[]) => Found): Found {
  return inputs.find((input) => typeof input === 'string') ?? formula(...(inputs as number[]));
}

export function mean(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0) / values.length;
}

export function dbm(watts: number): number {
  return 10 * Math.log10(Math.max(watts, 1e-30) / 1e-3);
}
