// Parts that every section of a report is made of.
import type { Figure } from '@shared/contract/figure';
import type { Block, Section, TableBlock, Tone } from '@shared/contract/report';
import { SOURCES, type Run } from '@shared/contract/run';
import { SOURCE_NOTES } from '@shared/contract/runText';
import { formatCell } from '@shared/figures/table';
import { indices } from '@shared/math/arrays';
import type { Verdict } from '@shared/runs/verdict';
import { count } from '@shared/text/phrases';

/** What an upright page holds. */
const MOST_COLUMNS = 10;
/** Digits past these are the noise of arithmetic. */
const CELL_DIGITS = 10;

export const VERDICTS: Record<Verdict, { word: string; tone: Tone }> = {
  pass: { word: 'pass', tone: 'good' },
  fail: { word: 'fail', tone: 'bad' },
  unmeasured: { word: 'incomplete', tone: 'open' },
  done: { word: 'done', tone: 'plain' },
  error: { word: 'error', tone: 'open' },
  cancelled: { word: 'cancelled', tone: 'open' },
};

export const SIMULATED_MARKS: Record<Section['simulated'], string> = {
  all: 'SIMULATED DATA',
  some: 'CONTAINS SIMULATED DATA',
  none: '',
};

/** A wide table becomes several, each with the first column. An empty one is left out. */
export function tableBlocks(table: Omit<TableBlock, 'kind'>, most = MOST_COLUMNS): Block[] {
  if (table.rows.length === 0) return [];
  const width = table.rows.reduce(
    (widest, row) => Math.max(widest, row.length),
    table.columns?.length ?? 0,
  );
  const parts = Math.max(1, Math.ceil((width - 1) / (most - 1)));
  const step = Math.ceil((width - 1) / parts);
  return indices(parts).map((part) => {
    const kept = [0, ...indices(width).slice(1 + part * step, 1 + (part + 1) * step)];
    const cut = (row: string[]): string[] => kept.map((column) => row[column] ?? '');
    return {
      ...table,
      kind: 'table',
      title: parts > 1 ? `${table.title} (${part + 1} of ${parts})` : table.title,
      columns: table.columns?.length ? cut(table.columns) : undefined,
      rows: table.rows.map(cut),
    };
  });
}

export function figureBlocks(figure: Figure): Block[] {
  if (figure.kind !== 'table') return [{ kind: 'plot', title: figure.title, figure }];
  if (figure.rows.length === 0) return [remark(`${figure.title}: none.`)];
  const rows = figure.rows.map((row) =>
    row.map((cell) =>
      formatCell(
        typeof cell === 'number' && !Number.isInteger(cell)
          ? Number(cell.toPrecision(CELL_DIGITS))
          : cell,
      ),
    ),
  );
  return tableBlocks({ title: figure.title, columns: figure.columns, rows });
}

/** A plan's title often names its chip already. */
export function testName({ title, chip }: Pick<Run, 'title' | 'chip'>): string {
  return chip && !title.split(/\s+/).includes(chip) ? `${title} · ${chip}` : title;
}

export function remark(text: string): Block {
  return { kind: 'remark', text };
}

export function notice(text: string): Block {
  return { kind: 'notice', text };
}

export function originOf(runs: readonly Run[]): Pick<Section, 'origin' | 'simulated'> {
  const sources = SOURCES.filter((source) => runs.some((run) => run.source === source));
  const isSimulated = sources.includes('simulated');
  if (sources.length === 1) {
    return { origin: `${SOURCE_NOTES[sources[0]]}.`, simulated: isSimulated ? 'all' : 'none' };
  }
  const counts = sources.map((source) =>
    count(runs.filter((run) => run.source === source).length, `${source} run`),
  );
  return {
    origin: `Mixed sources: ${counts.join(', ')}. They are never pooled.`,
    simulated: isSimulated ? 'some' : 'none',
  };
}

/** `3 pass, 1 fail` */
export function tally(verdicts: readonly Verdict[]): string {
  return Object.entries(VERDICTS)
    .map(([name, { word }]) => [verdicts.filter((verdict) => verdict === name).length, word])
    .filter(([amount]) => amount !== 0)
    .map((pair) => pair.join(' '))
    .join(', ');
}

/** The worst of them. */
export function toneOf(verdicts: readonly Verdict[]): Tone {
  const tones = new Set(verdicts.map((verdict) => VERDICTS[verdict].tone));
  return (['bad', 'open', 'good'] as const).find((tone) => tones.has(tone)) ?? 'plain';
}
