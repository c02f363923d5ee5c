// What a report says, before it is set as a PDF, as HTML or in the window.
import type { PlotFigure } from './figure';

export type Tone = 'good' | 'bad' | 'open' | 'plain';

export interface TableBlock {
  kind: 'table';
  title: string;
  columns?: string[];
  rows: string[][];
  /** Of each row. */
  tones?: Tone[];
}

export type Block =
  | { kind: 'notice'; text: string }
  | { kind: 'remark'; text: string }
  | TableBlock
  | { kind: 'plot'; title: string; figure: PlotFigure };

export interface Section {
  title: string;
  verdict: { word: string; text: string; tone: Tone };
  /** Where its data came from. */
  origin: string;
  simulated: 'all' | 'some' | 'none';
  blocks: Block[];
}

/** `summary` has no run's own pages, and as CSV holds the statistics; `full` has every run's. */
export const REPORT_DEPTHS = ['summary', 'usual', 'full'] as const;
export type ReportDepth = (typeof REPORT_DEPTHS)[number];
