// Runs of one test on several dies: which count, the yield, and the spread of each metric.
import type { Metric, Run, Source } from '../contract/run';
import { formatLimits, formatParameter, optionName } from '../contract/runText';
import { extent, sum } from '../math/arrays';
import { isBound, marginOf, standingOf, verdictOf, type Verdict } from './verdict';

const Z_95 = 1.959963984540054;
const FULL_PATH = /^(?:[/\\]|[a-z]:[/\\])/i;

export interface DieResult {
  die: string;
  /** The one that counts. */
  run: Run;
  verdict: Verdict;
  /** Of its earliest run that reached one, before any retest. */
  firstVerdict: Verdict;
  /** The ids of its other runs. */
  others: string[];
}

export interface Spread extends Pick<Metric, 'label' | 'unit' | 'limits' | 'qualifier'> {
  name: string;
  samples: number[];
  /** Dies that gave only a bound, and those that gave nothing. Neither is a sample. */
  bounds: number;
  missing: number;
  outside: number;
  /** The dies were not all judged by the same limits. */
  limitsDiffer: boolean;
  mean: number | null;
  deviation: number | null;
  minimum: number | null;
  maximum: number | null;
  cpk: number | null;
}

export interface Yield {
  passed: number;
  failed: number;
  /** Of the dies that passed or failed. */
  fraction: number;
  /** The same before any retest. */
  firstFraction: number;
  /** 95 % confidence. */
  interval: [number, number];
}

export interface Lot {
  procedure: string;
  title: string;
  chip?: string;
  source: Source;
  /** Its options, by name. Files are left out, since each die has its own. */
  conditions: Record<string, string>;
  dies: DieResult[];
  /** Null where no die passed or failed. */
  yield: Yield | null;
  spreads: Spread[];
}

/** The seed of a virtual board in this process is its die. */
export function dieOf({ die, board, seed }: Run): string | undefined {
  const isSeeded = board?.port === 'virtual' && seed !== undefined;
  return die?.trim() || (isSeeded ? `seed ${seed}` : undefined);
}

export function groupBy<Item>(
  items: Iterable<Item>,
  keyOf: (item: Item) => string,
): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Runs are pooled only where test, chip, source and options agree. A lot has two dies or more. */
export function lotsOf(runs: readonly Run[]): Lot[] {
  const eligible = runs
    .filter((run) => !run.partOf && dieOf(run))
    .sort((a, b) => Date.parse(a.startedAt) - Date.parse(b.startedAt));
  const groups = groupBy(eligible, (run) =>
    JSON.stringify([
      [run.procedure, run.title, run.chip, run.source],
      Object.entries(conditionsOf(run)).sort(),
    ]),
  );
  const byName = new Intl.Collator('en', { numeric: true });
  return [...groups.values()].flatMap((group): Lot[] => {
    const dies = [...groupBy(group, (run) => dieOf(run)!)]
      .map(([die, own]) => resultOf(die, own))
      .sort((a, b) => byName.compare(a.die, b.die));
    if (dies.length < 2) return [];
    const [{ procedure, title, chip, source }] = group;
    const test = { procedure, title, chip, source, conditions: conditionsOf(group[0]) };
    return [{ ...test, dies, yield: yieldOf(dies), spreads: spreadsOf(dies) }];
  });
}

function conditionsOf({ procedure, parameters, board }: Run): Record<string, string> {
  // A plan's conditions are in its file; its options say only how it was started.
  const options = Object.entries(procedure === 'plan' ? {} : parameters)
    .map(([name, value]) => [optionName(name), formatParameter(value)])
    .filter(([, text]) => text !== '' && !FULL_PATH.test(text));
  if (board?.channel) options.push(['virtual channel', board.channel]);
  return Object.fromEntries(options) as Record<string, string>;
}

/** The latest run with a verdict counts, so a bench fault neither clears a die nor condemns it. */
function resultOf(die: string, oldestFirst: Run[]): DieResult {
  const among = (...verdicts: Verdict[]): Run[] =>
    oldestFirst.filter((run) => verdicts.includes(verdictOf(run)));
  const best = [among('pass', 'fail'), among('done', 'unmeasured'), oldestFirst].find(
    (runs) => runs.length > 0,
  )!;
  const run = best.at(-1)!;
  const others = oldestFirst.filter((other) => other !== run).map(({ id }) => id);
  return { die, run, verdict: verdictOf(run), firstVerdict: verdictOf(best[0]), others };
}

function yieldOf(dies: DieResult[]): Yield | null {
  const [passed, failed] = ['pass', 'fail'].map(
    (wanted) => dies.filter(({ verdict }) => verdict === wanted).length,
  );
  const judged = passed + failed;
  if (judged === 0) return null;
  const fraction = passed / judged;
  // Wilson, "Probable inference, the law of succession, and statistical inference", 1927.
  const weight = Z_95 ** 2 / judged;
  const centre = (fraction + weight / 2) / (1 + weight);
  const half = Math.sqrt(weight * fraction * (1 - fraction) + weight ** 2 / 4) / (1 + weight);
  return {
    passed,
    failed,
    fraction,
    firstFraction: dies.filter(({ firstVerdict }) => firstVerdict === 'pass').length / judged,
    interval: [Math.max(0, centre - half), Math.min(1, centre + half)],
  };
}

/** What a run reported before a fault or a cancellation is no sample. */
export function usableMetrics({ run, verdict }: DieResult): Run['metrics'] {
  return verdict === 'error' || verdict === 'cancelled' ? {} : run.metrics;
}

function spreadsOf(dies: DieResult[]): Spread[] {
  const entries = dies.flatMap((die) => Object.entries(usableMetrics(die)));
  return [...groupBy(entries, ([name]) => name)].flatMap(([name, named]) => {
    // A value that was never measured may not know its unit.
    const metrics = named.map(([, metric]) => metric);
    const found = metrics.filter(({ value }) => value !== null);
    const byUnit = groupBy(found.length > 0 ? found : metrics, ({ unit }) => unit);
    return [...byUnit.values()].map((alike) => spreadOf(name, alike, dies.length));
  });
}

function spreadOf(name: string, metrics: Metric[], dieCount: number): Spread {
  const found = metrics.filter(({ value }) => value !== null);
  const plain = found.filter((metric) => !isBound(metric));
  const samples = plain.map(({ value }) => value!);
  const limitsDiffer = metrics.some(
    ({ limits }) =>
      limits?.minimum !== metrics[0].limits?.minimum ||
      limits?.maximum !== metrics[0].limits?.maximum,
  );
  const limits = limitsDiffer || !formatLimits(metrics[0]) ? undefined : metrics[0].limits;
  const [minimum, maximum] = extent(samples) ?? [null, null];
  // Equal samples have no spread, whatever rounding would make of their mean.
  const mean = minimum === maximum ? minimum : sum(samples) / samples.length;
  const deviation =
    mean === null || samples.length < 2
      ? null
      : Math.sqrt(sum(samples.map((value) => (value - mean) ** 2)) / (samples.length - 1));
  return {
    name,
    label: metrics[0].label,
    unit: metrics[0].unit,
    qualifier: plain.find(({ qualifier }) => qualifier)?.qualifier,
    limits,
    limitsDiffer,
    samples,
    mean,
    deviation,
    minimum,
    maximum,
    bounds: found.length - plain.length,
    missing: dieCount - found.length,
    outside: metrics.filter((metric) => standingOf(metric) === 'outside').length,
    // Kane, "Process capability indices", 1986: the distance to the nearer limit, over 3 s.
    cpk: limits && mean !== null && deviation ? marginOf(mean, limits) / (3 * deviation) : null,
  };
}
