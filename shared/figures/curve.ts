import { moveTo, pathThrough, type Box, type Point } from './shapes';

/** Points nearer than this across, in pixels, are thinned to their extremes. */
const COLUMN_WIDTH = 0.5;

/** The part of a curve that lies in the box. NaN is a gap, and a lone point shows as a dot. */
export function curvePath(points: Point[], box: Box): string {
  const stretches: Point[][] = [[]];
  for (const point of points) {
    if (Number.isNaN(point[0] + point[1])) stretches.push([]);
    else stretches[stretches.length - 1].push(point);
  }
  return stretches
    .flatMap((stretch) => clip(thin(stretch), box))
    .map((piece) => (piece.length > 1 ? pathThrough(piece) : `${moveTo(piece[0])}h0.1`))
    .join('');
}

/** Keeps the first, lowest, highest and last point of each column, so that no spur is lost. */
function thin(points: Point[]): Point[] {
  const kept: Point[] = [];
  for (let first = 0, next = 0; first < points.length; first = next) {
    let [lowest, highest] = [first, first];
    while (next < points.length && Math.abs(points[next][0] - points[first][0]) < COLUMN_WIDTH) {
      if (points[next][1] < points[lowest][1]) lowest = next;
      if (points[next][1] > points[highest][1]) highest = next;
      next++;
    }
    const extremes = lowest < highest ? [lowest, highest] : [highest, lowest];
    for (const index of new Set([first, ...extremes, next - 1])) kept.push(points[index]);
  }
  return kept;
}

function clip(points: Point[], box: Box): Point[][] {
  if (points.length === 1) return visiblePart(points[0], points[0], box) ? [points] : [];
  const pieces: Point[][] = [];
  let isJoined = false;
  for (let index = 1; index < points.length; index++) {
    const [from, to] = [points[index - 1], points[index]];
    const part = visiblePart(from, to, box);
    if (part) {
      const [start, end] = part.map((share): Point => [
        from[0] + share * (to[0] - from[0]),
        from[1] + share * (to[1] - from[1]),
      ]);
      if (isJoined) pieces[pieces.length - 1].push(end);
      else pieces.push([start, end]);
    }
    isJoined = part?.[1] === 1;
  }
  return pieces;
}

/**
 * From where to where along a segment it is in the box. Liang and Barsky, "A New Concept and
 * Method for Line Clipping".
 */
function visiblePart(from: Point, to: Point, box: Box): [number, number] | undefined {
  let [enter, leave] = [0, 1];
  const limits = [
    [box.left, box.right],
    [box.top, box.bottom],
  ];
  for (const [axis, [low, high]] of limits.entries()) {
    const step = to[axis] - from[axis];
    // A curve along an edge stays, whatever the rounding.
    const [before, after] = [low - 0.01 - from[axis], high + 0.01 - from[axis]];
    if (step === 0) {
      if (before > 0 || after < 0) return undefined;
      continue;
    }
    enter = Math.max(enter, (step > 0 ? before : after) / step);
    leave = Math.min(leave, (step > 0 ? after : before) / step);
  }
  return enter <= leave ? [enter, leave] : undefined;
}
