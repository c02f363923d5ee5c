import type { Metric, Outcome, Run } from '@shared/contract/run';
import { formatLimits, formatMetric } from '@shared/contract/runText';

/** A metric that has limits but no value is not a pass. */
export function judge(run: Run): Outcome {
  const limited = Object.values(run.metrics).filter(({ limits }) => limits);
  for (const metric of limited.filter((candidate) => !isWithinLimits(candidate))) {
    run.failures.push(
      `${metric.label}: ${formatMetric(metric)}, but it must be ${formatLimits(metric)}.`,
    );
  }
  if (run.failures.length > 0) return 'fail';
  return limited.length > 0 ? 'pass' : 'done';
}

/** A bound passes only where every value that it allows would. */
function isWithinLimits({ value, limits, qualifier }: Metric): boolean {
  return (
    value !== null &&
    (qualifier === 'atMost' ? -Infinity : value) >= (limits?.minimum ?? -Infinity) &&
    (qualifier === 'atLeast' ? Infinity : value) <= (limits?.maximum ?? Infinity)
  );
}
