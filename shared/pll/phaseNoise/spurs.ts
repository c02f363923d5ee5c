// Lines that stand out of a dense trace.
import type { Spur } from '../signals';
import { integrate, isDense, levelAt, segmentAt, toDb, type Curve } from './integrate';

export const USUAL_SPUR_THRESHOLD_DB = 6;
/** The floor is the median within this ratio of an offset, and of at least so many neighbours. */
const WINDOW_RATIO = 10 ** 0.15;
const FEWEST_NEIGHBOURS = 4;
/** The median is taken this often, and interpolated between. */
const ANCHOR_RATIO = 10 ** 0.01;
/** A trace with little averaging scatters widely, so a spur must also clear so many quartiles. */
const QUARTILES_OF_SCATTER = 4;

export interface Separated {
  /** By ascending offset. Each has the power that it adds to the floor, in one sideband. */
  spurs: Spur[];
  /** The trace, with the floor in place of each spur. */
  noise: Curve;
}

export function separateSpurs(curve: Curve, thresholdDb = USUAL_SPUR_THRESHOLD_DB): Separated {
  const { offsetsHz, levelsDbcPerHz: levels } = curve;
  const last = offsetsHz.length - 1;
  const floor = runningQuantile(offsetsHz, levels, 0.5);
  const excess = levels.map((level, at) => level - floor[at]);
  // The lower quartile, which spurs do not reach.
  const scatter = runningQuantile(offsetsHz, excess, 0.25);
  const joinsNext = (at: number): boolean =>
    at >= 0 && at < last && isDense(offsetsHz[at], offsetsHz[at + 1]);
  const standsOut = (at: number): boolean =>
    excess[at] >= Math.max(thresholdDb, -QUARTILES_OF_SCATTER * scatter[at]) &&
    joinsNext(at - 1) &&
    (at === last || joinsNext(at));

  const noise = { offsetsHz, levelsDbcPerHz: [...levels] };
  const spurs: Spur[] = [];
  for (let at = 0, free = 0; at <= last; at++) {
    if (!standsOut(at)) continue;
    let [first, end] = [at, at];
    while (first > free && excess[first - 1] > 0 && joinsNext(first - 2)) first--;
    while (end < last && excess[end + 1] > 0 && (end + 1 === last || joinsNext(end + 1))) end++;
    let peak = at;
    for (let point = first; point <= end; point++) if (levels[point] > levels[peak]) peak = point;
    at = end;
    free = end + 1;
    // What only falls from the start of the trace is its slope.
    if (levels[peak] <= levels[first - 1]) continue;
    for (let point = first; point <= end; point++) noise.levelsDbcPerHz[point] = floor[point];
    const band = { fromHz: offsetsHz[first - 1], toHz: offsetsHz[Math.min(last, end + 1)] };
    const power = integrate(curve, band)!.power - integrate(noise, band)!.power;
    spurs.push({ offsetHz: offsetsHz[peak], dbc: toDb(power) });
  }
  return { spurs, noise };
}

function runningQuantile(offsetsHz: number[], values: number[], share: number): number[] {
  const all = Float64Array.from(values);
  const anchors: Curve = { offsetsHz: [], levelsDbcPerHz: [] };
  let nextHz = 0;
  for (const [at, offsetHz] of offsetsHz.entries()) {
    if (offsetHz < nextHz && at < offsetsHz.length - 1) continue;
    nextHz = offsetHz * ANCHOR_RATIO;
    const first = Math.min(
      at - FEWEST_NEIGHBOURS,
      segmentAt(offsetsHz, offsetHz / WINDOW_RATIO) + 1,
    );
    const last = Math.max(at + FEWEST_NEIGHBOURS, segmentAt(offsetsHz, offsetHz * WINDOW_RATIO));
    const near = all.slice(Math.max(0, first), last + 1).sort();
    anchors.offsetsHz.push(offsetHz);
    anchors.levelsDbcPerHz.push(near[Math.round(share * (near.length - 1))]);
  }
  return offsetsHz.map((offsetHz) => levelAt(anchors, offsetHz));
}
