import { verdictOf } from '@shared/campaign/limits';
import type { Outcome, Run } from '@shared/contract/run';
import { formatLimits, formatMetric } from '@shared/contract/runText';

/** A metric that has limits but no value is not a pass. */
export function judge(run: Run): Outcome {
  const limited = Object.values(run.metrics).filter(({ limits }) => limits);
  for (const metric of limited.filter((candidate) => verdictOf(candidate) !== 'pass')) {
    run.failures.push(
      `${metric.label}: ${formatMetric(metric)}, but it must be ${formatLimits(metric) || 'within its limit'}.`,
    );
  }
  if (run.failures.length > 0) return 'fail';
  return limited.length > 0 ? 'pass' : 'done';
}
