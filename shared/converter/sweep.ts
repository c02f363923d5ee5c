// A converter's dynamic figures against the input's level or frequency.
import type { Figure } from '../contract/figure';
import { metric, noMetric, type Findings } from '../contract/findings';
import type { Metric } from '../contract/run';
import { sum } from '../math/arrays';
import { formatQuantity } from '../text/quantity';

export const SWEPT = ['amplitude', 'frequency'] as const;
export type Swept = (typeof SWEPT)[number];

/** Below this level distortion and jitter no longer count, so SNDR falls decibel for decibel. */
const SMALL_SIGNAL_DBFS = -20;
const CURVES = { sndrDb: 'SNDR', snrDb: 'SNR', sfdrDb: 'SFDR' };

export interface SweepPoint {
  /** The generator's level in dBFS, or its frequency. */
  at: number;
  metrics: Record<string, Metric>;
}

export function sweepFindings(over: Swept, points: SweepPoint[]): Findings {
  const valid = points.filter(({ metrics }) => metrics.sndrDb.value !== null);
  const [best] = [...valid].sort((a, b) => sndrOf(b) - sndrOf(a)) as (SweepPoint | undefined)[];
  const reason = points[0].metrics.sndrDb.reason ?? '';
  const [label, unit] = over === 'amplitude' ? ['Input level', 'dBFS'] : ['Input frequency', 'Hz'];
  const values = (name: string): (number | null)[] =>
    points.map(({ metrics }) => metrics[name].value);
  const names = [...Object.keys(CURVES), 'thdDb', 'enob', 'signalDbfs'];
  const figures: Figure[] = [
    {
      kind: 'line',
      title: `Against ${over}`,
      x: { label, unit, ...(over === 'frequency' && { scale: 'log' }) },
      y: { label: 'Ratio', unit: 'dB' },
      series: Object.entries(CURVES).map(([name, curve]) => ({
        label: curve,
        style: 'line',
        x: points.map(({ at }) => at),
        y: values(name),
      })),
    },
    {
      kind: 'table',
      title: 'Points',
      columns: [
        label,
        ...names.map(
          (name) => `${points[0].metrics[name].label} (${points[0].metrics[name].unit})`,
        ),
        'Note',
      ],
      rows: points.map(({ at, metrics }) => [
        formatQuantity(at, unit, 6),
        ...names.map((name) => metrics[name].value?.toFixed(2) ?? null),
        metrics.thdDb.reason ?? (metrics.thdDb.qualifier ? 'THD is mostly noise' : ''),
      ]),
    },
  ];
  return {
    figures,
    metrics: {
      peakSndrDb: best
        ? { ...best.metrics.sndrDb, label: 'Peak SNDR' }
        : noMetric('Peak SNDR', 'dB', reason),
      peakEnob: best
        ? { ...best.metrics.enob, label: 'Peak ENOB' }
        : noMetric('Peak ENOB', 'bits', reason),
      ...(over === 'amplitude'
        ? { dynamicRangeDb: dynamicRange(valid) }
        : { resolutionBandwidthHz: resolutionBandwidth(valid, reason) }),
    },
    details: {
      over,
      points: points.map(({ at, metrics }) => ({
        at,
        ...Object.fromEntries(names.map((name) => [name, metrics[name].value])),
      })),
    },
  };
}

function sndrOf({ metrics }: SweepPoint): number {
  return metrics.sndrDb.value!;
}

/** From full scale down to where SNDR would be 0 dB. */
function dynamicRange(points: SweepPoint[]): Metric {
  const small = points.filter(({ at }) => at <= SMALL_SIGNAL_DBFS);
  if (small.length === 0)
    return noMetric('Dynamic range', 'dB', 'no tone was measured at −20 dBFS or less');
  const rangesDb = small.map((point) => sndrOf(point) - point.at);
  return metric('Dynamic range', sum(rangesDb) / small.length, 'dB', 'extrapolated');
}

/** Where SNDR is 3 dB, or half a bit, below that of the lowest frequency. */
function resolutionBandwidth(points: SweepPoint[], reason: string): Metric {
  const label = 'Effective resolution bandwidth';
  if (points.length === 0) return noMetric(label, 'Hz', reason);
  const limitDb = sndrOf(points[0]) - 3;
  const index = points.findIndex((point) => sndrOf(point) < limitDb);
  if (index < 0) return metric(label, points[points.length - 1].at, 'Hz', 'atLeast');
  const [before, after] = [points[index - 1], points[index]];
  const share = (sndrOf(before) - limitDb) / (sndrOf(before) - sndrOf(after));
  return metric(label, before.at * (after.at / before.at) ** share, 'Hz');
}
