import type { LineFigure, Series } from '@shared/contract/figure';
import type { Metric } from '@shared/contract/run';
import { formatMetric } from '@shared/contract/runText';
import { CORNER_DB, shapeOf } from '@shared/pll/bandwidth';
import { transferFigure } from '@shared/pll/design';
import { metric, noMetric, type Findings } from '../procedure';

export interface Curve {
  label: string;
  /** A bound is a peak that was lost in the noise. */
  points: { offsetHz: number; gainDb: number; isBound: boolean }[];
}

export function measuredTransferFigure(
  curves: readonly Curve[],
  offsetsHz: readonly number[],
): LineFigure {
  const series = curves.flatMap(({ label, points }, colour): Series[] => {
    const x = points.map(({ offsetHz }) => offsetHz);
    const gains = (isWanted: boolean): Series['y'] =>
      points.map(({ gainDb, isBound }) => (isBound === isWanted ? gainDb : null));
    const hasBounds = points.some(({ isBound }) => isBound);
    return [
      { label, style: 'points', x, y: gains(false), colour },
      { label: '', style: 'line', x, y: gains(false), colour },
      ...(hasBounds
        ? [{ label: `${label}, in the noise`, style: 'atMost' as const, x, y: gains(true), colour }]
        : []),
    ];
  });
  return transferFigure('Jitter transfer', series, [offsetsHz[0] / 1.1, offsetsHz.at(-1)! * 1.1]);
}

function metricsOf({ label, points }: Curve, referenceHz: number): Record<string, Metric> {
  // Past a peak that was lost in the noise above −3 dB, nothing is known.
  const lost = points.findIndex(({ isBound }) => isBound);
  const known = lost < 0 ? points : points.slice(0, lost);
  const [bandwidthLabel, peakingLabel] = [`Bandwidth with ${label}`, `Peaking with ${label}`];
  if (known.length === 0) {
    const { offsetHz, gainDb } = points[0];
    const reason = 'the interferer is lost in the noise';
    return {
      bandwidthHz:
        gainDb < CORNER_DB
          ? metric(bandwidthLabel, offsetHz, 'Hz', 'atMost')
          : noMetric(bandwidthLabel, 'Hz', reason),
      peakingDb: noMetric(peakingLabel, 'dB', reason),
    };
  }
  const { bandwidthHz, peakingDb } = shapeOf(
    known.map(({ offsetHz }) => offsetHz),
    known.map(({ gainDb }) => gainDb),
  );
  return {
    bandwidthHz: metric(bandwidthLabel, bandwidthHz.value, 'Hz', bandwidthHz.qualifier),
    bandwidthOfReference: metric(
      'As a share of f_ref',
      bandwidthHz.value / referenceHz,
      '',
      bandwidthHz.qualifier,
    ),
    peakingDb: metric(peakingLabel, peakingDb.value, 'dB', peakingDb.qualifier),
  };
}

/** The metrics are those of the first curve. Without curves, the PLL was not locked. */
export function transferFindings(
  curves: readonly Curve[] | undefined,
  referenceHz: number,
): Findings {
  if (!curves) {
    const reason = 'the PLL is not locked';
    return {
      metrics: {
        bandwidthHz: noMetric('Bandwidth', 'Hz', reason),
        peakingDb: noMetric('Peaking', 'dB', reason),
      },
    };
  }
  const all = curves.map((curve) => metricsOf(curve, referenceHz));
  const rows = all.map(({ bandwidthHz, bandwidthOfReference, peakingDb }, index) => [
    curves[index].label,
    ...[bandwidthHz, bandwidthOfReference, peakingDb].map((each) =>
      each ? formatMetric(each) : null,
    ),
  ]);
  return {
    metrics: all[0],
    details: { curves: curves.map((curve, index) => ({ ...curve, metrics: all[index] })) },
    figures:
      curves.length > 1
        ? [
            {
              kind: 'table',
              title: 'By detectors',
              columns: ['Detectors', 'Bandwidth', 'Of f_ref', 'Peaking'],
              rows,
            },
          ]
        : [],
  };
}
