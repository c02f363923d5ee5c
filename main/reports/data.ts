// Reports for a spreadsheet or a script.
import type { ReportDepth } from '@shared/contract/report';
import type { Run, StoredRun } from '@shared/contract/run';
import { inputError } from '@shared/errors';
import { writeCsv, type Cell } from '@shared/formats/csv';
import { lotsOf } from '@shared/runs/lots';
import { standingOf, verdictOf } from '@shared/runs/verdict';

const REPORT_FORMAT = 1;

type Row = Record<string, Cell | undefined>;

function tabulate(rows: Row[]): string {
  const header = Object.keys(rows[0]);
  return writeCsv([header, ...rows.map((row) => header.map((name) => row[name] ?? null))]);
}

export function csvReport(stored: readonly StoredRun[], depth: ReportDepth): string {
  const runs = stored.map(({ run }) => run);
  return tabulate(depth === 'summary' ? statisticsRows(runs) : metricRows(runs));
}

/** A row for each metric. A run with none still gets a row, so that its outcome is not lost. */
function metricRows(runs: Run[]): Row[] {
  const counted = new Set(lotsOf(runs).flatMap(({ dies }) => dies.map(({ run }) => run)));
  return runs.flatMap((run) => {
    const { id, procedure, startedAt, chip, die, note, outcome, source } = run;
    const metrics = Object.entries(run.metrics);
    if (metrics.length === 0) {
      metrics.push(['', { value: null, unit: '', label: '', reason: run.error?.message }]);
    }
    return metrics.map(([name, metric]) => {
      const { value, unit, reason, qualifier, limits } = metric;
      return {
        run: id,
        procedure,
        startedAt,
        chip,
        die,
        note,
        outcome,
        source,
        metric: name,
        value,
        unit,
        reason,
        qualifier,
        minimum: limits?.minimum,
        maximum: limits?.maximum,
        standing: standingOf(metric),
        verdict: verdictOf(run),
        countsInLot: counted.has(run) ? 'yes' : 'no',
      };
    });
  });
}

function statisticsRows(runs: Run[]): Row[] {
  const rows = lotsOf(runs).flatMap((lot) =>
    lot.spreads.map((spread): Row => {
      const { name, unit, qualifier, limits, bounds, missing, outside, mean, deviation } = spread;
      return {
        procedure: lot.procedure,
        title: lot.title,
        chip: lot.chip,
        source: lot.source,
        conditions: Object.entries(lot.conditions)
          .map((pair) => pair.join(' '))
          .join(', '),
        dies: lot.dies.length,
        passed: lot.yield?.passed,
        failed: lot.yield?.failed,
        yield: lot.yield?.fraction,
        metric: name,
        unit,
        qualifier,
        minimum: limits?.minimum,
        maximum: limits?.maximum,
        samples: spread.samples.length,
        bounds,
        missing,
        outside,
        mean,
        deviation,
        least: spread.minimum,
        most: spread.maximum,
        cpk: spread.cpk,
      };
    }),
  );
  if (rows.length > 0) return rows;
  throw inputError(
    'no-lot',
    'Statistics need results of the same test on two dies or more; choose such runs.',
  );
}

export function jsonReport(stored: readonly StoredRun[], depth: ReportDepth): string {
  const runs = stored.map((each) =>
    depth === 'summary' ? each.run : { ...each.run, figures: each.figures },
  );
  const lots = lotsOf(stored.map(({ run }) => run)).map((lot) => ({
    ...lot,
    dies: lot.dies.map((die) => ({ ...die, run: die.run.id })),
  }));
  return `${JSON.stringify({ format: REPORT_FORMAT, runs, lots })}\n`;
}
