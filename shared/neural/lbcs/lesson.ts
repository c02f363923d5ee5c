import type { LineFigure, Series } from '../../contract/figure';
import { metric, noMetric } from '../../contract/findings';
import { inputError } from '../../errors';
import { indices } from '../../math/arrays';
import { bisect } from '../../math/bisect';
import { formatQuantity } from '../../text/quantity';
import { WINDOW_SAMPLES } from '../cht';
import type { LbcsConfiguration } from '../configuration';
import { learnRows } from '../lut';
import type { Goals, Lesson, LessonRequest } from '../scheme';
import { formatSnr } from '../snr';
import { SAMPLE_BITS, thresholdRole } from './format';
import { ThresholdCurves, type Tradeoff } from './thresholds';

/** Base-2 logarithms of a threshold over its channel's error: from all sent to none. */
const [FINEST, COARSEST] = [-12, 12];
const RESOLUTION = 1e-5;
/** A test half that misses its target by more than this is pointed out. */
const SLACK = { snrDb: 0.5, rate: 1.05 };
const SWEPT_THRESHOLDS = [0, ...indices(40).map((step) => Math.round(2 ** (2 + step / 4)))];

export function learnLbcs(request: LessonRequest<LbcsConfiguration>): Lesson {
  const { prepared, configuration, goals, onProgress } = request;
  const { rows, findings, ...lesson } = learnRows({
    ...request,
    onProgress: (done) => onProgress(done / 2),
  });
  const { training, test } = ThresholdCurves.measure(prepared, rows, (done) =>
    onProgress((1 + done) / 2),
  );
  const windowRateHz = configuration.sampleRateHz / WINDOW_SAMPLES;
  const found = meetGoal(training, goals, windowRateHz);
  found?.forEach((threshold, channel) => (lesson.roles[thresholdRole(channel)] = threshold));
  const thresholds = found ?? rows.map((_, channel) => configuration.channels[channel].threshold);

  const [fitted, tested] = [training.at(thresholds), test.at(thresholds)];
  const rateBps = tested.bitsPerWindow * windowRateHz;
  const snr = (label: string, { snrDb }: Tradeoff): ReturnType<typeof metric> =>
    snrDb === null
      ? noMetric(label, 'dB', 'the signal is flat or exactly reconstructed')
      : metric(label, snrDb, 'dB');
  const misses = [
    (tested.snrDb ?? Infinity) < (goals.targetSnr ?? -Infinity) - SLACK.snrDb &&
      formatSnr(tested.snrDb),
    rateBps > (goals.targetRate ?? Infinity) * SLACK.rate && formatQuantity(rateBps, 'b/s'),
  ].filter((miss) => miss !== false);
  return {
    ...lesson,
    warnings: misses.map(
      (miss) =>
        `The thresholds meet the target on the training half, but give ${miss} on the test half; leave a margin.`,
    ),
    findings: {
      metrics: {
        trainingSnrDb: snr('SNR of the training half', fitted),
        snrDb: snr('SNR of the test half', tested),
        trainingBitRateBps: metric(
          'Bit rate of the training half',
          fitted.bitsPerWindow * windowRateHz,
          'b/s',
        ),
        bitRateBps: metric('Bit rate of the test half', rateBps, 'b/s'),
        effectiveCompressionRatio: metric(
          'Effective compression',
          compressionOf(tested, rows.length),
        ),
        ...findings.metrics,
      },
      details: { ...findings.details, thresholds },
      figures: [...tradeoffFigures(training, test, thresholds), ...findings.figures!.slice(0, 1)],
    },
  };
}

/** The thresholds with which the training half just meets the goal. */
function meetGoal(
  training: ThresholdCurves,
  { targetSnr, targetRate }: Goals,
  windowRateHz: number,
): number[] | undefined {
  const thresholdsAt = (exponent: number): number[] => training.thresholdsFor(2 ** exponent);
  const at = (exponent: number): Tradeoff => training.at(thresholdsAt(exponent));
  const edge = (isPast: (tradeoff: Tradeoff) => boolean): number =>
    bisect((exponent) => isPast(at(exponent)), FINEST, COARSEST, RESOLUTION);
  if (targetSnr !== undefined) {
    const bestDb = at(FINEST).snrDb;
    if (bestDb === null || bestDb < targetSnr) {
      throw inputError(
        'out-of-reach',
        `with every coefficient sent, the training half has ${formatSnr(bestDb)}; ask for less than that.`,
      );
    }
    return thresholdsAt(edge(({ snrDb }) => snrDb! < targetSnr) - RESOLUTION);
  }
  if (targetRate === undefined) return undefined;
  const leastBps = at(COARSEST).bitsPerWindow * windowRateHz;
  if (targetRate <= leastBps) {
    throw inputError(
      'out-of-reach',
      `saying that nothing is sent already takes ${formatQuantity(leastBps, 'b/s')}; ask for more than that.`,
    );
  }
  return thresholdsAt(
    edge(({ bitsPerWindow }) => bitsPerWindow * windowRateHz <= targetRate) + RESOLUTION,
  );
}

function compressionOf({ bitsPerWindow }: Tradeoff, channelCount: number): number {
  return (channelCount * WINDOW_SAMPLES * SAMPLE_BITS) / bitsPerWindow;
}

function tradeoffFigures(
  training: ThresholdCurves,
  test: ThresholdCurves,
  chosen: number[],
): LineFigure[] {
  const alike = SWEPT_THRESHOLDS.map((threshold) => test.at(chosen.map(() => threshold)));
  const apart = indices(81).map((step) => test.at(training.thresholdsFor(2 ** (step / 8 - 7))));
  const curve = (
    label: string,
    style: Series['style'],
    points: Tradeoff[],
    xOf: (point: Tradeoff) => number,
  ): Series => {
    const distinct = new Map(points.map((point) => [xOf(point), point.snrDb]));
    const x = [...distinct.keys()].filter(Number.isFinite);
    return { label, style, x, y: x.map((value) => distinct.get(value)!) };
  };
  const figure = (
    title: string,
    label: string,
    xOf: (point: Tradeoff) => number,
    range?: [number, number],
  ): LineFigure => ({
    kind: 'line',
    title,
    x: { label, unit: '', scale: 'log', range },
    y: { label: 'SNR of the test half', unit: 'dB' },
    series: [
      curve('One threshold for all', 'line', alike, xOf),
      curve('A threshold for each channel', 'line', apart, xOf),
      curve('Chosen', 'points', [test.at(chosen)], xOf),
    ],
  });
  return [
    figure('SNR against compression', 'Bits in over bits out, masks included', (point) =>
      compressionOf(point, chosen.length),
    ),
    figure(
      'SNR against N / M',
      'Samples over coefficients sent, as in the thesis',
      ({ coefficientsPerWindow }) => WINDOW_SAMPLES / coefficientsPerWindow,
      [7, 128],
    ),
  ];
}
