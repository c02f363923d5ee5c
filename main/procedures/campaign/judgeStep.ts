import { limitsIn, verdictOf, type TypedLimits } from '@shared/campaign/limits';
import type { StepRecord } from '@shared/contract/campaign';
import type { Metric, Run } from '@shared/contract/run';
import { formatLimits, formatMetric } from '@shared/contract/runText';
import { describeError } from '@shared/errors';
import { noMetric } from '../procedure';

/** A step's metrics with the plan's limits on them. One that is limited and missing has no value, and `absence` as its reason. */
export function withLimits(
  metrics: Run['metrics'],
  limits: Record<string, TypedLimits>,
  absence?: string,
): Run['metrics'] {
  const limited = Object.entries(limits).map(([name, typed]): [string, Metric] => {
    const own = Object.keys(metrics).find((key) => key.toLowerCase() === name.toLowerCase());
    const found = own
      ? metrics[own]
      : noMetric(name, '', absence ?? 'the step does not give it with these options');
    try {
      return [own ?? name, { ...found, limits: limitsIn(found.unit, typed) }];
    } catch (error) {
      const reason = own
        ? `its limit does not fit: ${describeError(error).message.replace(/;.*/, '')}`
        : found.reason!;
      return [own ?? name, { ...noMetric(found.label, found.unit, reason), limits: {} }];
    }
  });
  return { ...metrics, ...Object.fromEntries(limited) };
}

/** For a step that ran to its end. `failures` are those that no limit accounts for. */
export function judgeStep(
  metrics: Run['metrics'],
  failures: readonly string[],
): Pick<StepRecord, 'status' | 'message'> {
  const limited = Object.values(metrics).filter(({ limits }) => limits);
  const verdicts = limited.map(verdictOf);
  const misses = limited
    .filter((_, at) => verdicts[at] !== 'pass')
    .map(
      (metric) =>
        `${metric.label}: ${formatMetric(metric)}, against ${formatLimits(metric) || 'a limit'}.`,
    );
  const message = [...failures, ...misses].join(' ') || undefined;
  if (failures.length > 0 || verdicts.includes('fail')) return { status: 'fail', message };
  return {
    status: misses.length > 0 ? 'unmeasured' : limited.length > 0 ? 'pass' : 'done',
    message,
  };
}

/** The run's failures, less the sentences that its own limits added at the end. */
export function otherFailures({ failures, metrics }: Run): string[] {
  const missed = Object.values(metrics).filter(
    (metric) => metric.limits && verdictOf(metric) !== 'pass',
  );
  return failures.slice(0, failures.length - missed.length);
}
