// Which runs are meant, the same in the window and the terminal.
import { OUTCOMES, type RunStatus, type RunSummary } from '../contract/run';
import { inputError } from '../errors';
import { quote } from '../text/phrases';

export const STATUSES: readonly RunStatus[] = [
  ...OUTCOMES,
  'unmeasured',
  'running',
  'interrupted',
  'damaged',
];

/** An empty text asks for nothing. */
export interface RunFilter {
  /** Words that must all occur. */
  search?: string;
  /** A whole id in any letter case, in which `*` stands for anything. */
  die?: string;
  chip?: string;
  outcome?: string;
  /** Local days as YYYY-MM-DD, both included. */
  since?: string;
  until?: string;
  /** Also the steps of plans. */
  steps?: boolean;
}

export function filterRuns(runs: readonly RunSummary[], filter: RunFilter): RunSummary[] {
  const [search, die, chip, outcome] = [filter.search, filter.die, filter.chip, filter.outcome].map(
    (text) => text?.trim().toLowerCase(),
  );
  const words = search ? search.split(/\s+/) : [];
  const fromMs = filter.since ? startOfDayMs(filter.since) : -Infinity;
  const toMs = filter.until ? startOfDayMs(filter.until, 1) : Infinity;
  return runs.filter((summary) => {
    const { run, status, partOf } = summary;
    if ((partOf && !filter.steps) || (outcome && status !== outcome)) return false;
    if (chip && run?.chip?.toLowerCase() !== chip) return false;
    if (die && !(run?.die && fits(run.die.trim().toLowerCase(), die))) return false;
    if (filter.since || filter.until) {
      const startedMs = Date.parse(run?.startedAt ?? '');
      if (!(startedMs >= fromMs && startedMs < toMs)) return false;
    }
    const text = words.length > 0 ? searchText(summary) : '';
    return words.every((word) => text.includes(word));
  });
}

function searchText({ id, status, run }: RunSummary): string {
  return [id, status, run?.title, run?.source, run?.chip, run?.die, run?.note, run?.startedAt]
    .join(' ')
    .toLowerCase();
}

function fits(text: string, pattern: string): boolean {
  const [first, ...middle] = pattern.split('*');
  const last = middle.pop();
  if (last === undefined) return text === first;
  let at = text.startsWith(first) ? first.length : Infinity;
  for (const part of middle) {
    const found = text.indexOf(part, at);
    at = found < at ? Infinity : found + part.length;
  }
  return text.length - last.length >= at && text.endsWith(last);
}

function startOfDayMs(typed: string, daysLater = 0): number {
  const [year, month, day] = (/^(\d{4,6})-(\d\d?)-(\d\d?)$/.exec(typed.trim()) ?? [])
    .slice(1)
    .map(Number);
  const date = new Date(year, month - 1, day);
  if (date.getMonth() !== month - 1 || date.getDate() !== day) {
    throw inputError('bad-date', `${quote(typed)} is no date; write it like 2025-03-31.`);
  }
  return date.setDate(day + daysLater);
}
