// What a run, and each of its metrics, says of the die.
import { verdictOf as againstLimits } from '../campaign/limits';
import type { Metric, Outcome, Run } from '../contract/run';

/** `unmeasured` is a plan whose only trouble is a limit that was never measured. */
export type Verdict = Outcome | 'unmeasured';

export type Standing = 'within' | 'outside' | 'unproven' | 'unmeasured';

export function verdictOf({ outcome, details }: Pick<Run, 'outcome' | 'details'>): Verdict {
  return outcome === 'fail' && details.verdict === 'unmeasured' ? 'unmeasured' : outcome;
}

export function isBound({ qualifier }: Metric): boolean {
  return qualifier === 'atLeast' || qualifier === 'atMost';
}

/** Undefined without limits. A bound is `unproven` where it allows values on both sides of one. */
export function standingOf(metric: Metric): Standing | undefined {
  if (!metric.limits) return undefined;
  const open = metric.value === null ? 'unmeasured' : 'unproven';
  return ({ pass: 'within', fail: 'outside', unmeasured: open } as const)[againstLimits(metric)];
}

/** How far inside its nearer limit a value is; negative outside. */
export function marginOf(value: number, limits: NonNullable<Metric['limits']>): number {
  return Math.min(value - (limits.minimum ?? -Infinity), (limits.maximum ?? Infinity) - value);
}
