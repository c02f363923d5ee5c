import type { LineFigure, TableFigure } from '../../contract/figure';
import { metric } from '../../contract/findings';
import { inputError } from '../../errors';
import { indices } from '../../math/arrays';
import { count } from '../../text/phrases';
import { formatQuantity } from '../../text/quantity';
import type { SpikeConfiguration } from '../configuration';
import type { PreparedSignal } from '../prepare';
import type { Lesson } from '../scheme';
import {
  CALIBRATION_SAMPLES,
  SAMPLE_BITS,
  SAMPLES_BEFORE_PEAK,
  SHAPES,
  SPIKE_SAMPLES,
  tagFor,
  UNCOMPRESSED_TAG,
  WINDOW_SAMPLES,
} from './format';
import type { SpikeSurvey } from './survey';

const MOST_RASTER_ROWS = 40;
const MOST_RASTER_POINTS = 5000;

export function spikeFindings(
  survey: SpikeSurvey,
  prepared: PreparedSignal,
  { thresholdFactor, sampleRateHz }: SpikeConfiguration,
): Pick<Lesson, 'findings' | 'warnings'> {
  const { spikeSamples, threshold, windowsByTag, recovery } = survey;
  const { rateHz, windowCount } = prepared.signal;
  if (threshold === undefined) {
    throw inputError(
      'too-short',
      `the detector spends the first ${CALIBRATION_SAMPLES} samples on its threshold; choose a recording with ${3 * WINDOW_SAMPLES} or more.`,
    );
  }
  const sampleCount = windowCount * WINDOW_SAMPLES;
  const warnings = [
    threshold <= 0 &&
      `The first ${CALIBRATION_SAMPLES} samples are too flat to set a threshold, so any activity counts as a spike; cut them off.`,
    Math.abs(rateHz / sampleRateHz - 1) > 0.25 &&
      `The chip samples at ${formatQuantity(sampleRateHz, 'S/s')} ` +
        `and this file at ${formatQuantity(rateHz, 'S/s')}, so a spike's ${SPIKE_SAMPLES} ` +
        `samples span ${formatQuantity(SPIKE_SAMPLES / rateHz, 's')} here.`,
    recovery !== undefined &&
      recovery.unsolvedWindows > 0 &&
      `The decoder did not converge in ${count(recovery.unsolvedWindows, 'window')}, which are scored by its last estimate.`,
  ].filter((warning) => warning !== false);
  return {
    warnings,
    findings: {
      metrics: {
        spikes: metric('Spikes', spikeSamples.length),
        spikeRateHz: metric(
          'Spike rate',
          (spikeSamples.length * rateHz) / (sampleCount - CALIBRATION_SAMPLES),
          'Hz',
        ),
        ...recovery?.meter.metrics,
        effectiveCompressionRatio: metric(
          'Effective compression',
          (sampleCount * SAMPLE_BITS) / survey.payloadBits,
        ),
        crowdedWindows: metric('Windows with over two spikes', windowsByTag[UNCOMPRESSED_TAG]),
        splitSpikes: metric("Spikes across a window's edge", survey.splitSpikes),
      },
      details: {
        spikeSamples,
        thresholdFactor,
        threshold,
        unsolvedWindows: recovery?.unsolvedWindows,
      },
      figures: [
        detectionFigure(survey, thresholdFactor),
        ...(spikeSamples.length > 0
          ? [shapeFigure(survey, prepared), rasterFigure(spikeSamples, rateHz)]
          : []),
        windowTable(windowsByTag),
      ],
    },
  };
}

function detectionFigure({ detections }: SpikeSurvey, thresholdFactor: number): LineFigure {
  return {
    kind: 'line',
    title: 'Detections by factor',
    x: { label: 'Threshold factor', unit: '', scale: 'log' },
    y: { label: 'Detections', unit: '', scale: 'log' },
    series: [
      {
        label: 'Detections',
        style: 'line',
        x: detections.map(({ factor }) => factor),
        y: detections.map((detection) => detection.count || null),
      },
    ],
    guides: [{ axis: 'x', value: thresholdFactor, label: `C = ${thresholdFactor}` }],
  };
}

function shapeFigure(
  { shapes, spikeSamples }: SpikeSurvey,
  { signal, channels }: PreparedSignal,
): LineFigure {
  const [{ unit, scaling }] = channels;
  const x = indices(SPIKE_SAMPLES).map((at) => (at - SAMPLES_BEFORE_PEAK) / signal.rateHz);
  const inFileUnit = (code: number): number => Number((code / scaling.codesPerUnit).toPrecision(4));
  const mean = x.map(
    (_, at) => shapes.reduce((total, shape) => total + shape[at], 0) / shapes.length,
  );
  const label =
    shapes.length < spikeSamples.length
      ? `${shapes.length} of ${spikeSamples.length} spikes`
      : 'Spikes';
  return {
    kind: 'line',
    title: 'Spike shapes',
    x: { label: 'Time from the steepest step', unit: 's' },
    // An axis would put a prefix before the file's own.
    y: { label: unit ? `Signal (${unit})` : 'Signal', unit: '' },
    series: [
      ...shapes.map((shape) => ({
        label,
        style: 'line' as const,
        colour: 0,
        x,
        y: Array.from(shape, inFileUnit),
      })),
      { label: 'Their mean', style: 'points', colour: 1, x, y: mean.map(inFileUnit) },
    ],
  };
}

/** The recording, folded into rows like lines of text. */
function rasterFigure(spikeSamples: readonly number[], rateHz: number): LineFigure {
  const shown = spikeSamples.slice(0, MOST_RASTER_POINTS).map((sample) => sample / rateHz);
  const rowS = 10 ** Math.ceil(Math.log10(shown.at(-1)! / MOST_RASTER_ROWS));
  const points = shown
    .map((timeS) => [timeS % rowS, rowS * Math.floor(timeS / rowS)])
    .sort((a, b) => a[0] - b[0]);
  return {
    kind: 'line',
    title:
      shown.length < spikeSamples.length ? `Raster of the first ${shown.length} spikes` : 'Raster',
    x: { label: 'Time in the row', unit: 's', range: [0, rowS] },
    y: { label: 'Start of the row', unit: 's' },
    series: [
      { label: 'Spike', style: 'points', x: points.map(([x]) => x), y: points.map(([, y]) => y) },
    ],
  };
}

function windowTable(windowsByTag: readonly number[]): TableFigure {
  return {
    kind: 'table',
    title: 'Windows by their spikes, whole or in part',
    columns: ['Spikes', 'Windows', 'Tag', 'Sent'],
    rows: ['none', 'one', 'two', 'more'].map((name, spikes) => {
      const tag = tagFor(spikes);
      const { wordCount, wordBits } = SHAPES[tag];
      const words = `${wordCount} ${tag === UNCOMPRESSED_TAG ? 'gated samples' : 'sums'} of ${wordBits} bits`;
      return [name, windowsByTag[tag], tag, wordCount > 0 ? words : 'the tag alone'];
    }),
  };
}
