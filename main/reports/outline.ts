// What a report says and in which order. HTML and PDF only differ in how they set it.
import type { PlotFigure } from '@shared/contract/figure';
import type { StoredRun } from '@shared/contract/run';
import {
  formatLimits,
  formatMetric,
  problemsOf,
  setUpOf,
  SOURCE_NOTES,
} from '@shared/contract/runText';
import { formatCell } from '@shared/figures/table';
import { snapshotTable } from '@shared/registers/snapshot';

export type Block =
  | { kind: 'notice'; text: string }
  | { kind: 'table'; title: string; columns?: string[]; rows: string[][] }
  | { kind: 'plot'; title: string; figure: PlotFigure };

export interface Section {
  title: string;
  verdict: string;
  simulated: boolean;
  blocks: Block[];
}

export function reportTitle(runs: readonly StoredRun[]): string {
  return `chipbench report: ${runs.length === 1 ? runs[0].run.id : `${runs.length} runs`}`;
}

export function outlineOf({ run, figures, map }: StoredRun): Section {
  const metrics = Object.values(run.metrics);
  const hasLimits = metrics.some(({ limits }) => limits);
  const blocks: Block[] = problemsOf(run).map((text) => ({ kind: 'notice', text }));
  if (metrics.length > 0) {
    blocks.push({
      kind: 'table',
      title: 'Results',
      columns: ['Metric', 'Value', ...(hasLimits ? ['Limits'] : [])],
      rows: metrics.map((metric) => [
        metric.label,
        formatMetric(metric),
        ...(hasLimits ? [formatLimits(metric)] : []),
      ]),
    });
  }
  blocks.push({ kind: 'table', title: 'Set-up', rows: setUpOf(run) });
  const snapshot = run.registers && snapshotTable(run.registers, map);
  for (const figure of [...figures, ...(snapshot ? [snapshot] : [])]) {
    blocks.push(
      figure.kind === 'table'
        ? { ...figure, rows: figure.rows.map((row) => row.map(formatCell)) }
        : { kind: 'plot', title: figure.title, figure },
    );
  }
  return {
    title: [run.title, run.chip, run.die && `die ${run.die}`].filter(Boolean).join(' · '),
    verdict: `Outcome: ${run.outcome}. ${SOURCE_NOTES[run.source]}.`,
    simulated: run.source === 'simulated',
    blocks,
  };
}
