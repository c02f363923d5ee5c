// What the points of a sweep show.
import type { Axis, Figure, HeatMapFigure, LineFigure, Series } from '../contract/figure';
import type { Metric } from '../contract/run';
import { indices, sum } from '../math/arrays';
import { isBound } from '../runs/verdict';
import { verdictOf } from './limits';

export interface SweepAxis {
  name: string;
  unit: string;
  /** For each value, in words. */
  labels: string[];
  /** Where each lies on a plot. Absent for names. */
  positions?: number[];
}

export interface SweepPoint {
  /** By axis, the place among its values. */
  at: number[];
  metric: Metric;
}

export type Goal = 'max' | 'min';

/** The metrics of which less is better. */
export function usualGoal(name: string): Goal {
  return /jitter|error|lost|mismatch|fail|noise|nl(?:lsb)|missing|peaking|thd|crosstalk|alarm|retries|[rd]jps|[a-z][AWJ]$/i.test(
    name,
  )
    ? 'min'
    : 'max';
}

/** Of several that tie, the one in their middle, which has the most margin. */
export function bestPoint(points: readonly SweepPoint[], goal: Goal): SweepPoint | undefined {
  const [sign, hopeless] = goal === 'max' ? [1, 'atMost'] : [-1, 'atLeast'];
  const known = points.filter(
    ({ metric }) => metric.value !== null && metric.qualifier !== hopeless,
  );
  const passing = known.filter(({ metric }) => verdictOf(metric) === 'pass');
  const candidates = passing.length > 0 ? passing : known;
  const most = Math.max(...candidates.map(({ metric }) => sign * metric.value!));
  const tied = candidates.filter(({ metric }) => sign * metric.value! === most);
  const centre =
    tied.at(0)?.at.map((_, axis) => sum(tied.map(({ at }) => at[axis])) / tied.length) ?? [];
  const distance = ({ at }: SweepPoint): number =>
    Math.hypot(...at.map((place, axis) => place - centre[axis]));
  return tied.sort((a, b) => distance(a) - distance(b)).at(0);
}

export function sweepFigure(
  axes: readonly SweepAxis[],
  points: readonly SweepPoint[],
  sample: Metric,
  best: SweepPoint | undefined,
): Figure {
  const value = { label: sample.label, unit: sample.unit };
  const title = `${sample.label} against ${axes.map(({ name }) => name).join(' and ')}`;
  return axes.length === 1
    ? { ...curve(axes[0], points, sample, best), title, y: value }
    : { ...shmoo(axes, points, sample, best), title, value };
}

function curve(
  { name, unit, labels, positions }: SweepAxis,
  points: readonly SweepPoint[],
  { limits }: Metric,
  best: SweepPoint | undefined,
): Omit<LineFigure, 'title' | 'y'> {
  const places = positions ?? indices(labels.length);
  const sorted = [...points].sort((a, b) => places[a.at[0]] - places[b.at[0]]);
  const series = (
    label: string,
    style: Series['style'],
    colour: number,
    own: readonly SweepPoint[],
  ): Series => ({
    label,
    style,
    colour,
    x: own.map(({ at }) => places[at[0]]),
    y: own.map((point) => (style === 'line' && isBound(point.metric) ? null : point.metric.value)),
  });
  const ratios = places.slice(1).map((place, at) => place / places[at]);
  const isLog =
    ratios.length > 1 &&
    ratios.every((ratio) => ratio > 0 && Math.abs(ratio / ratios[0] - 1) < 0.01) &&
    Math.abs(Math.log10(places.at(-1)! / places[0])) >= 1;
  const x: Axis = positions
    ? { label: name, unit, scale: isLog ? 'log' : undefined }
    : { label: name, unit: '', categories: labels };
  return {
    kind: 'line',
    x,
    series: [
      ...(positions ? [series('Result', 'line', 0, sorted)] : []),
      series(
        'Result',
        'points',
        0,
        sorted.filter((point) => !isBound(point.metric)),
      ),
      ...(['atLeast', 'atMost'] as const).map((bound) =>
        series(
          'Bound',
          bound,
          0,
          sorted.filter(({ metric }) => metric.qualifier === bound),
        ),
      ),
      series('Best', 'points', 1, best ? [best] : []),
    ].filter((each) => each.x.length > 0),
    guides: Object.values(limits ?? {}).map((value) => ({ axis: 'y', value, label: 'Limit' })),
  };
}

/** The second axis rises upwards. */
function shmoo(
  [across, up]: readonly SweepAxis[],
  points: readonly SweepPoint[],
  { limits }: Metric,
  best: SweepPoint | undefined,
): Omit<HeatMapFigure, 'title' | 'value'> {
  const cellOf = ({ at }: SweepPoint): { x: number; y: number } => ({
    x: at[0],
    y: up.labels.length - 1 - at[1],
  });
  const cells = up.labels.map(() => across.labels.map((): number | null => null));
  for (const point of points) cells[cellOf(point).y][point.at[0]] = point.metric.value;
  const marked = limits
    ? points.filter(({ metric }) => verdictOf(metric) === 'pass')
    : best
      ? [best]
      : [];
  const bounds = points.flatMap((point) => {
    const { qualifier, value } = point.metric;
    return value !== null && (qualifier === 'atLeast' || qualifier === 'atMost')
      ? [{ ...cellOf(point), qualifier }]
      : [];
  });
  return {
    kind: 'heatMap',
    x: { label: across.name, unit: '', categories: across.labels },
    y: { label: up.name, unit: '', categories: [...up.labels].reverse() },
    cells,
    marks: {
      label: limits ? 'Within the limit' : 'Best',
      cells: marked.map(cellOf),
    },
    bounds,
  };
}
