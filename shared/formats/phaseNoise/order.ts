// Where one trace ends and the next begins, and the order of its points.
import { inputError } from '../../errors';
import type { Curve } from '../../pll/phaseNoise/integrate';
import { STEP_RATIO } from '../../pll/phaseNoise/typed';
import { damaged, type Block } from './blocks';
import { isNumber, type Row } from './cells';
import type { Point, RawCurve } from './columns';

/** A comment or a repeated heading does not end a trace whose offsets carry on below it. */
export function joinInterrupted(blocks: Block[]): Block[] {
  const joined: Block[] = [];
  const offsetOf = (row: Row | undefined): number => row?.cells.find(isNumber)?.value ?? NaN;
  for (const block of blocks) {
    const rows = joined.at(-1)?.rows ?? [];
    const [first, last, next] = [rows[0], rows.at(-1), block.rows[0]].map(offsetOf);
    const carriesOn = rows.length === 1 || (last - first) * (next - last) > 0;
    if (!carriesOn || block.notes.some(({ text }) => /trace|carrier/i.test(text))) {
      joined.push(block);
      continue;
    }
    const broken = block.notes.find(
      ({ text, cells }) => !/^\s*[#%!]/.test(text) && cells.some(isNumber),
    );
    if (broken) throw damaged(broken);
    for (const row of block.rows) rows.push(row);
  }
  return joined;
}

/** Traces stacked with nothing between them show by starting again at the same offset. */
export function splitAtRestarts(curve: RawCurve): RawCurve[] {
  const parts: Point[][] = [[]];
  for (const point of curve.points) {
    const part = parts[parts.length - 1];
    const restarts =
      point.frequencyHz === part[0]?.frequencyHz && point.frequencyHz !== part.at(-1)?.frequencyHz;
    if (restarts) parts.push([point]);
    else part.push(point);
  }
  return parts.map((points) => ({ ...curve, points }));
}

export function orderedCurve(written: Point[], warnings: string[]): Curve {
  const points = written.filter(({ frequencyHz }) => frequencyHz > 0);
  if (points.length < written.length) warnings.push('The point at 0 Hz was left out.');
  if (
    points.length < 2 ||
    points.every(({ frequencyHz }) => frequencyHz === points[0].frequencyHz)
  ) {
    throw inputError(
      'bad-table',
      `The trace at line ${written[0].line} has only one offset; give at least two.`,
    );
  }
  if (points[0].frequencyHz > points[points.length - 1].frequencyHz) points.reverse();
  const astray = points.find((point, at) => point.frequencyHz < points[at - 1]?.frequencyHz);
  if (astray) {
    throw inputError(
      'bad-table',
      `The offset in line ${astray.line} is out of order; correct it or sort the rows, and put a heading above each further trace.`,
    );
  }
  const offsetsHz: number[] = [];
  // An offset stands twice where two sweeps meet, or where a mask steps.
  for (const { frequencyHz } of points) {
    const before = offsetsHz.at(-1) ?? 0;
    offsetsHz.push(frequencyHz > before ? frequencyHz : before * STEP_RATIO);
  }
  return { offsetsHz, levelsDbcPerHz: points.map(({ level }) => level) };
}
