import type { LineFigure, Series, TableFigure } from '../../contract/figure';
import { formatQuantity } from '../../text/quantity';
import type { BandResult, NoiseOptions, PreparedTrace } from './analyse';
import {
  covers,
  figureOfMeritDb,
  fromDb,
  levelAt,
  METHOD_NAMES,
  rangeOf,
  rmsJitterS,
  rmsPhaseRad,
  toDb,
  type Band,
  type Curve,
} from './integrate';
import { maskMargin } from './mask';
import { formatBand, formatOffset } from './typed';

export const NOISE_TITLE = 'Phase noise';
const MOST_LISTED_SPURS = 30;
const MASK_COLOUR = 6;

/** Its first series are the traces, whole and in order, and its spans are the bands. */
export function noiseFigure(
  traces: readonly PreparedTrace[],
  bands: readonly Band[],
  { divider, spurs, mask }: NoiseOptions,
): LineFigure {
  const series = traces.map(({ name, whole }) => seriesOf(name, 'line', whole));
  const [first] = traces;
  if (first.spurs.length > 0) {
    const x = first.spurs.map(({ offsetHz }) => offsetHz);
    const y = x.map((offsetHz) => levelAt(first.whole, offsetHz));
    if (spurs === 'exclude') series.push(seriesOf('Without spurs', 'dashed', first.noise));
    series.push({ label: 'Spurs', style: 'points', x, y });
  }
  if (mask) series.push({ ...seriesOf('Limit', 'dashed', mask), colour: MASK_COLOUR });
  return {
    kind: 'line',
    title: NOISE_TITLE,
    x: { label: 'Offset', unit: 'Hz', scale: 'log' },
    y: { label: divider === 1 ? 'L(f)' : `L(f) before the ÷${divider}`, unit: 'dBc/Hz' },
    series,
    spans: bands.map((band) => ({ from: band.fromHz, to: band.toHz, label: formatBand(band) })),
  };
}

function seriesOf(label: string, style: Series['style'], curve: Curve): Series {
  return { label, style, x: curve.offsetsHz, y: curve.levelsDbcPerHz };
}

function inDb(value: number, unit: string): string {
  return `${value.toFixed(2)} ${unit}`;
}

/** `results[trace][band]` */
export function jitterTable(
  traces: readonly PreparedTrace[],
  results: readonly BandResult[][],
  { spurs, powerW }: NoiseOptions,
): TableFigure {
  const rows = traces.flatMap(({ name }, trace) =>
    results[trace].map(({ integral, jitterS, problem, ...band }) => [
      name,
      formatBand(band),
      jitterS === undefined ? `none (${problem?.reason})` : formatQuantity(jitterS, 's'),
      integral ? formatQuantity(degreesOf(integral.power), '°') : null,
      integral ? inDb(toDb(integral.power), 'dBc') : null,
      ...(powerW ? [jitterS ? inDb(figureOfMeritDb(jitterS, powerW), 'dB') : null] : []),
      integral ? METHOD_NAMES[integral.method] : null,
    ]),
  );
  const merit = powerW ? ['Figure of merit'] : [];
  return {
    kind: 'table',
    title: `Jitter, with spurs ${spurs === 'include' ? 'included' : 'left out'}`,
    columns: ['Trace', 'Band', 'RMS jitter', 'RMS phase', 'Noise', ...merit, 'Integrated by'],
    rows,
  };
}

export function degreesOf(power: number): number {
  return (rmsPhaseRad(power) * 180) / Math.PI;
}

/** At each decade that the trace covers. A spur there is passed over: this is the noise. */
export function spotNoise({ noise }: PreparedTrace): { offsetHz: number; dbcPerHz: number }[] {
  const { fromHz, toHz } = rangeOf(noise);
  const spots = [];
  for (let decade = Math.floor(Math.log10(fromHz)); decade <= Math.log10(toHz) + 1; decade++) {
    const offsetHz = Number(`1e${decade}`);
    if (covers(noise, { fromHz: offsetHz, toHz: offsetHz }))
      spots.push({ offsetHz, dbcPerHz: levelAt(noise, offsetHz) });
  }
  return spots;
}

export function spotTable(traces: readonly PreparedTrace[]): TableFigure {
  const spots = traces.map(spotNoise);
  const offsetsHz = [...new Set(spots.flat().map(({ offsetHz }) => offsetHz))].sort(
    (a, b) => a - b,
  );
  return {
    kind: 'table',
    title: 'Spot noise (dBc/Hz)',
    columns: ['Trace', ...offsetsHz.map(formatOffset)],
    rows: traces.map(({ name }, trace) => [
      name,
      ...offsetsHz.map(
        (hz) => spots[trace].find(({ offsetHz }) => offsetHz === hz)?.dbcPerHz.toFixed(2) ?? null,
      ),
    ]),
  };
}

export function spurTable(traces: readonly PreparedTrace[]): TableFigure {
  const isCut = traces.some(({ spurs }) => spurs.length > MOST_LISTED_SPURS);
  return {
    kind: 'table',
    title: isCut ? `Spurs: the ${MOST_LISTED_SPURS} strongest of a trace` : 'Spurs',
    columns: ['Trace', 'Offset', 'Level', 'RMS jitter'],
    rows: traces.flatMap(({ name, spurs, carrierHz }) =>
      [...spurs]
        .sort((a, b) => b.dbc - a.dbc)
        .slice(0, MOST_LISTED_SPURS)
        .map(({ offsetHz, dbc }) => [
          name,
          formatOffset(offsetHz),
          inDb(dbc, 'dBc'),
          carrierHz ? formatQuantity(rmsJitterS(fromDb(dbc), carrierHz), 's') : null,
        ]),
    ),
  };
}

export function maskTable(traces: readonly PreparedTrace[], mask: Curve): TableFigure {
  return {
    kind: 'table',
    title: 'Limit mask',
    columns: ['Trace', 'Least margin', 'At', 'Result'],
    rows: traces.map(({ name, counted }) => {
      const least = maskMargin(counted, mask);
      if (!least) return [name, null, null, 'not covered'];
      const result = least.marginDb < 0 ? 'fail' : least.isPartial ? 'not covered' : 'pass';
      return [name, inDb(least.marginDb, 'dB'), formatOffset(least.offsetHz), result];
    }),
  };
}
