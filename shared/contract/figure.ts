// Figures as data. The window, every report format and every export draw from these.

export interface Axis {
  label: string;
  unit: string;
  /** Names for the positions 0, 1, 2, … */
  categories?: string[];
}

export interface Series {
  label: string;
  style: 'line' | 'points' | 'bars';
  x: number[];
  /** Null is a gap. */
  y: (number | null)[];
}

export interface LineFigure {
  kind: 'line';
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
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

export type PlotFigure = LineFigure | HeatMapFigure | TracesFigure;
export type Figure = PlotFigure | TableFigure;
