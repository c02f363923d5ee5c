import type { Metric } from '@shared/contract/run';
import { hasErrors, intervalOf, ratioOf, upperBound, type Count } from '@shared/serdes/counts';
import { splitJitter, type Wall } from '@shared/serdes/dualDirac';
import { bestPoint } from '@shared/serdes/opening';
import { formatRatio } from '@shared/text/quantity';
import { metric, noMetric } from '../procedure';

export function jitterMetrics(
  walls: [Wall, Wall] | undefined,
  ber: number,
  bitRateHz: number,
): Record<string, Metric> {
  const split = walls && splitJitter(...walls, ber);
  const inPs = (
    label: string,
    ui: number | undefined,
    qualifier: 'fitted' | 'extrapolated',
  ): Metric =>
    ui === undefined
      ? noMetric(label, 'ps', 'the eye is shut, or too few points lie on a wall')
      : metric(label, (1e12 * ui) / bitRateHz, 'ps', qualifier);
  return {
    rjPs: inPs('Random jitter, RMS', split?.randomUi, 'fitted'),
    djPs: inPs('Deterministic jitter, dual-Dirac', split?.deterministicUi, 'fitted'),
    tjPs: inPs(`Total jitter at ${formatRatio(ber)}`, split?.totalUi, 'extrapolated'),
  };
}

export function lowestBerMetric(line: readonly (Count | undefined)[]): Metric {
  const label = 'Lowest bit error ratio';
  const best = bestPoint(line);
  if (best === undefined) return noMetric(label, '', 'no phase gave a count');
  if (hasErrors(line[best])) return metric(label, ratioOf(line[best]), '');
  const clean = line.filter(
    (count): count is Count => count?.status === 'counted' && count.errors === 0,
  );
  return metric(label, Math.min(...clean.map(upperBound)), '', 'atMost');
}

/** A point as scripts see it. `ber` is null wherever there is only a bound, or nothing. */
export function describeCount(count: Count): Record<string, unknown> {
  const { bits, errors, status } = count;
  if (status === 'unlocked') return { bits, errors: null, status, ber: null };
  if (status === 'saturated') return { bits, errors, status, ber: null, berLow: ratioOf(count) };
  if (errors === 0) return { bits, errors, status, ber: null, berHigh: upperBound(count) };
  const [berLow, berHigh] = intervalOf(count);
  return { bits, errors, status, ber: ratioOf(count), berLow, berHigh };
}
