// One run's pages.
import type { Block, Section, Tone } from '@shared/contract/report';
import type { Metric, Run, StoredRun } from '@shared/contract/run';
import { formatLimits, formatMetric, problemsOf, setUpOf } from '@shared/contract/runText';
import { snapshotTable } from '@shared/registers/snapshot';
import { isBound, marginOf, standingOf, verdictOf, type Standing } from '@shared/runs/verdict';
import { count } from '@shared/text/phrases';
import { formatQuantity } from '@shared/text/quantity';
import { figureBlocks, notice, originOf, tableBlocks, testName, VERDICTS } from './blocks';

const STANDINGS: Record<Standing, { word: string; tone: Tone }> = {
  within: { word: 'met', tone: 'good' },
  outside: { word: 'NOT MET', tone: 'bad' },
  unproven: { word: 'not proven', tone: 'open' },
  unmeasured: { word: 'not measured', tone: 'open' },
};

export function runSection({ run, figures, map }: StoredRun): Section {
  const metrics = Object.values(run.metrics);
  const limited = metrics.filter(({ limits }) => limits);
  const { word, tone } = VERDICTS[verdictOf(run)];
  return {
    title: [testName(run), run.die && `die ${run.die}`].filter(Boolean).join(' · '),
    verdict: { word: word.toUpperCase(), tone, text: verdictText(run, limited) },
    ...originOf([run]),
    blocks: [
      ...problemsOf(run).map(notice),
      ...specification(limited),
      ...tableBlocks({
        title: limited.length > 0 ? 'Results without limits' : 'Results',
        columns: ['Metric', 'Value'],
        rows: metrics
          .filter(({ limits }) => !limits)
          .map((metric) => [metric.label, formatMetric(metric)]),
      }),
      ...figures.flatMap(figureBlocks),
      ...tableBlocks({ title: 'Set-up', rows: setUpOf(run) }),
      ...(run.registers ? figureBlocks(snapshotTable(run.registers, map)) : []),
    ],
  };
}

function verdictText(run: Run, limited: Metric[]): string {
  if (run.outcome === 'error' || run.outcome === 'cancelled') {
    return 'The run did not reach its end, so it gives no verdict on the die.';
  }
  if (limited.length === 0) {
    return run.outcome === 'fail' ? 'A check failed.' : 'No limits were set, so nothing is judged.';
  }
  const counts = Object.entries(STANDINGS).flatMap(([standing, { word }]) => {
    const amount = limited.filter((metric) => standingOf(metric) === standing).length;
    return amount > 0 ? `${amount} ${word.toLowerCase()}` : [];
  });
  const isOther = run.outcome === 'fail' && limited.every((each) => standingOf(each) === 'within');
  return `${isOther ? 'A check failed. ' : ''}${count(limited.length, 'limit')}: ${counts.join(', ')}.`;
}

function specification(limited: Metric[]): Block[] {
  const standings = limited.map((metric) => STANDINGS[standingOf(metric)!]);
  return tableBlocks({
    title: 'Specification against result',
    columns: ['Metric', 'Specification', 'Result', 'Margin', 'Limit'],
    rows: limited.map((metric, index) => {
      const { value, limits, unit } = metric;
      const margin = value === null || isBound(metric) ? NaN : marginOf(value, limits!);
      return [
        metric.label,
        formatLimits(metric),
        formatMetric(metric),
        Number.isFinite(margin) ? formatQuantity(margin, unit, 3) : '–',
        standings[index].word,
      ];
    }),
    tones: standings.map(({ tone }) => tone),
  });
}
