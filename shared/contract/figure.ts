// Figures as data. The window, every report format and every export draw from these.

export interface Axis {
  label: string;
  unit: string;
  /** Names for the positions 0, 1, 2, … */
  categories?: string[];
  /** Decades at equal spacing. Values are stored as they are, and must be positive to show. */
  scale?: 'log';
  /** What is shown, where that should not follow the data. */
  range?: [number, number];
}

/**
 * `dashed` is for what was not measured: a fit, an extrapolation or a prediction. A point in the
 * style `atMost` or `atLeast` is a bound on the true value, and is drawn as an open arrow.
 */
export const SERIES_STYLES = ['line', 'points', 'bars', 'dashed', 'atMost', 'atLeast'] as const;

export interface Series {
  label: string;
  style: (typeof SERIES_STYLES)[number];
  /** Ascending. */
  x: number[];
  /** Null is a gap. */
  y: (number | null)[];
  /** The confidence interval of each point. */
  interval?: { low: (number | null)[]; high: (number | null)[] };
  /** Series with the same number share a colour. By default, its position. */
  colour?: number;
}

export interface LineFigure {
  kind: 'line';
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
  /** Named levels across the plot, such as a target. */
  guides?: { axis: 'x' | 'y'; value: number; label: string }[];
  /** Shaded stretches of the x axis. Those with the same label share one entry in the key. */
  spans?: {
    from: number;
    to: number;
    label: string;
    /** It has no data, so it is grey. */ isMissing?: boolean;
  }[];
}

export const OUTLINE_STYLES = ['line', 'dashed', 'mask'] as const;

export interface Outline {
  label: string;
  /** A `mask` is closed and shaded. */
  style: (typeof OUTLINE_STYLES)[number];
  /** Each a list of [x, y], in the units of the axes. */
  paths: [number, number][][];
}

/** A value over two measured axes, with lines drawn on top: an eye diagram. */
export interface SurfaceFigure {
  kind: 'surface';
  title: string;
  x: Axis;
  y: Axis;
  value: Axis;
  /** The centres of the cells, ascending and evenly spaced. */
  columns: number[];
  rows: number[];
  /** `cells[row][column]`, so from the bottom. Null has no colour. */
  cells: (number | null)[][];
  /** What a null cell means, for the key. */
  emptyLabel?: string;
  /** 1 where the cell holds only an upper bound, which is drawn differently. */
  atMost?: number[][];
  outlines: Outline[];
}

export interface HeatMapFigure {
  kind: 'heatMap';
  title: string;
  x: Axis;
  y: Axis;
  value: Axis;
  /** `cells[y][x]`, drawn from the top. Null has no colour. */
  cells: (number | null)[][];
  marks: { label: string; cells: { x: number; y: number }[] };
  /** Cells whose value is only a bound. */
  bounds?: { x: number; y: number; qualifier: 'atLeast' | 'atMost' }[];
}

export interface TableFigure {
  kind: 'table';
  title: string;
  columns: string[];
  rows: (string | number | null)[][];
}

/** Live data is typed arrays with NaN for a gap; stored data is JSON, with null. */
export type Samples = Float32Array | (number | null)[];

/** Point i covers `startS + i × intervalS`. Without `high`, `low` holds plain samples. */
export interface Trace {
  startS: number;
  intervalS: number;
  low: Samples;
  high?: Samples;
}

export interface Lane {
  label: string;
  note?: string;
  unit: string;
  /** One for each of the figure's `traceLabels`, drawn over each other. */
  traces: Trace[];
}

/** Channels stacked over one time axis. */
export interface TracesFigure {
  kind: 'traces';
  title: string;
  startS: number;
  endS: number;
  traceLabels: string[];
  lanes: Lane[];
  marks: { timeS: number; text: string }[];
  gaps: { startS: number; endS: number }[];
}

export type PlotFigure = LineFigure | SurfaceFigure | HeatMapFigure | TracesFigure;
export type Figure = PlotFigure | TableFigure;
