import { extname } from 'node:path';
import type { ReportDepth } from '@shared/contract/report';
import type { StoredRun } from '@shared/contract/run';
import { inputError } from '@shared/errors';
import { writeFileAtomically } from '../files/write';
import { csvReport, jsonReport } from './data';
import { htmlReport } from './html';
import { outlineOf } from './outline';

type Renderer = (runs: readonly StoredRun[], depth: ReportDepth) => string | Promise<Uint8Array>;

const html: Renderer = (runs, depth) => htmlReport(outlineOf(runs, depth));

/** By extension. Each is a pure function of the runs. */
const RENDERERS = new Map<string, Renderer>([
  // pdfmake is large, so it loads only when asked for.
  ['.pdf', async (runs, depth) => (await import('./pdf')).pdfReport(outlineOf(runs, depth))],
  ['.html', html],
  ['.htm', html],
  ['.csv', csvReport],
  ['.json', jsonReport],
]);

export async function writeReport(
  runs: readonly StoredRun[],
  path: string,
  depth: ReportDepth = 'usual',
): Promise<void> {
  const render = RENDERERS.get(extname(path).toLowerCase());
  if (!render) {
    throw inputError(
      'bad-extension',
      `${path} names no report format; end it in .pdf, .html, .csv or .json.`,
    );
  }
  // A run that is named twice was still made once.
  const distinct = new Map(runs.map((stored) => [stored.run.id, stored]));
  writeFileAtomically(path, await render([...distinct.values()], depth));
}
