import type { LineFigure, TableFigure, TracesFigure } from '../../contract/figure';
import { metric, noMetric, type Findings } from '../../contract/findings';
import type { Metric } from '../../contract/run';
import { isValue, storable, traceOf } from '../../figures/traces';
import type { Cell } from '../../formats/csv';
import { indices, sum } from '../../math/arrays';
import { Envelope } from '../../math/envelope';
import { formatInFileUnit, formatQuantity } from '../../text/quantity';
import { meanSnr, type Snr } from '../snr';
import type { Averages, ChannelAverage } from './average';
import { measureChannel, type ChannelMeasures, type Peak } from './measures';

const KINDS = { raw: 'Raw', reconstructed: 'Reconstructed' } as const;
type Kind = keyof typeof KINDS;
const MOST_POINTS = 1300;
const CLOSE_UP_SAMPLES = 512;
const ENVELOPE_COLUMNS = 800;
const ENOUGH_EPOCHS = 10;

function kindsOf({ channels }: Averages): Kind[] {
  return (Object.keys(KINDS) as Kind[]).filter((kind) => channels.some((channel) => channel[kind]));
}

export function evokedFindings(averages: Averages, peakFromS: number): Findings {
  const { channels, rateHz, epochCount, leftOut } = averages;
  const measures = channels.map((channel) => measureChannel(channel, averages, peakFromS));
  const peakOn = (lane: number): Peak | undefined =>
    measures[lane].raw ?? measures[lane].reconstructed;
  const responding = indices(channels.length)
    .filter((lane) => peakOn(lane)?.isClear)
    .sort((a, b) => Math.abs(peakOn(b)!.amplitude) - Math.abs(peakOn(a)!.amplitude));
  const strongest = responding.at(0);
  const snrs = measures.flatMap(({ snr }) => snr ?? []);
  const lacking = channels.every(({ isFlat }) => isFlat)
    ? 'the signal is flat'
    : `there is no ${kindsOf(averages).includes('raw') ? 'reconstruction' : 'raw signal'}`;
  const snr: Snr = snrs.length > 0 ? meanSnr(snrs) : { valueDb: null, reason: lacking };
  // Few epochs can show a response, but not that there is none.
  const isUndecided = responding.length === 0 && epochCount < ENOUGH_EPOCHS;
  const doubt = isUndecided ? 'too few epochs' : 'not above the noise';
  const respondingLabel = 'Channels that respond';
  const snrLabel = 'SNR of the averages';
  return {
    metrics: {
      epochs: metric('Epochs averaged', epochCount),
      marksLeftOut: metric('Marks left out', sum(Object.values(leftOut))),
      respondingChannels: isUndecided
        ? noMetric(respondingLabel, '', doubt)
        : metric(respondingLabel, responding.length),
      ...peakMetrics(
        strongest === undefined ? undefined : { ...channels[strongest], ...peakOn(strongest)! },
        doubt,
      ),
      snrDb:
        snr.valueDb === null
          ? noMetric(snrLabel, 'dB', snr.reason)
          : metric(snrLabel, snr.valueDb, 'dB'),
    },
    details: {
      marks: averages.markTexts,
      leftOut,
      sampleRateHz: rateHz,
      channels: channels.map(({ name, unit, rows }, lane) => {
        const { raw = null, reconstructed = null, snr: own } = measures[lane];
        return { name, unit, rows, raw, reconstructed, snrDb: own?.valueDb ?? null };
      }),
    },
    figures: [
      ...kindsOf(averages).map((kind) => averagesFigure(averages, kind)),
      ...(strongest === undefined
        ? []
        : [closeUp(averages, channels[strongest], peakOn(strongest)!)]),
      peaksFigure(averages, measures),
      table(averages, measures),
    ],
  };
}

function peakMetrics(
  peak: (Peak & Pick<ChannelAverage, 'name' | 'unit'>) | undefined,
  reason: string,
): Record<string, Metric> {
  return {
    peakAmplitude: peak
      ? metric(`Largest peak, on ${peak.name}`, peak.amplitude, peak.unit)
      : noMetric('Largest peak', '', reason),
    peakLatencyS: peak
      ? metric('Its latency', peak.latencyS, 's')
      : noMetric('Its latency', 's', reason),
  };
}

function averagesFigure(averages: Averages, kind: Kind): TracesFigure {
  const { rateHz, samplesBefore, sampleCount } = averages;
  const perBucket = sampleCount <= MOST_POINTS ? 1 : Math.ceil(sampleCount / ENVELOPE_COLUMNS);
  return storable({
    kind: 'traces',
    title: `${KINDS[kind]} average`,
    startS: -samplesBefore / rateHz,
    endS: (sampleCount - 1 - samplesBefore) / rateHz,
    traceLabels: [KINDS[kind]],
    lanes: averages.channels.map(({ name, unit, [kind]: wave }) => {
      const envelope = new Envelope(Math.ceil(sampleCount / perBucket), perBucket);
      if (wave) envelope.add(0, wave.mean);
      return { label: name, unit, traces: [traceOf(envelope, -samplesBefore, rateHz)] };
    }),
    marks: [{ timeS: 0, text: averages.markTexts.join(', ') }],
    gaps: [],
  });
}

/** Sample by sample, which shows the steps that the overview is too coarse for. */
function closeUp(averages: Averages, channel: ChannelAverage, { latencyS }: Peak): LineFigure {
  const { rateHz, samplesBefore, sampleCount } = averages;
  const peak = samplesBefore + Math.round(latencyS * rateHz);
  const first = Math.max(0, peak - CLOSE_UP_SAMPLES / 2);
  const end = Math.min(sampleCount, first + CLOSE_UP_SAMPLES);
  const x = indices(end - first).map((at) => (first + at - samplesBefore) / rateHz);
  return {
    kind: 'line',
    title: `Around the peak on ${channel.name}`,
    x: { label: 'Time', unit: 's' },
    y: { label: `Average (${channel.unit || 'no unit'})`, unit: '' },
    series: kindsOf(averages).flatMap((kind) => {
      const mean = channel[kind]?.mean.subarray(first, end);
      return mean ? { label: KINDS[kind], style: 'line', x, y: Array.from(mean, rounded) } : [];
    }),
  };
}

function rounded(value: number): number | null {
  return isValue(value) ? Number(value.toPrecision(7)) : null;
}

function peaksFigure(averages: Averages, measures: ChannelMeasures[]): LineFigure {
  const { channels } = averages;
  const units = new Set(channels.map(({ unit }) => unit));
  return {
    kind: 'line',
    title: 'Peaks, ± standard error',
    x: { label: 'Channel', unit: '', categories: channels.map(({ name }) => name) },
    y: { label: `Deflection (${[...units].join(' or ') || 'no unit'})`, unit: '' },
    series: kindsOf(averages).map((kind, order, kinds) => {
      const ends = (sign: number): (number | null)[] =>
        measures.map(({ [kind]: peak }) =>
          peak ? peak.amplitude + sign * (peak.standardError ?? 0) : null,
        );
      return {
        label: KINDS[kind],
        style: 'points',
        // Side by side, since they nearly agree.
        x: channels.map((_, lane) => lane + 0.2 * (order - (kinds.length - 1) / 2)),
        y: ends(0),
        interval: { low: ends(-1), high: ends(1) },
      };
    }),
  };
}

function table(averages: Averages, measures: ChannelMeasures[]): TableFigure {
  const kinds = kindsOf(averages);
  return {
    kind: 'table',
    title: 'Peaks that stand out from the noise',
    columns: ['Channel', ...kinds.flatMap((kind) => [KINDS[kind], 'Latency']), 'SNR (dB)'],
    rows: averages.channels.map(({ name, unit, isFlat }, lane) => [
      name,
      ...kinds.flatMap((kind) => {
        const peak = measures[lane][kind];
        if (!peak?.isClear) return [isFlat ? 'flat' : peak ? 'none' : null, null];
        return [formatInFileUnit(peak.amplitude, unit, 3), formatQuantity(peak.latencyS, 's', 3)];
      }),
      measures[lane].snr?.valueDb?.toFixed(2) ?? null,
    ]),
  };
}

/** A header, then a row for each sample. */
export function* averageRows({
  channels,
  rateHz,
  samplesBefore,
  sampleCount,
}: Averages): Generator<Cell[]> {
  const columns = channels.flatMap((channel) =>
    (Object.keys(KINDS) as Kind[]).flatMap((kind) => {
      const wave = channel[kind];
      if (!wave) return [];
      const unit = channel.unit && ` (${channel.unit})`;
      return [
        { title: `${channel.name} ${kind}${unit}`, values: wave.mean },
        { title: `${channel.name} ${kind} standard error${unit}`, values: wave.standardError },
      ];
    }),
  );
  yield ['Time (s)', ...columns.map(({ title }) => title)];
  for (let at = 0; at < sampleCount; at++) {
    yield [
      Number(((at - samplesBefore) / rateHz).toFixed(9)),
      ...columns.map(({ values }) => rounded(values[at])),
    ];
  }
}
