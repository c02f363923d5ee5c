// How far an eye is open along one line of counts.
import { clamp } from '../math/arrays';
import { qOfTail } from '../math/gaussian';
import { fitLine } from '../math/regression';
import { confirms, hasErrors, isClean, ratioOf, type Count } from './counts';
import { berOnWall, fitWall, FULL_WEIGHT_ERRORS, type Wall, type WallPoint } from './dualDirac';

type Counts = readonly (Count | undefined)[];

/** Bounded interference steepens a wall as it deepens, so a fit takes just two good points' worth. */
const WEIGHT_FITTED = 2 * FULL_WEIGHT_ERRORS;

/** Walls that promise this many errors where none was seen are far steeper than their fit. */
const REFUTING_ERRORS = 30;

/** From the deepest point with errors to the target: from 1e-5 to 1e-12, or from 5e-3 to 1e-8. */
const FURTHEST_EXTRAPOLATED_Q = 3;
/** Above this at its best, an eye's walls have merged, and their tails are not those of jitter. */
const WORST_FITTED_BER = 1e-7;

export interface Opening {
  from: number;
  to: number;
  /** An edge lies beyond the line, or somewhere within a coarse step, so it may be wider. */
  isBound: boolean;
}

/** Between the outermost confirmed points that have only clean ones between them, on an evenly spaced axis. */
export function openingOf(line: Counts, axis: readonly number[], ber: number): Opening | undefined {
  let widest: [number, number] | undefined;
  let first: number | undefined;
  line.forEach((count, index) => {
    if (!isClean(count, ber)) first = undefined;
    if (!confirms(count, ber)) return;
    first ??= index;
    if (!widest || index - first > widest[1] - widest[0]) widest = [first, index];
  });
  if (!widest) return undefined;
  const ends = widest;
  const [before, after] = [-1, 1].map((direction, end) =>
    stepsToCrossing(line, ends[end], direction, ber),
  );
  const onAxis = (index: number): number => axis[0] + index * (axis[1] - axis[0]);
  return {
    from: onAxis(ends[0] - (before ?? 0)),
    to: onAxis(ends[1] + (after ?? 0)),
    isBound: before === undefined || after === undefined,
  };
}

/**
 * The wall crosses `ber` between the last confirmed point and the first whose ratio is above it, and
 * its slope says where. Undefined where the points are too far apart to show that slope.
 */
function stepsToCrossing(
  line: Counts,
  confirmed: number,
  direction: number,
  ber: number,
): number | undefined {
  const points = pointsOfWall(line, confirmed, direction).map(({ index, count }) => ({
    steps: direction * (index - confirmed),
    q: qOfTail(ratioOf(count)),
    weight: Math.min(count.errors, FULL_WEIGHT_ERRORS),
  }));
  const fit = fitLine(
    points.map(({ steps }) => steps),
    points.map(({ q }) => q),
    points.map(({ weight }) => weight),
  );
  const targetQ = qOfTail(ber);
  if (!fit || fit.slope >= 0 || targetQ - points[0].q > FURTHEST_EXTRAPOLATED_Q) return undefined;
  const above = points.find(({ q }) => q < targetQ) ?? points[points.length - 1];
  return clamp((targetQ - fit.intercept) / fit.slope, 0, above.steps);
}

/** The first few points with errors, going outwards from `start`. */
function pointsOfWall(
  line: Counts,
  start: number,
  direction: number,
): { index: number; count: Count }[] {
  const points = [];
  for (let index = start, weight = 0; line[index] && weight < WEIGHT_FITTED; index += direction) {
    const count = line[index];
    if (count?.status === 'unlocked') break;
    if (!hasErrors(count) || ratioOf(count) >= 0.5) continue;
    points.push({ index, count });
    weight += Math.min(count.errors, FULL_WEIGHT_ERRORS);
  }
  return points;
}

/** The point with the lowest ratio; of several without errors, the middle one. */
export function bestPoint(line: Counts): number | undefined {
  const ratios = line.map((count) => (count?.status === 'counted' ? ratioOf(count) : Infinity));
  const lowest = Math.min(...ratios);
  if (lowest === Infinity) return undefined;
  const best = ratios.flatMap((ratio, index) => (ratio === lowest ? [index] : []));
  return best[best.length >> 1];
}

/** The dual-Dirac tails through the deepest points on each side. */
export function wallsOf(line: Counts, phasesUi: readonly number[]): [Wall, Wall] | undefined {
  const best = bestPoint(line);
  if (best === undefined || ratioOf(line[best]!) > WORST_FITTED_BER) return undefined;
  // At the bottom of a closed eye both walls add up, so that point belongs to neither.
  const [left, right] = [-1, 1].map((direction) => {
    const points = pointsOfWall(line, best + direction, direction).map(
      ({ index, count }): WallPoint => ({
        phaseUi: phasesUi[index],
        ber: ratioOf(count),
        errors: count.errors,
      }),
    );
    return fitWall(points, direction < 0 ? 'left' : 'right');
  });
  if (!left || !right) return undefined;
  const isRefuted = line.some(
    (count, index) =>
      count?.status === 'counted' &&
      count.errors === 0 &&
      count.bits * (berOnWall(left, phasesUi[index]) + berOnWall(right, phasesUi[index])) >
        REFUTING_ERRORS,
  );
  return isRefuted ? undefined : [left, right];
}

/** The middle of the opening, or of a closed eye its best point, or else 0. */
export function centreOf(
  line: Counts,
  axis: readonly number[],
  opening: Opening | undefined,
): number {
  if (opening) return (opening.from + opening.to) / 2;
  const best = bestPoint(line);
  return best === undefined ? 0 : axis[best];
}
