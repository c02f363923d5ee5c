// What a run of phase noise holds. The window calls this again while a band is dragged.
import type { Figure } from '../../contract/figure';
import type { Metric, StoredRun } from '../../contract/run';
import type { PhaseNoiseTrace } from '../signals';
import {
  closeBands,
  dividerDb,
  integrateBand,
  shifted,
  type BandResult,
  type NoiseOptions,
  type PreparedTrace,
  type Problem,
} from './analyse';
import {
  degreesOf,
  jitterTable,
  maskTable,
  NOISE_TITLE,
  noiseFigure,
  spotNoise,
  spotTable,
  spurTable,
} from './figures';
import {
  figureOfMeritDb,
  fromDb,
  METHOD_NAMES,
  rangeOf,
  rmsJitterS,
  toDb,
  type Band,
  type Curve,
} from './integrate';
import { maskMargin } from './mask';
import { formatBand, formatOffset } from './typed';

/** Above this, the sidebands no longer follow the phase's spectrum, nor scale with a divider. */
const SMALL_ANGLE_DEGREES = 30;

export interface NoiseFindings {
  metrics: Record<string, Metric>;
  details: Record<string, unknown>;
  figures: Figure[];
  warnings: string[];
  /** Why a band of the first trace has no jitter. */
  problem?: Problem;
}

export interface SettledOptions extends NoiseOptions {
  bands: Band[];
}

export interface RestoredTraces {
  traces: PhaseNoiseTrace[];
  options: SettledOptions;
}

/** The metrics are those of the first trace in the first band; the tables hold all. */
export function noiseFindings(
  traces: readonly PreparedTrace[],
  options: NoiseOptions,
): NoiseFindings {
  const [first] = traces;
  const { mask } = options;
  const bands = closeBands(options.bands, first.whole);
  const results = traces.map((trace) => bands.map((band) => integrateBand(trace, band)));
  const { problem } = results[0].find((result) => result.problem) ?? {};
  const warnings = [
    ...traces.flatMap((trace) => trace.warnings),
    ...results.flat().flatMap((result) => result.problem?.message ?? []),
  ].filter((message) => message !== problem?.message);
  const { integral } = results[0][0];
  if (integral && degreesOf(integral.power) > SMALL_ANGLE_DEGREES) {
    warnings.push(
      `The phase moves by over ${SMALL_ANGLE_DEGREES}° rms in this band, so the jitter holds only if the trace is a spectrum of phase rather than of sideband power.`,
    );
  }
  return {
    metrics: {
      ...bandMetrics(results[0], options, traces.length > 1 ? first.name : undefined),
      ...traceMetrics(first, results[0][0]),
      ...(mask && { maskMarginDb: maskMetric(first.counted, mask, warnings) }),
    },
    details: {
      method: integral?.method ?? null,
      options: { ...options, bands },
      traces: traces.map((trace, index) => traceDetails(trace, results[index])),
    },
    figures: [
      noiseFigure(traces, bands, options),
      jitterTable(traces, results, options),
      spotTable(traces),
      ...(mask ? [maskTable(traces, mask)] : []),
      spurTable(traces),
    ].filter((figure) => figure.kind !== 'table' || figure.rows[0]?.length > 1),
    warnings: [...new Set(warnings)],
    problem,
  };
}

function found(label: string, value: number | undefined, unit: string, reason?: string): Metric {
  return value === undefined ? { label, value: null, unit, reason } : { label, value, unit };
}

function jitterMetric({ integral, jitterS, problem, ...band }: BandResult, title: string): Metric {
  const method = integral ? `, by ${METHOD_NAMES[integral.method]}` : '';
  const label = `${title}, ${formatBand(band)}${method}`;
  return found(label, jitterS && 1e12 * jitterS, 'ps', problem?.reason);
}

function bandMetrics(
  [first, ...further]: BandResult[],
  { powerW, spurs }: NoiseOptions,
  traceName: string | undefined,
): Record<string, Metric> {
  const { integral, jitterS, problem } = first;
  const reason = problem?.reason;
  const title = `RMS jitter${traceName ? ` of ${traceName}` : ''}${spurs === 'exclude' ? ' without spurs' : ''}`;
  const metrics: Record<string, Metric> = { rmsJitterPs: jitterMetric(first, title) };
  further.forEach(
    (result, index) => (metrics[`band${index + 2}JitterPs`] = jitterMetric(result, title)),
  );
  metrics.rmsPhaseDeg = found('RMS phase', integral && degreesOf(integral.power), '°', reason);
  const noiseDbc = integral && toDb(integral.power);
  metrics.integratedNoiseDbc = found('Integrated noise, one sideband', noiseDbc, 'dBc', reason);
  if (powerW) {
    const meritDb = jitterS && figureOfMeritDb(jitterS, powerW);
    metrics.figureOfMeritDb = found('Jitter-power figure of merit', meritDb, 'dB', reason);
  }
  return metrics;
}

function traceMetrics(
  { carrierHz, spurs }: PreparedTrace,
  band: BandResult,
): Record<string, Metric> {
  const [worst] = spurs
    .filter(({ offsetHz }) => offsetHz >= band.fromHz && offsetHz <= band.toHz)
    .sort((a, b) => b.dbc - a.dbc);
  const reason = band.integral ? 'no line stands out' : band.problem?.reason;
  const label = `Strongest spur in the band${worst ? `, at ${formatOffset(worst.offsetHz)}` : ''}`;
  return {
    worstSpurDbc: found(label, worst?.dbc, 'dBc', reason),
    carrierHz: found('Carrier, as plotted', carrierHz, 'Hz', 'not given'),
  };
}

function maskMetric(curve: Curve, mask: Curve, warnings: string[]): Metric {
  const least = maskMargin(curve, mask);
  const label = `Margin to the mask${least ? ` (least at ${formatOffset(least.offsetHz)})` : ''}`;
  if (!least || least.isPartial) {
    warnings.push(
      `The mask runs from ${formatBand(rangeOf(mask))} but the trace from ${formatBand(rangeOf(curve))}, so it cannot pass; shorten the mask, or measure further.`,
    );
  }
  return {
    ...found(label, least?.marginDb, 'dB', 'the mask lies outside the trace'),
    qualifier: least?.isPartial ? 'atMost' : undefined,
    limits: { minimum: 0 },
  };
}

function traceDetails(trace: PreparedTrace, results: BandResult[]): Record<string, unknown> {
  const { name, measured, carrierHz, spurs } = trace;
  return {
    name,
    measuredCarrierHz: measured.carrierHz ?? null,
    points: measured.offsetsHz.length,
    bands: results.map(({ fromHz, toHz, integral, jitterS }) => ({
      fromHz,
      toHz,
      rmsJitterPs: jitterS === undefined ? null : 1e12 * jitterS,
      method: integral?.method ?? null,
    })),
    spotNoise: spotNoise(trace),
    spurs: spurs.map((spur) => ({
      ...spur,
      rmsJitterPs: carrierHz ? 1e12 * rmsJitterS(fromDb(spur.dbc), carrierHz) : null,
    })),
  };
}

/** The traces as they were measured, and the options of the run. Its plot holds the points. */
export function restoreTraces({ run, figures }: StoredRun): RestoredTraces | undefined {
  const figure = figures.find(({ title }) => title === NOISE_TITLE);
  const { options, traces } = run.details as {
    options?: SettledOptions;
    traces?: { name: string; measuredCarrierHz: number | null }[];
  };
  if (figure?.kind !== 'line' || !options || !traces) return undefined;
  return {
    options,
    traces: traces.map(({ name, measuredCarrierHz }, index) => {
      const { x, y } = figure.series[index];
      const plotted = { offsetsHz: x, levelsDbcPerHz: y as number[] };
      const carrierHz = measuredCarrierHz ?? undefined;
      return { name, carrierHz, ...shifted(plotted, -dividerDb(options.divider)) };
    }),
  };
}
