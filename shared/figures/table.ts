import type { Figure, LineFigure, SurfaceFigure, TracesFigure } from '../contract/figure';
import type { Cell } from '../formats/csv';
import { axisTitle } from './axes';
import { boundLookup } from './heatBounds';
import { isValue } from './traces';

/** What a row holds, by the style it is drawn in. */
const KINDS = {
  line: 'value',
  points: 'value',
  bars: 'value',
  dashed: 'fit or prediction',
  atMost: 'upper bound',
  atLeast: 'lower bound',
};
const OUTLINE_KINDS = { line: 'contour', dashed: KINDS.dashed, mask: 'mask' };

/** A figure's numbers, under a header row. A gap is an empty cell. */
export function figureRows(figure: Figure): Cell[][] {
  switch (figure.kind) {
    case 'table':
      return [figure.columns, ...figure.rows];
    case 'line':
      return lineRows(figure);
    case 'surface':
      return surfaceRows(figure);
    case 'heatMap': {
      const { x, y, value, marks } = figure;
      const marked = new Set(marks.cells.map((cell) => `${cell.x},${cell.y}`));
      const boundAt = boundLookup(figure);
      const hasBounds = Boolean(figure.bounds?.length);
      const rows = figure.cells.flatMap((row, down) =>
        row.map((cell, across) => [
          y.categories?.[down] ?? down,
          x.categories?.[across] ?? across,
          cell,
          marked.has(`${across},${down}`) ? 1 : 0,
          ...(hasBounds
            ? [cell === null ? 'no value' : KINDS[boundAt(across, down) ?? 'points']]
            : []),
        ]),
      );
      return [
        [axisTitle(y), axisTitle(x), axisTitle(value), marks.label, ...(hasBounds ? ['Kind'] : [])],
        ...rows,
      ];
    }
    case 'traces':
      return traceRows(figure);
  }
}

/** A figure of plain values has three columns. The others appear where they say something. */
function lineRows({ x, y, series, guides = [], spans = [] }: LineFigure): Cell[][] {
  const rows: Cell[][] = [
    ...series.flatMap(({ label, style, x: across, y: up, interval }) =>
      across.map((at, index) => [
        label,
        at,
        up[index] ?? null,
        KINDS[style],
        interval?.low[index] ?? null,
        interval?.high[index] ?? null,
      ]),
    ),
    ...guides.map(({ axis, value, label }) => [
      label,
      axis === 'x' ? value : null,
      axis === 'y' ? value : null,
      'guide',
      null,
      null,
    ]),
    ...spans.flatMap(({ from, to, label }) => [
      [label, from, null, 'span start', null, null],
      [label, to, null, 'span end', null, null],
    ]),
  ];
  const limits = ['Interval low', 'Interval high'].map((label) => axisTitle({ ...y, label }));
  const header = ['Series', axisTitle(x), axisTitle(y), 'Kind', ...limits];
  const isPlain = rows.every((row) => row[3] === KINDS.line);
  const width = series.some(({ interval }) => interval) ? 6 : isPlain ? 3 : 4;
  return [header, ...rows].map((row) => row.slice(0, width));
}

/** A row for each cell, then one for each corner of an outline, whose paths are numbered. */
function surfaceRows(figure: SurfaceFigure): Cell[][] {
  const { x, y, value, columns, rows, cells, atMost, emptyLabel, outlines } = figure;
  const cellRows = rows.flatMap((up, row) =>
    columns.map((across, column) => {
      const cell = cells[row]?.[column];
      if (!isValue(cell)) return [across, up, null, emptyLabel ?? 'no value', null, null];
      return [across, up, cell, atMost?.[row]?.[column] ? KINDS.atMost : KINDS.points, null, null];
    }),
  );
  const outlineRows = outlines.flatMap(({ label, style, paths }) =>
    paths.flatMap((path, index) =>
      path.map((corner) => [...corner, null, OUTLINE_KINDS[style], label, index + 1]),
    ),
  );
  const header = [axisTitle(x), axisTitle(y), axisTitle(value), 'Kind', 'Outline', 'Path'];
  return [header, ...cellRows, ...outlineRows];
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
