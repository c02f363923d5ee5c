import type { HeatMapFigure } from '../../contract/figure';
import { metric, noMetric } from '../../contract/findings';
import { indices, sum } from '../../math/arrays';
import { fieldWithRole } from '../../registers/map';
import type { McsConfiguration } from '../configuration';
import type { PreparedSignal } from '../prepare';
import { quantise } from '../scaling';
import type { Lesson, LessonRequest } from '../scheme';
import {
  LARGEST_SUM,
  SAMPLE_BITS,
  SUM_BITS,
  WINDOW_SAMPLES,
  windowMasks,
  windowSums,
} from './format';
import { learnSources, type SourceModel } from './sources';

/** Sums only the channels that have a signal, at the highest gain that does not clip. */
export function learnMcs(request: LessonRequest<McsConfiguration>): Lesson {
  const { map, prepared, configuration, goals, isKept, decoder, onProgress } = request;
  const used = prepared.channels.length;
  const measurements = goals.measurements ?? configuration.measurements;
  const channels = configuration.channels.map((setting, channel) =>
    isKept(`channel${channel}.enabled`) ? setting : { ...setting, enabled: channel < used },
  );
  const peak = largestSum(
    prepared,
    windowMasks({ ...configuration, channels, measurements }),
    (done) => onProgress(done / 3),
  );
  const neededShift = Math.max(0, Math.ceil(Math.log2((peak + 1) / LARGEST_SUM)));
  const sumShift = Math.min(neededShift, fieldWithRole(map, 'sumShift').maximum);
  const scaling = prepared.channels.map((channel) => channel.scaling);
  const model =
    decoder === 'learned'
      ? learnSources(prepared.signal, scaling, (done) => onProgress((1 + 2 * done) / 3))
      : undefined;
  const correlation = model && correlationOf(model);
  const pairs =
    correlation?.flatMap((row, channel) => row.slice(0, channel).flatMap((value) => value ?? [])) ??
    [];
  const compression = (used * SAMPLE_BITS) / (measurements * SUM_BITS);
  const label = 'Mean correlation of two channels';
  return {
    roles: {
      measurements,
      sumShift,
      seedA: configuration.seeds[0],
      seedB: configuration.seeds[1],
      ...Object.fromEntries(
        channels.map(({ enabled }, channel) => [`channel${channel}.enabled`, Number(enabled)]),
      ),
    },
    decoder: model,
    warnings:
      compression < 1
        ? [
            `The sums take more bits than the samples, since M is ${measurements} and only ${used} of the chip's channels get a signal; lower M or use more channels.`,
          ]
        : [],
    findings: {
      metrics: {
        measurements: metric('Sums an instant', measurements),
        effectiveCompressionRatio: metric('Effective compression', compression),
        sumGain: metric('Highest gain that does not clip', 2 ** -sumShift),
        meanCorrelation:
          pairs.length > 0
            ? metric(label, sum(pairs.map(Math.abs)) / pairs.length)
            : noMetric(label, '', 'it takes two channels with a signal'),
      },
      details: { measurements, sumShift, seeds: configuration.seeds },
      figures: correlation ? [correlationFigure(correlation, prepared)] : [],
    },
  };
}

/** Over the whole recording, as for the range of the channels themselves. */
function largestSum(
  { signal, channels }: PreparedSignal,
  masks: Uint16Array,
  onProgress: (fraction: number) => void,
): number {
  const codes = channels.map(() => new Int16Array(WINDOW_SAMPLES));
  let peak = 0;
  for (const window of signal.windows()) {
    window.channels.forEach((samples, channel) =>
      quantise(samples, channels[channel].scaling, codes[channel]),
    );
    for (const total of windowSums(masks, codes)) peak = Math.max(peak, Math.abs(total));
    onProgress(window.index / signal.windowCount);
  }
  return peak;
}

function correlationOf({ mixing, autocovariance }: SourceModel): (number | null)[][] {
  const covariance = mixing.map((first) =>
    mixing.map((second) =>
      sum(autocovariance.map((lags, source) => first[source] * second[source] * (lags.at(0) ?? 0))),
    ),
  );
  const variances = covariance.map((row, channel) => row[channel]);
  return covariance.map((row, first) =>
    row.map((value, second) =>
      Math.min(variances[first], variances[second]) > 1e-6
        ? Number((value / Math.sqrt(variances[first] * variances[second])).toFixed(3))
        : null,
    ),
  );
}

function correlationFigure(
  cells: (number | null)[][],
  { channels }: PreparedSignal,
): HeatMapFigure {
  return {
    kind: 'heatMap',
    title: 'Correlation between channels over the training half',
    x: { label: 'Channel', unit: '', categories: indices(cells.length).map(String) },
    y: {
      label: 'Channel',
      unit: '',
      categories: channels.map(({ name }, channel) => `${channel}: ${name}`),
    },
    value: { label: 'Correlation', unit: '' },
    cells,
    marks: { label: '', cells: [] },
  };
}
