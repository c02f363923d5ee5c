import type { Figure, TracesFigure } from '../contract/figure';
import type { Cell } from '../formats/csv';
import { axisTitle } from './axes';
import { isValue } from './traces';

/** A figure's numbers, under a header row. A gap is an empty cell. */
export function figureRows(figure: Figure): Cell[][] {
  switch (figure.kind) {
    case 'table':
      return [figure.columns, ...figure.rows];
    case 'line':
      return [
        ['Series', axisTitle(figure.x), axisTitle(figure.y)],
        ...figure.series.flatMap(({ label, x, y }) => x.map((at, index) => [label, at, y[index]])),
      ];
    case 'heatMap': {
      const { x, y, value, marks } = figure;
      const marked = new Set(marks.cells.map((cell) => `${cell.x},${cell.y}`));
      const rows = figure.cells.flatMap((row, down) =>
        row.map((cell, across) => [
          y.categories?.[down] ?? down,
          across,
          cell,
          marked.has(`${across},${down}`) ? 1 : 0,
        ]),
      );
      return [[axisTitle(y), axisTitle(x), axisTitle(value), marks.label], ...rows];
    }
    case 'traces':
      return traceRows(figure);
  }
}

/** One row for each point, since lanes may differ in rate. Plain samples have equal ends. */
function traceRows({ lanes, traceLabels }: TracesFigure): Cell[][] {
  const cell = (value: number | null): Cell =>
    isValue(value) ? Number(value.toPrecision(7)) : null;
  const rows = lanes.flatMap(({ label, unit, traces }) =>
    traces.flatMap(({ startS, intervalS, low, high = low }, trace) =>
      Array.from(low, (value, index) => {
        const timeS = Number((startS + index * intervalS).toFixed(9));
        return [label, traceLabels[trace], timeS, cell(value), cell(high[index]), unit];
      }),
    ),
  );
  return [['Channel', 'Trace', 'Time (s)', 'Minimum', 'Maximum', 'Unit'], ...rows];
}

export function formatCell(cell: Cell): string {
  return cell === null ? '–' : String(cell);
}
