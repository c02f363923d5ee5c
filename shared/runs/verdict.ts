// What a run, and each of its metrics, says of the die.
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
export function standingOf({ value, limits, qualifier }: Metric): Standing | undefined {
  if (!limits) return undefined;
  if (value === null) return 'unmeasured';
  const { minimum = -Infinity, maximum = Infinity } = limits;
  const least = qualifier === 'atMost' ? -Infinity : value;
  const most = qualifier === 'atLeast' ? Infinity : value;
  if (least >= minimum && most <= maximum) return 'within';
  return most < minimum || least > maximum ? 'outside' : 'unproven';
}

/** How far inside its nearer limit a value is; negative outside. */
export function marginOf(value: number, limits: NonNullable<Metric['limits']>): number {
  return Math.min(value - (limits.minimum ?? -Infinity), (limits.maximum ?? Infinity) - value);
}
