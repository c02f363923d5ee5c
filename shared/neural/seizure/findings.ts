import type { LineFigure, TableFigure } from '../../contract/figure';
import { metric, noMetric, type Findings } from '../../contract/findings';
import type { Metric } from '../../contract/run';
import type { Span } from '../../formats/recording';
import { sum } from '../../math/arrays';
import { areaUnderCurve } from '../../math/auc';
import { mean, rateInterval, type AlarmTiming, type ThresholdTally } from './alarms';
import { electrodeLabel } from './detector';
import { electrodeTable, importanceFigure, scoreFigure, spectrogramFigure } from './figures';
import { windowCounts, type Study } from './study';
import type { TestedFile, Validation } from './validate';

export function validationFindings(
  { electrodes }: Study,
  validation: Validation,
  isShuffled: boolean,
): Findings {
  const { files, final, tally } = validation;
  const latenciesS = files.flatMap((file) => file.latenciesS);
  const found = latenciesS.filter((latencyS) => latencyS !== null);
  const falseAlarms = sum(files.map(({ falseAlarmsS }) => falseAlarmsS.length));
  const hours = sum(files.map((file) => windowCounts([file])[0] * file.windowS)) / 3600;
  const [low, high] = rateInterval(falseAlarms, hours);
  const ofEvents = (
    label: string,
    value: number,
    unit: string,
    qualifier?: Metric['qualifier'],
  ): Metric =>
    isShuffled || Number.isNaN(value)
      ? noMetric(label, unit, isShuffled ? 'the labels are shuffled' : 'no seizure was found')
      : metric(label, value, unit, qualifier);
  const sensitivityPercent = (100 * found.length) / latenciesS.length;
  const metrics = {
    windowAuc: metric('Window AUC, pooled over folds', pooledAuc(files)),
    sensitivityPercent: ofEvents('Seizures found', sensitivityPercent, '%'),
    seizures: metric('Seizures', latenciesS.length),
    falseAlarmsPerHour: ofEvents('False alarms an hour', falseAlarms / hours, ''),
    falseAlarmsPerHourLow: ofEvents('False alarms an hour, 95 % interval from', low, ''),
    falseAlarmsPerHourHigh: ofEvents('False alarms an hour, 95 % interval up to', high, ''),
    falseAlarms: ofEvents('False alarms', falseAlarms, ''),
    seizureFreeHours: metric('Seizure-free hours', hours),
    latencyS: ofEvents('Mean latency', mean(found), 's'),
    sequences: metric('Sequences', new Set(files.map(({ sequence }) => sequence)).size),
  };
  if (isShuffled) return { metrics };

  const example = files.find(({ seizures }) => seizures.length > 0)!;
  const gains = final.importance.map(sum);
  const { fileChannel } = example.located[gains.indexOf(Math.max(...gains))];
  return {
    metrics,
    details: {
      electrodes: final.channels.map(electrodeLabel),
      rows: final.channels.map(({ rows }) => rows),
      threshold: final.threshold,
      files: files.map(
        ({ name, sequence, threshold, seizures, latenciesS, alarmsS, falseAlarmsS }) => ({
          name,
          sequence,
          threshold,
          seizures,
          latenciesS,
          alarmsS,
          falseAlarmsS,
        }),
      ),
    },
    figures: [
      scoreFigure('Held-out score against the labels', files),
      tradeoffFigure(tally, latenciesS.length, hours, [falseAlarms / hours, sensitivityPercent]),
      example.withRecording((recording) =>
        spectrogramFigure(recording, fileChannel, example.seizures[0], ` in ${example.name}`),
      ),
      importanceFigure(final, electrodes),
      fileTable(files),
      electrodeTable(final),
    ],
  };
}

export function validationWarnings(
  { files, strides }: Validation,
  { smoothingS, refractoryS }: AlarmTiming,
): string[] {
  const any = (test: (seizure: Span, earlier: Span | undefined) => boolean): boolean =>
    files.some(({ seizures }) => seizures.some((seizure, at) => test(seizure, seizures[at - 1])));
  return [
    any(({ startS, endS }) => endS - startS < smoothingS / 2) &&
      `Some seizures last under half of the ${smoothingS} s that scores are averaged over, so they are easily missed; shorten the smoothing.`,
    any(({ endS }, earlier) => earlier !== undefined && endS - earlier.startS < refractoryS) &&
      `Some seizures are within ${refractoryS} s of each other, so one's alarm can hide the next; shorten the refractory time.`,
    Math.max(...strides) > 1 &&
      `To keep memory bounded, the trees were fitted to 1 in ${strides[0]} ` +
        `seizure-free windows and ${strides[1] > 1 ? `1 in ${strides[1]}` : 'all'} seizure windows, ` +
        `weighted to match. Every window was scored.`,
  ].filter((warning) => warning !== false);
}

function pooledAuc(files: readonly TestedFile[]): number {
  const byLabel = windowCounts(files).map((length) => new Float32Array(length));
  const filled = [0, 0];
  for (const { labels, track } of files) {
    labels.forEach((label, at) => (byLabel[label][filled[label]++] = track.scores[at]));
  }
  return areaUnderCurve(byLabel[1], byLabel[0]);
}

function tradeoffFigure(
  { found, falseAlarms }: ThresholdTally,
  seizures: number,
  hours: number,
  fitted: [number, number],
): LineFigure {
  const counts = [...new Set(falseAlarms)].sort((a, b) => a - b);
  const bestWith = (most: number): number =>
    Math.max(...found.filter((_, step) => falseAlarms[step] <= most));
  // Nothing lies between two counts, so the line goes in steps.
  const steps = counts.flatMap((count, at) =>
    [counts[at - 1] ?? count, count].map((most) => [count, most]),
  );
  return {
    kind: 'line',
    title: 'Sensitivity against false alarms',
    x: { label: 'False alarms an hour', unit: '' },
    y: { label: 'Seizures found', unit: '%', range: [0, 104] },
    series: [
      {
        label: 'Best threshold in hindsight',
        style: 'dashed',
        x: steps.map(([count]) => count / hours),
        y: steps.map(([, most]) => (100 * bestWith(most)) / seizures),
      },
      { label: 'Thresholds fitted in the folds', style: 'points', x: [fitted[0]], y: [fitted[1]] },
    ],
  };
}

function fileTable(files: readonly TestedFile[]): TableFigure {
  let startS = 0;
  return {
    kind: 'table',
    title: 'Each file, as the fold that left it out scores it',
    columns: [
      'File',
      'Sequence',
      'Starts at (s)',
      'Threshold',
      'Latency of each seizure (s)',
      'False alarms',
    ],
    rows: files.map(({ name, sequence, durationS, threshold, latenciesS, falseAlarmsS }) => [
      name,
      sequence + 1,
      Math.round((startS += durationS) - durationS),
      threshold,
      latenciesS.map((latencyS) => latencyS?.toFixed(1) ?? 'missed').join(', ') || 'no seizure',
      falseAlarmsS.length,
    ]),
  };
}
