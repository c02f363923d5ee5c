import { metric, noMetric, type Findings } from '../../contract/findings';
import { indices } from '../../math/arrays';
import { formatQuantity } from '../../text/quantity';
import type { Reading } from './spread';
import { inDb, toneAmplitude } from './tone';

export interface CrosstalkRow {
  driven: number;
  /** By channel: its level over the driven one's. Undefined for that one. */
  levelsDb: (Reading | undefined)[];
}

/** `scales` takes each record to a common unit. Undefined where the driven channel shows no tone. */
export function crosstalkRow(
  records: readonly Float64Array[],
  scales: readonly number[],
  driven: number,
  cyclesPerSample: number,
): CrosstalkRow | undefined {
  const amplitudes = records.map((samples) => toneAmplitude(samples, cyclesPerSample));
  const own = amplitudes[driven];
  if (!own || own.bound) return undefined;
  return {
    driven,
    levelsDb: amplitudes.map((amplitude, channel) =>
      channel === driven
        ? undefined
        : inDb(amplitude!, (own.value * scales[driven]) / scales[channel]),
    ),
  };
}

export function crosstalkFindings(
  rows: readonly CrosstalkRow[],
  names: string[],
  frequencyHz: number,
): Findings {
  const pairs = rows.flatMap(({ driven, levelsDb }) =>
    levelsDb.flatMap((level, victim) => (level ? [{ ...level, driven, victim }] : [])),
  );
  const worst = pairs.reduce<(typeof pairs)[number] | undefined>(
    (most, pair) => (!most || pair.value > most.value ? pair : most),
    undefined,
  );
  const label = `Worst crosstalk at ${formatQuantity(frequencyHz, 'Hz')}`;
  return {
    metrics: {
      crosstalkDb: worst
        ? metric(label, worst.value, 'dB', worst.bound)
        : noMetric(label, 'dB', 'there is one channel'),
    },
    details: {
      channels: names,
      rows,
      worstPair: worst && { driven: names[worst.driven], victim: names[worst.victim] },
    },
    figures: [
      {
        kind: 'heatMap',
        title: 'Crosstalk',
        x: { label: 'Victim channel', unit: '', categories: names },
        y: {
          label: 'Driven channel',
          unit: '',
          categories: rows.map(({ driven }) => names[driven]),
        },
        value: { label: 'Level', unit: 'dB' },
        cells: rows.map(({ levelsDb }) =>
          levelsDb.map((level) => (level ? Number(level.value.toFixed(2)) : null)),
        ),
        marks: {
          label: 'Above the noise; the others are upper bounds',
          cells: rows.flatMap(({ levelsDb }, y) =>
            indices(names.length)
              .filter((x) => levelsDb[x] && !levelsDb[x].bound)
              .map((x) => ({ x, y })),
          ),
        },
      },
    ],
  };
}
