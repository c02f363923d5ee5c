// What a run of stability holds.
import type { LineFigure, TableFigure } from '../../contract/figure';
import type { Metric } from '../../contract/run';
import { extent } from '../../math/arrays';
import { formatQuantity } from '../../text/quantity';
import { prepareTraces, type NoiseOptions } from '../phaseNoise/analyse';
import { noiseFindings, type NoiseFindings } from '../phaseNoise/findings';
import { USUAL_SPUR_THRESHOLD_DB } from '../phaseNoise/spurs';
import type { OpenBand } from '../phaseNoise/typed';
import type { PhaseNoiseTrace } from '../signals';
import { allanDeviation, CONFIDENCE, type AllanPoint } from './allan';
import { NOISE_NAMES } from './noiseType';
import { differences, rmsOf, type TimeErrors } from './timeError';
import { welchPhaseNoise } from './welch';

const PLOTTED_STRETCHES = 1000;

export interface StabilityFindings extends NoiseFindings {
  /** Absent where the carrier is not known. */
  trace?: PhaseNoiseTrace;
}

export function stabilityFindings(
  record: TimeErrors,
  name: string,
  band: OpenBand,
): StabilityFindings {
  const { errorsS, intervalS, carrierHz, kind, drift } = record;
  const allan = allanDeviation(errorsS, intervalS);
  // The carrier cancels out of a jitter in seconds, so any will do for that alone.
  const scaleHz = carrierHz ?? 1 / intervalS;
  const trace = { name, carrierHz: scaleHz, ...welchPhaseNoise(errorsS, intervalS, scaleHz) };
  const options: NoiseOptions = {
    bands: [band],
    divider: 1,
    spurs: 'include',
    spurThresholdDb: USUAL_SPUR_THRESHOLD_DB,
  };
  const noise = noiseFindings(prepareTraces([trace], options), options);
  const [noisePlot, ...noiseTables] = carrierHz ? noise.figures : [];
  const jitter = noise.metrics.rmsJitterPs;
  const [low, high] = extent(errorsS)!;
  const [{ tauS, deviation }] = allan;
  return {
    metrics: {
      rmsTimeErrorPs: inPs('Time error, rms', rmsOf(errorsS)),
      peakToPeakTimeErrorPs: inPs('Time error, peak to peak', high - low),
      ...cycleMetrics(record),
      // The method is in the details, and in the table of jitter.
      rmsJitterPs: { ...jitter, label: jitter.label.replace(/, by .*/, '') },
      allanDeviation: {
        label: `Allan deviation at ${formatQuantity(tauS, 's')}`,
        value: deviation,
        unit: '',
      },
      ...(drift === undefined
        ? { edgeRateHz: { label: 'Mean rate of edges', value: 1 / intervalS, unit: 'Hz' } }
        : {
            drift: {
              label: 'Frequency offset',
              value: drift,
              unit: '',
              qualifier: 'fitted',
            },
          }),
    },
    details: {
      data: kind,
      readings: errorsS.length,
      intervalS,
      carrierHz: carrierHz ?? null,
      method: noise.details.method,
      confidence: CONFIDENCE,
      allan,
    },
    figures: [
      allanFigure(allan),
      timeErrorFigure(record),
      ...(noisePlot ? [noisePlot] : []),
      allanTable(allan),
      ...noiseTables,
    ],
    warnings: [
      ...record.warnings,
      ...(carrierHz
        ? []
        : ['The file names no carrier frequency; give it (--carrier) for L(f) as well.']),
    ],
    problem: noise.problem,
    trace: carrierHz ? trace : undefined,
  };
}

function inPs(label: string, valueS: number): Metric {
  return { label, value: 1e12 * valueS, unit: 'ps' };
}

/** A period is the difference of neighbouring edges, so these need a reading at every one. */
function cycleMetrics({ errorsS, intervalS, carrierHz }: TimeErrors): Record<string, Metric> {
  const periodsS = differences(errorsS);
  const metrics = {
    periodJitterPs: inPs('Period jitter, rms', rmsOf(periodsS)),
    cycleToCycleJitterPs: inPs('Cycle-to-cycle jitter, rms', rmsOf(differences(periodsS))),
  };
  if (carrierHz && Math.round(carrierHz * intervalS) === 1) return metrics;
  const reason = carrierHz ? 'there is not one reading for each cycle' : 'the carrier is not known';
  return Object.fromEntries(
    Object.entries(metrics).map(([key, metric]) => [key, { ...metric, value: null, reason }]),
  );
}

function allanFigure(points: AllanPoint[]): LineFigure {
  const x = points.map(({ tauS }) => tauS);
  const y = points.map(({ deviation }) => deviation);
  const interval = { low: points.map(({ low }) => low), high: points.map(({ high }) => high) };
  return {
    kind: 'line',
    title: 'Allan deviation',
    x: {
      label: 'Averaging time',
      unit: 's',
      scale: 'log',
      range: [x[0] / 1.5, x[x.length - 1] * 1.5],
    },
    y: { label: 'Allan deviation', unit: '', scale: 'log' },
    series: [
      { label: '', style: 'line', x, y, colour: 0 },
      {
        label: 'Overlapping, with its 68.3 % interval',
        style: 'points',
        x,
        y,
        interval,
        colour: 0,
      },
    ],
  };
}

function allanTable(points: AllanPoint[]): TableFigure {
  return {
    kind: 'table',
    title: 'Allan deviation, with 68.3 % intervals',
    columns: ['Averaging time', 'Deviation', 'Low', 'High', 'Terms', 'Noise'],
    rows: points.map(({ tauS, deviation, low, high, terms, exponent }) => [
      formatQuantity(tauS, 's'),
      ...[deviation, low, high].map((value) => value.toExponential(4)),
      terms,
      NOISE_NAMES[exponent],
    ]),
  };
}

/** Keeps the least and the greatest reading of each stretch. */
function timeErrorFigure({ errorsS, intervalS }: TimeErrors): LineFigure {
  const length = Math.ceil(errorsS.length / PLOTTED_STRETCHES);
  const kept: number[] = [];
  for (let start = 0; start < errorsS.length; start += length) {
    const stretch = errorsS.subarray(start, start + length);
    const ends = extent(stretch)!.map((value) => start + stretch.indexOf(value));
    kept.push(...new Set(ends.sort((a, b) => a - b)));
  }
  const [x, y] = [kept.map((at) => at * intervalS), kept.map((at) => errorsS[at])];
  return {
    kind: 'line',
    title: 'Time error',
    x: { label: 'Time', unit: 's' },
    y: { label: 'Time error', unit: 's' },
    series: [{ label: 'Time error', style: 'line', x, y }],
  };
}
