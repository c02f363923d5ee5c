// The cells of a surface as a few colours, and as few rectangles.
import type { SurfaceFigure } from '../contract/figure';
import { clamp, indices } from '../math/arrays';
import { heatColour } from './colours';
import { edgesOf, valueRangeOf } from './ranges';
import { scaleOf, type Box, type Frame } from './shapes';

const LEVEL_COUNT = 48;
export const LEVEL_COLOURS = indices(LEVEL_COUNT).map((level) =>
  heatColour(level, [0, LEVEL_COUNT - 1]),
);
export const NO_LEVEL = -1;

/** Each cell's index into `LEVEL_COLOURS`. Values beyond the scale take the colour of its end. */
export function levelsOf(figure: SurfaceFigure): number[][] {
  const scale = scaleOf(figure.value, valueRangeOf(figure), 0, LEVEL_COUNT);
  return figure.rows.map((_, row) =>
    figure.columns.map((__, column) => {
      const level = Math.floor(scale(figure.cells[row]?.[column]));
      return Number.isNaN(level) ? NO_LEVEL : clamp(level, 0, LEVEL_COUNT - 1);
    }),
  );
}

/** Where the whole grid lies, in pixels. When zoomed, that is beyond the plotting area. */
export function gridBox({ x, y, columns, rows }: SurfaceFigure, frame: Frame): Box {
  const [left, right] = edgesOf(x, columns).map(frame.x);
  const [bottom, top] = edgesOf(y, rows).map(frame.y);
  return { left, top, right, bottom };
}

export interface Patch {
  column: number;
  row: number;
  width: number;
  height: number;
}

/** A first column, and the one after the last. */
type Run = [number, number];

export function runsWhere<Cell>(
  row: Cell[],
  isWanted: (cell: Cell, column: number) => boolean,
): Run[] {
  const runs: Run[] = [];
  for (let column = 0; column < row.length; column++) {
    if (!isWanted(row[column], column)) continue;
    const last = runs.at(-1);
    if (last?.[1] === column) last[1]++;
    else runs.push([column, column + 1]);
  }
  return runs;
}

/** Joins each row's runs to equal ones in the row before. */
export function patchesOf(runsByRow: Run[][]): Patch[] {
  const patches: Patch[] = [];
  const latest = new Map<number, Patch>();
  for (const [row, runs] of runsByRow.entries()) {
    for (const [column, end] of runs) {
      const before = latest.get(column);
      if (before?.width === end - column && before.row + before.height === row) {
        before.height++;
      } else {
        const patch = { column, row, width: end - column, height: 1 };
        patches.push(patch);
        latest.set(column, patch);
      }
    }
  }
  return patches;
}

/**
 * What to fill with one level's colour, when levels are painted in rising order. It reaches under
 * the neighbours that come later, since viewers draw a hairline wherever two fills only touch.
 */
export function patchesOfLevel(levels: number[][], level: number): Patch[] {
  const present = levels.map((cells) => cells.includes(level));
  return patchesOf(
    levels.map((cells, row) => {
      if (!present[row - 1] && !present[row] && !present[row + 1]) return [];
      const isNeeded = (column: number): boolean =>
        cells[column] === level ||
        cells[column - 1] === level ||
        cells[column + 1] === level ||
        levels[row - 1]?.[column] === level ||
        levels[row + 1]?.[column] === level;
      return runsWhere(cells, (cell) => cell >= level).flatMap(([first, end]): Run[] => {
        while (first < end && !isNeeded(first)) first++;
        while (first < end && !isNeeded(end - 1)) end--;
        return first < end ? [[first, end]] : [];
      });
    }),
  );
}
