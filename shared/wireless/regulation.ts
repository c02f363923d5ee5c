// Line and load regulation: the slopes of a regulator's output, outside dropout.
import type { LineFigure } from '../contract/figure';
import type { Findings } from '../contract/findings';
import { median } from '../math/median';
import { fitLine, type Line } from '../math/regression';
import { formatQuantity } from '../text/quantity';
import { derived, mean, metricOr, type Found } from './metrics';
import type { SweepColumns } from './sweepTable';

export interface RegulatorRow {
  inputV: number;
  loadA: number;
  outputV: number;
}

export const REGULATOR_COLUMNS: SweepColumns<RegulatorRow> = {
  inputV: { heading: 'Input', unit: 'V', pattern: /^(v ?)?in|^v\(in\)/i },
  loadA: { heading: 'Load', unit: 'A', pattern: /load|^(i ?)?out/i },
  outputV: { heading: 'Output', unit: 'V', pattern: /^(v ?)?out|^v\(out\)/i },
};

const FEWEST_POINTS = 3;
/** An output that follows its input by more than this is in dropout throughout. */
const STEEPEST_V_PER_V = 0.5;
/** Levels this close, as a share of the largest, are one setting that was read twice. */
const SAME_WITHIN = 0.002;
/** A point is in dropout if it lies below the line by this many scatters, and by 0.1 mV. */
const [SCATTERS, LEAST_SAG_V] = [15, 1e-4];

interface Point {
  x: number;
  outputV: number;
}

interface Sweep {
  /** The level of the quantity that was not swept. */
  held: number;
  regulating: Point[];
  dropped: Point[];
  line?: Line;
}

export function regulationFindings(readings: readonly RegulatorRow[]): Findings {
  // A source meter reads a load as a negative current.
  const rows = readings.map((row) => ({ ...row, loadA: Math.abs(row.loadA) }));
  const [line, load] = [sweepOf(rows, 'inputV', 'loadA'), sweepOf(rows, 'loadA', 'inputV')];
  const lineSlope = derived([slopeOf(line, 'inputs at one load')], (slope) =>
    slope > STEEPEST_V_PER_V ? 'the output follows the input, so it is in dropout' : slope,
  );
  const lowestInputV = derived([lineSlope], () => line.regulating.at(-1)!.x);
  const isInDropout =
    (line.line?.slope ?? 0) > STEEPEST_V_PER_V
      ? load.held <= line.regulating[0].x
      : line.dropped.length > 0 && load.held < line.regulating.at(-1)!.x * (1 - SAME_WITHIN);
  const loadSlope = isInDropout
    ? `it may be in dropout at ${formatQuantity(load.held, 'V')}`
    : slopeOf(load, 'loads at one input');
  const outputV = derived([loadSlope], () => load.line!.intercept);
  const scaled = (found: Found, factor: number): Found => derived([found], (x) => factor * x);
  const efficiency = scaled(outputV, 100 / load.held);
  return {
    metrics: {
      lineRegulationMvPerV: metricOr('Line regulation', scaled(lineSlope, 1e3), 'mV/V'),
      loadRegulationMvPerMa: metricOr('Load regulation', scaled(loadSlope, -1), 'mV/mA'),
      outputV: metricOr('Output without load', outputV, 'V'),
      lowestInputV: metricOr('Lowest input that regulates', lowestInputV, 'V', 'atMost'),
      // Its own current is left out, being below what a supply resolves.
      regulatorPercent: metricOr('Efficiency', efficiency, '%', 'atMost'),
    },
    figures: [
      figureOf(line, `Line regulation at ${formatQuantity(line.held, 'A', 3)}`, 'Input', 'V', 1),
      figureOf(load, `Load regulation at ${formatQuantity(load.held, 'V', 3)}`, 'Load', 'mA', 1e3),
    ].filter(({ series }) => series.length > 0),
  };
}

function slopeOf({ line }: Sweep, what: string): Found {
  if (!line) return `fewer than ${FEWEST_POINTS} ${what} regulate`;
  return line.intercept < 0.05 && Math.abs(line.slope) < STEEPEST_V_PER_V
    ? 'there is no output; check the leads'
    : line.slope;
}

/** The longest run of `swept` at one level of `held`, from the end that is farthest from dropout. */
function sweepOf(rows: RegulatorRow[], swept: 'inputV' | 'loadA', held: typeof swept): Sweep {
  const [longest] = groupsOf(rows, held)
    .map((group) => groupsOf(group, swept))
    .sort((a, b) => b.length - a.length);
  const points = longest.map((same) => ({
    x: mean(same.map((row) => row[swept])),
    outputV: mean(same.map((row) => row.outputV)),
  }));
  const level = mean(longest.flat().map((row) => row[held]));
  if (points.length < FEWEST_POINTS) return { held: level, regulating: [], dropped: [] };
  if (swept === 'inputV') points.reverse();
  const leastSagV = Math.max(LEAST_SAG_V, SCATTERS * scatterOf(points));
  let kept = 2;
  while (kept < points.length && !sags(points[kept], points.slice(0, kept), leastSagV)) kept++;
  // The point next to dropout may be partly in it.
  if (kept < points.length) kept--;
  const regulating = points.slice(0, kept);
  const line = kept < FEWEST_POINTS ? undefined : lineThrough(regulating);
  return { held: level, regulating, dropped: points.slice(kept), line };
}

/** The median distance of a point from its neighbours' chord, which a knee does not move. */
function scatterOf(points: Point[]): number {
  const distances = points.slice(2).map((next, index) => {
    const { slope, intercept } = lineThrough([points[index], next]);
    const { x, outputV } = points[index + 1];
    return Math.abs(intercept + slope * x - outputV);
  });
  return distances.length < 5 ? 0 : median(distances);
}

function groupsOf(rows: RegulatorRow[], key: 'inputV' | 'loadA'): RegulatorRow[][] {
  const sorted = [...rows].sort((a, b) => a[key] - b[key]);
  const tolerance = SAME_WITHIN * Math.abs(sorted.at(-1)![key]);
  const groups: RegulatorRow[][] = [];
  for (const row of sorted) {
    const last = groups.at(-1);
    if (last && row[key] - last[0][key] <= tolerance) last.push(row);
    else groups.push([row]);
  }
  return groups;
}

function lineThrough(points: Point[]): Line {
  return fitLine(
    points.map(({ x }) => x),
    points.map(({ outputV }) => outputV),
  )!;
}

/** A gentle bend is still regulation; in dropout the step is also over twice the slope so far. */
function sags(next: Point, before: Point[], leastSagV: number): boolean {
  const { slope, intercept } = lineThrough(before);
  const stepV = Math.abs(slope * (next.x - before.at(-1)!.x));
  return intercept + slope * next.x - next.outputV > Math.max(leastSagV, stepV);
}

function figureOf(
  { regulating, dropped, line }: Sweep,
  title: string,
  label: string,
  unit: string,
  scale: number,
): LineFigure {
  const fit = line
    ? regulating.map(({ x }) => ({ x, outputV: line.intercept + line.slope * x }))
    : [];
  const parts = [
    ['Measured', 'points', regulating],
    ['Fit', 'dashed', fit],
    ['In or near dropout', 'points', dropped],
  ] as const;
  const series = parts.map(([name, style, points]) => {
    const sorted = [...points].sort((a, b) => a.x - b.x);
    const [x, y] = [sorted.map((at) => scale * at.x), sorted.map((at) => at.outputV)];
    return { label: name, style, x, y };
  });
  return {
    kind: 'line',
    title,
    x: { label, unit },
    y: { label: 'Output', unit: 'V' },
    series: series.filter(({ x }) => x.length > 0),
  };
}
