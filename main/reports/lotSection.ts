// The pages of one test over several dies.
import type { Block, Section } from '@shared/contract/report';
import type { Run } from '@shared/contract/run';
import {
  formatLimits,
  formatMetric,
  formatTime,
  problemsOf,
  setUpOf,
} from '@shared/contract/runText';
import { groupBy, usableMetrics, type Lot, type Spread } from '@shared/runs/lots';
import { standingOf } from '@shared/runs/verdict';
import { count } from '@shared/text/phrases';
import { formatQuantity } from '@shared/text/quantity';
import {
  figureBlocks,
  notice,
  originOf,
  remark,
  tableBlocks,
  tally,
  toneOf,
  VERDICTS,
} from './blocks';
import { histogramOf } from './histogram';

const FEW_SAMPLES = 30;
const MOST_LISTED = 4;
const MOST_VALUE_COLUMNS = 7;
/** These differ in every run. */
const OWN_TO_A_RUN = ['Run', 'Repeats', 'Started', 'Duration', 'Die', 'Link'];

const percent = (fraction: number): string => `${Number((100 * fraction).toFixed(1))} %`;

export function formatYield({ yield: found }: Lot): string {
  return found
    ? `${percent(found.fraction)} (${found.passed} of ${found.passed + found.failed})`
    : 'none';
}

export function lotSection(lot: Lot, title: string): Section {
  const runs = lot.dies.map(({ run }) => run);
  const limited = lot.spreads.filter(({ limits, limitsDiffer }) => limits ?? limitsDiffer);
  const free = lot.spreads.filter((spread) => !limited.includes(spread));
  const featured = limited.length > 0 ? limited : free;
  return {
    title,
    verdict: verdictOfLot(lot),
    ...originOf(runs),
    blocks: [
      ...cautions(lot, limited).map(notice),
      ...statistics('Specification against result', limited, true),
      ...statistics(limited.length > 0 ? 'Results without limits' : 'Results', free, false),
      remark(
        'A die counts once, by its latest run that passed or failed; a later error or cancellation does not replace it. ' +
          'Bounds, missing values and runs that did not end are no samples. The standard deviation is the sample’s' +
          (limited.length > 0
            ? ', and Cpk is the distance from the mean to the nearer limit over three deviations, which presumes a normal distribution.'
            : '.'),
      ),
      ...featured.flatMap((spread) => histogramOf(spread) ?? []).flatMap(figureBlocks),
      ...dieTable(lot),
      ...valueTable(lot, featured),
      ...commonSetUp(runs),
      ...registerSpread(runs),
    ],
  };
}

function verdictOfLot(lot: Lot): Section['verdict'] {
  const verdicts = lot.dies.map(({ verdict }) => verdict);
  const counts = `${lot.dies.length} dies: ${tally(verdicts)}.`;
  const tone = toneOf(verdicts);
  if (!lot.yield) return { word: 'NO YIELD', tone, text: `${counts} None was judged by a limit.` };
  const { fraction, firstFraction, interval, passed, failed } = lot.yield;
  const retested = lot.dies.filter(({ others }) => others.length > 0).length;
  const sentences = [
    counts,
    `${passed} of the ${passed + failed} with a verdict passed; 95 % confidence ${interval.map(percent).join(' to ')}.`,
    retested > 0 &&
      `${count(retested, 'die')} ran more than once; the yield at first attempt was ${percent(firstFraction)}.`,
  ];
  return { word: `YIELD ${percent(fraction)}`, tone, text: sentences.filter(Boolean).join(' ') };
}

function cautions(lot: Lot, limited: Spread[]): string[] {
  const labelsOf = (test: (spread: Spread) => boolean): string =>
    limited
      .filter(test)
      .map(({ label }) => label)
      .join(', ');
  const { passed = 0, failed = 0 } = lot.yield ?? {};
  const open = lot.dies.length - passed - failed;
  const differing = labelsOf(({ limitsDiffer }) => limitsDiffer);
  const censored = labelsOf(({ bounds, cpk }) => bounds > 0 && cpk !== null);
  return [
    lot.yield && open > 0
      ? `The yield leaves out ${count(open, 'die')} without a verdict. Of all ${lot.dies.length} dies, ${percent(passed / lot.dies.length)} passed.`
      : '',
    differing && `The dies were judged by different limits, so there is no Cpk for: ${differing}.`,
    censored &&
      `Some dies gave only a bound, so mean, deviation and Cpk describe the others alone for: ${censored}.`,
    labelsOf(({ cpk, samples }) => cpk !== null && samples.length < FEW_SAMPLES) &&
      `A Cpk from fewer than ${FEW_SAMPLES} samples is a rough estimate.`,
  ].filter(Boolean);
}

function statistics(title: string, spreads: Spread[], hasLimits: boolean): Block[] {
  const ifLimited = (...cells: string[]): string[] => (hasLimits ? cells : []);
  return tableBlocks({
    title,
    columns: [
      'Metric',
      ...ifLimited('Specification'),
      'Samples',
      'Mean',
      'Std dev',
      'Range',
      ...ifLimited('Not met', 'Cpk'),
    ],
    rows: spreads.map((spread) => {
      const { label, unit, qualifier, samples, bounds, missing, cpk } = spread;
      const show = (value: number | null, digits?: number): string =>
        value === null ? '–' : formatQuantity(value, unit, digits);
      const others = [bounds > 0 && count(bounds, 'bound'), missing > 0 && `${missing} missing`];
      return [
        qualifier ? `${label} (${qualifier})` : label,
        ...ifLimited(
          spread.limitsDiffer
            ? 'differs'
            : formatLimits({ ...spread, value: null }).replace(', ', '\n'),
        ),
        [`${samples.length}`, ...others].filter(Boolean).join('\n'),
        show(spread.mean),
        show(spread.deviation, 3),
        spread.minimum === spread.maximum
          ? show(spread.minimum)
          : `${show(spread.minimum)} to\n${show(spread.maximum)}`,
        ...ifLimited(`${spread.outside}`, cpk === null ? '–' : formatQuantity(cpk, '', 3)),
      ];
    }),
    tones: spreads.map(({ outside }) => (outside > 0 ? 'bad' : 'plain')),
  });
}

function dieTable({ dies }: Lot): Block[] {
  return tableBlocks({
    title: 'Dies',
    columns: ['Die', 'Run that counts', 'Remarks', 'Verdict'],
    rows: dies.map(({ die, run, verdict, firstVerdict, others }) => {
      const retest = `Ran ${others.length + 1} times; first verdict: ${VERDICTS[firstVerdict].word}.`;
      const remarks = [
        others.length > 0 && retest,
        verdict !== 'pass' && problemsOf(run)[0],
        run.note,
      ];
      return [die, run.id, remarks.filter(Boolean).join('\n'), VERDICTS[verdict].word];
    }),
    tones: dies.map(({ verdict }) => VERDICTS[verdict].tone),
  });
}

function valueTable({ dies }: Lot, spreads: Spread[]): Block[] {
  if (spreads.length === 0) return [];
  const rows = dies.map((die) => {
    const metrics = usableMetrics(die);
    const cells = spreads.map(({ name }) => {
      const metric = metrics[name];
      if (!metric || metric.value === null) return '–';
      return `${formatMetric(metric)}${standingOf(metric) === 'outside' ? ' ✗' : ''}`;
    });
    return [die.die, ...cells];
  });
  const columns = ['Die', ...spreads.map(({ label }) => label)];
  return tableBlocks({ title: 'Results of each die', columns, rows }, MOST_VALUE_COLUMNS);
}

/** Each value with how many dies had it, the commonest first. */
function summariseValues(values: string[], dieCount: number, separator: string): string {
  const groups = [...groupBy(values, String)].sort((a, b) => b[1].length - a[1].length);
  const listed = groups
    .slice(0, MOST_LISTED)
    .map(([value, { length }]) =>
      length >= dieCount ? value : `${value} (${count(length, 'die')})`,
    );
  const more = groups.length - listed.length;
  return [...listed, ...(more > 0 ? [`and ${more} more`] : [])].join(separator);
}

function commonSetUp(runs: Run[]): Block[] {
  const times = runs.map(({ startedAt }) => formatTime(startedAt)).sort();
  const pairs = runs.flatMap(setUpOf).filter(([name]) => !OWN_TO_A_RUN.includes(name));
  const rows = [...groupBy(pairs, ([name]) => name)].map(([name, group]) => [
    name,
    summariseValues(
      group.map(([, value]) => value),
      runs.length,
      '\n',
    ),
  ]);
  return tableBlocks({
    title: 'Set-up',
    rows: [['Started', `${times[0]} to ${times.at(-1)} UTC`], ...rows],
  });
}

function registerSpread(runs: Run[]): Block[] {
  const snapshots = runs.flatMap(({ registers }) => (registers?.after ? [registers.after] : []));
  if (snapshots.length < 2) return [];
  const names = new Set<string>();
  for (const values of snapshots) for (const name in values) names.add(name);
  const rows = [...names]
    .filter((name) => snapshots.some((values) => values[name] !== snapshots[0][name]))
    .map((name) => [
      name,
      summariseValues(
        snapshots.map((values) => `${values[name] ?? '–'}`),
        snapshots.length,
        ', ',
      ),
    ]);
  const title = 'Registers that differ between dies after the run';
  if (rows.length === 0) return [remark(`${title}: none.`)];
  return tableBlocks({ title, columns: ['Field', 'Values'], rows });
}
