import type { Findings } from '../../contract/findings';
import { curvesFigure, type Curve } from './curves';
import { formatReading, meanMetric, spreadMetric, type Reading } from './spread';

const HALF_POWER_DB = 10 * Math.log10(2);

export interface Response {
  gainDb: Reading;
  lowCornerHz: Reading;
  highCornerHz: Reading;
}

/** The highest gain, and where it has fallen to half the power. Undefined where no tone came through. */
export function responseOf({ points }: Curve): Response | undefined {
  const seen = points.filter(({ bound }) => !bound);
  if (seen.length === 0) return undefined;
  const peak = seen.reduce((best, point) => (point.value > best.value ? point : best));
  // One pole makes this a straight line against log f, and more poles nearly so.
  const excess = ({ value }: Reading): number => Math.log(10 ** ((peak.value - value) / 10) - 1);
  const corner = (outwards: Curve['points'], beyond: Reading['bound']): Reading => {
    const past = outwards.findIndex(({ value }) => value <= peak.value - HALF_POWER_DB);
    if (past < 0) return { value: outwards.at(-1)!.frequencyHz, bound: beyond };
    const [inner, outer] = [outwards[past - 1], outwards[past]];
    const isNearPeak = peak.value - inner.value < 0.3;
    const share = isNearPeak
      ? (inner.value - peak.value + HALF_POWER_DB) / (inner.value - outer.value)
      : excess(inner) / (excess(inner) - excess(outer));
    return { value: inner.frequencyHz * (outer.frequencyHz / inner.frequencyHz) ** share };
  };
  const at = seen.indexOf(peak);
  return {
    gainDb: { value: peak.value },
    lowCornerHz: corner(seen.slice(0, at + 1).reverse(), 'atMost'),
    highCornerHz: corner(seen.slice(at), 'atLeast'),
  };
}

export function responseFigure(
  curves: readonly Curve[],
  range?: [number, number],
): ReturnType<typeof curvesFigure> {
  return curvesFigure('Frequency response', { label: 'Gain', unit: 'dB' }, curves, range);
}

export function responseFindings(curves: readonly Curve[]): Findings {
  const responses = curves.map(responseOf);
  const of = (key: keyof Response): (Reading | undefined)[] =>
    responses.map((response) => response?.[key]);
  const reason = 'no tone came through';
  const metrics = {
    gainDb: meanMetric('Gain', of('gainDb'), 'dB', reason),
    lowCornerHz: meanMetric('Lower corner', of('lowCornerHz'), 'Hz', reason),
    highCornerHz: meanMetric('Upper corner', of('highCornerHz'), 'Hz', reason),
    gainSpreadDb: spreadMetric('Spread of the gain', of('gainDb'), 'dB'),
    highCornerSpreadHz: spreadMetric('Spread of the upper corner', of('highCornerHz'), 'Hz'),
  };
  const guides = [metrics.lowCornerHz, metrics.highCornerHz].flatMap(
    ({ value, qualifier, label }) =>
      value === null || qualifier ? [] : [{ axis: 'x' as const, value, label }],
  );
  return {
    metrics,
    details: { channels: curves.map(({ name }, channel) => ({ name, ...responses[channel] })) },
    figures: [
      { ...responseFigure(curves), guides },
      {
        kind: 'table',
        title: 'Each channel',
        columns: ['Channel', 'Gain (dB)', 'Lower corner (Hz)', 'Upper corner (Hz)'],
        rows: responses.map((response, channel) => [
          curves[channel].name,
          ...[response?.gainDb, response?.lowCornerHz, response?.highCornerHz].map((reading) =>
            formatReading(reading),
          ),
        ]),
      },
    ],
  };
}
