// Work on many stored runs, kept off the thread that serves the port.
import type { ReportDepth, Section } from '@shared/contract/report';
import type { RunSummary, StoredRun } from '@shared/contract/run';
import { summaryOf } from '../reports/outline';
import { RunStore } from '../runs/store';

interface Selection {
  home: string;
  ids: string[];
}

/** Kept between jobs, for its cache. */
let store: RunStore | undefined;

function storeAt(home: string): RunStore {
  return store?.home === home ? store : (store = new RunStore(home));
}

function openAll({ home, ids }: Selection): StoredRun[] {
  return ids.map((id) => storeAt(home).open(id));
}

/** With only the metric that the list shows. */
export function listRuns(home: string): RunSummary[] {
  return storeAt(home)
    .list()
    .map(({ run, ...summary }) => ({
      ...summary,
      run: run && { ...run, metrics: Object.fromEntries(Object.entries(run.metrics).slice(0, 1)) },
    }));
}

export function compareRuns(selection: Selection): Section[] {
  return summaryOf(openAll(selection));
}

export async function writeReport(
  request: Selection & { path: string; depth?: ReportDepth },
): Promise<void> {
  const reports = await import('../reports/writeReport');
  await reports.writeReport(openAll(request), request.path, request.depth);
}
