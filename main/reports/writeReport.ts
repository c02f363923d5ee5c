import { extname } from 'node:path';
import type { StoredRun } from '@shared/contract/run';
import { inputError } from '@shared/errors';
import { writeCsv } from '@shared/formats/csv';
import { writeFileAtomically } from '../files/write';
import { htmlReport } from './html';

const REPORT_FORMAT = 1;

type Renderer = (runs: readonly StoredRun[]) => string | Promise<Uint8Array>;

/** By extension. Each is a pure function of the runs. */
const RENDERERS = new Map<string, Renderer>([
  // pdfmake is large, so it loads only when asked for.
  ['.pdf', async (runs) => (await import('./pdf')).pdfReport(runs)],
  ['.html', htmlReport],
  ['.htm', htmlReport],
  ['.csv', csvReport],
  ['.json', jsonReport],
]);

export async function writeReport(runs: readonly StoredRun[], path: string): Promise<void> {
  const render = RENDERERS.get(extname(path).toLowerCase());
  if (!render) {
    throw inputError(
      'bad-extension',
      `${path} names no report format; end it in .pdf, .html, .csv or .json.`,
    );
  }
  writeFileAtomically(path, await render(runs));
}

/** A row for each metric. A run with none still gets a row, so that its outcome is not lost. */
function csvReport(runs: readonly StoredRun[]): string {
  const header =
    'run,procedure,startedAt,chip,die,note,outcome,source,metric,value,unit,reason,qualifier';
  const rows = runs.flatMap(({ run }) => {
    const { id, procedure, startedAt, chip = '', die = '', note = '', outcome, source } = run;
    const metrics = Object.entries(run.metrics).map(
      ([name, { value, unit, reason = '', qualifier = '' }]) => [
        name,
        value,
        unit,
        reason,
        qualifier,
      ],
    );
    if (metrics.length === 0) metrics.push(['', null, '', run.error?.message ?? '', '']);
    return metrics.map((cells) => [
      id,
      procedure,
      startedAt,
      chip,
      die,
      note,
      outcome,
      source,
      ...cells,
    ]);
  });
  return writeCsv([header.split(','), ...rows]);
}

function jsonReport(runs: readonly StoredRun[]): string {
  const withFigures = runs.map(({ run, figures }) => ({ ...run, figures }));
  return `${JSON.stringify({ format: REPORT_FORMAT, runs: withFigures })}\n`;
}
