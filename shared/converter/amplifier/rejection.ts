import { noMetric, type Findings } from '../../contract/findings';
import type { Metric } from '../../contract/run';
import { formatQuantity } from '../../text/quantity';
import { curvesFigure, type Curve } from './curves';
import { formatReading, meanMetric, spreadMetric, type Reading } from './spread';

export const REJECTIONS = { cmrr: 'CMRR', psrr: 'PSRR' };
export type Rejections = Partial<Record<keyof typeof REJECTIONS, Curve[]>>;

/** The differential gain over the unwanted one, in dB. */
export function rejectionOf(wanted: Curve, unwanted: Curve): Curve {
  const points = unwanted.points.flatMap(({ frequencyHz, value, bound }): Curve['points'] => {
    const own = wanted.points.find((point) => point.frequencyHz === frequencyHz);
    return own && !own.bound
      ? [{ frequencyHz, value: own.value - value, bound: bound && 'atLeast' }]
      : [];
  });
  return { name: wanted.name, points };
}

/** Interpolated against log f. */
function readingAt({ points }: Curve, atHz: number): Reading | undefined {
  const after = points.findIndex(({ frequencyHz }) => frequencyHz >= atHz);
  const [low, high] = [points[after - 1], points.at(after)];
  if (high?.frequencyHz === atHz) return { value: high.value, bound: high.bound };
  if (after < 1) return undefined;
  const share = Math.log(atHz / low.frequencyHz) / Math.log(high!.frequencyHz / low.frequencyHz);
  return { value: low.value + share * (high!.value - low.value), bound: low.bound ?? high!.bound };
}

export function rejectionFindings(rejections: Rejections, atHz: number): Findings {
  const at = `at ${formatQuantity(atHz, 'Hz')}`;
  const metrics: Record<string, Metric> = {};
  const found = Object.entries(REJECTIONS).flatMap(([key, label]) => {
    const curves = rejections[key as keyof Rejections];
    const readings = curves?.map((curve) => readingAt(curve, atHz));
    metrics[`${key}Db`] = readings
      ? meanMetric(`${label} ${at}`, readings, 'dB', 'no gain is known at that frequency')
      : noMetric(`${label} ${at}`, 'dB', 'it was not measured');
    if (!curves || !readings) return [];
    metrics[`${key}SpreadDb`] = spreadMetric(`Spread of the ${label}`, readings, 'dB');
    return [{ key, label, curves, readings }];
  });
  return {
    metrics,
    details: Object.fromEntries(found.map(({ key, readings }) => [`${key}Db`, readings])),
    figures: [
      ...found.map(({ label, curves }) =>
        curvesFigure(`${label} against frequency`, { label, unit: 'dB' }, curves),
      ),
      {
        kind: 'table',
        title: `Each channel ${at}`,
        columns: ['Channel', ...found.map(({ label }) => `${label} (dB)`)],
        rows: found[0].curves.map(({ name }, channel) => [
          name,
          ...found.map(({ readings }) => formatReading(readings[channel])),
        ]),
      },
    ],
  };
}
