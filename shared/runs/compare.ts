// A few runs side by side: their plots over each other, and the registers in which they differ.
import type { LineFigure, TableFigure } from '../contract/figure';
import type { Run, StoredRun } from '../contract/run';
import { formatMetric } from '../contract/runText';
import { SERIES_COLOURS } from '../figures/colours';
import { shortenTo } from '../figures/axes';
import { dieOf, groupBy } from './lots';

/** As many as there are colours to tell them by. */
export const MOST_COMPARED = SERIES_COLOURS.length;

/** A letter for each run, with its die, and a mark where simulated runs stand beside others. */
export function tagsOf(runs: readonly Run[]): string[] {
  const isMixed = runs.some(({ source }) => source !== 'simulated');
  return runs.map((run, index) => {
    const die = dieOf(run);
    const mark = isMixed && run.source === 'simulated' ? ' (simulated)' : '';
    return `${String.fromCharCode(65 + index)}${die ? `: ${shortenTo(die, 20)}` : ''}${mark}`;
  });
}

export function metricsSideBySide(runs: readonly Run[]): TableFigure {
  const labels = new Map(
    runs.flatMap(({ metrics }) =>
      Object.entries(metrics).map(([name, { label }]) => [name, label]),
    ),
  );
  return {
    kind: 'table',
    title: 'Results side by side',
    columns: ['Metric', ...tagsOf(runs)],
    rows: [...labels].map(([name, label]) => [
      label,
      ...runs.map(({ metrics }) => (metrics[name] ? formatMetric(metrics[name]) : null)),
    ]),
  };
}

/** Line plots with the same title and axes, where two runs or more have one. A run is a colour. */
export function overlayFigures(runs: readonly StoredRun[]): LineFigure[] {
  const tags = tagsOf(runs.map(({ run }) => run));
  const plots = runs.flatMap(({ figures }, colour) =>
    figures.flatMap((figure) => (figure.kind === 'line' ? [{ figure, colour }] : [])),
  );
  const groups = groupBy(plots, ({ figure: { title, x, y } }) =>
    JSON.stringify([title, ...[x, y].map((axis) => ({ ...axis, range: undefined }))]),
  );
  return [...groups.values()]
    .filter((group) => group.length > 1)
    .map((group) => {
      const figures = group.map(({ figure }) => figure);
      const [x, y] = (['x', 'y'] as const).map((side) => {
        const ranges = figures.map((figure) => figure[side].range);
        const ends = ranges.flatMap((range) => range ?? []);
        const range: [number, number] = [Math.min(...ends), Math.max(...ends)];
        return { ...figures[0][side], range: ranges.every(Boolean) ? range : undefined };
      });
      const series = group.flatMap(({ figure, colour }) =>
        figure.series.map((one) => ({
          ...one,
          colour,
          label:
            figure.series.length === 1
              ? tags[colour]
              : one.label && `${tags[colour]} · ${one.label}`,
        })),
      );
      // A guide or a span that not all runs share is one run's result, and would pass for all.
      const shared = <Item>(lists: (Item[] | undefined)[]): Item[] | undefined =>
        lists[0]?.filter((item) =>
          lists.every((list) =>
            list?.some((other) => JSON.stringify(other) === JSON.stringify(item)),
          ),
        );
      const guides = shared(figures.map((figure) => figure.guides));
      const spans = shared(figures.map((figure) => figure.spans));
      return { kind: 'line', title: figures[0].title, x, y, series, guides, spans };
    });
}

/** The fields that differ between the runs that have registers, with null where one lacks a field. */
export function registerDifferences(
  runs: readonly Run[],
  moment: 'before' | 'after',
): TableFigure | undefined {
  const sides = runs.flatMap(({ registers }, index) =>
    registers?.[moment] ? [{ values: registers[moment], index }] : [],
  );
  if (sides.length < 2) return undefined;
  const tags = tagsOf(runs);
  const names = new Set(sides.flatMap(({ values }) => Object.keys(values)));
  return {
    kind: 'table',
    title: `Registers that differ ${moment} the runs`,
    columns: ['Field', ...sides.map(({ index }) => tags[index])],
    rows: [...names]
      .map((name) => [name, ...sides.map(({ values }) => values[name] ?? null)])
      .filter(([, first, ...others]) => others.some((code) => code !== first)),
  };
}
