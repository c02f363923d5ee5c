// One figure from many channels.
import { metric, noMetric } from '../../contract/findings';
import type { Metric } from '../../contract/run';
import { sum } from '../../math/arrays';
import { formatNumber } from '../../text/quantity';

/** With `bound`, the true value lies that way of `value`. */
export interface Reading {
  value: number;
  bound?: 'atLeast' | 'atMost';
}

/** A mean of bounds is a bound. One channel without a reading leaves none. */
export function meanMetric(
  label: string,
  readings: readonly (Reading | undefined)[],
  unit: string,
  reason = 'it was not found',
): Metric {
  const known = readings.filter((reading) => reading !== undefined);
  if (known.length < readings.length) {
    return noMetric(
      label,
      unit,
      known.length > 0
        ? `on ${readings.length - known.length} of ${readings.length} channels, ${reason}`
        : reason,
    );
  }
  return metric(
    label,
    sum(known.map(({ value }) => value)) / known.length,
    unit,
    known.find(({ bound }) => bound)?.bound,
  );
}

/** The highest less the lowest. */
export function spreadMetric(
  label: string,
  readings: readonly (Reading | undefined)[],
  unit: string,
): Metric {
  if (readings.length < 2) return noMetric(label, unit, 'there is one channel');
  if (readings.some((reading) => !reading || reading.bound))
    return noMetric(label, unit, 'not every channel has a value');
  const values = readings.map((reading) => reading!.value);
  return metric(label, Math.max(...values) - Math.min(...values), unit);
}

/** For a table. */
export function formatReading(reading: Reading | undefined, scale = 1): string {
  if (!reading) return 'none';
  return `${{ atLeast: '≥ ', atMost: '≤ ', none: '' }[reading.bound ?? 'none']}${formatNumber(reading.value * scale)}`;
}
