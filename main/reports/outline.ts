// What a report says and in which order. HTML, PDF and the window only differ in how they set it.
import type { Block, ReportDepth, Section } from '@shared/contract/report';
import type { Run, StoredRun } from '@shared/contract/run';
import { formatTime } from '@shared/contract/runText';
import {
  metricsSideBySide,
  MOST_COMPARED,
  overlayFigures,
  registerDifferences,
  tagsOf,
} from '@shared/runs/compare';
import { dieOf, lotsOf, type Lot } from '@shared/runs/lots';
import { verdictOf } from '@shared/runs/verdict';
import { describeError, inputError } from '@shared/errors';
import { count } from '@shared/text/phrases';
import {
  figureBlocks,
  notice,
  originOf,
  remark,
  tableBlocks,
  tally,
  testName,
  toneOf,
  VERDICTS,
} from './blocks';
import { formatYield, lotSection } from './lotSection';
import { runSection } from './runSection';

const MOST_DETAILED = 200;

export interface Outline {
  title: string;
  date: Date;
  sections: Section[];
}

export function outlineOf(stored: readonly StoredRun[], depth: ReportDepth): Outline {
  const [{ id, startedAt }] = stored.map(({ run }) => run);
  const isSingle = stored.length === 1;
  const shown = detailed(stored, depth);
  if (shown.length > MOST_DETAILED) {
    throw inputError(
      'too-large',
      `${count(shown.length, 'run')} would each get their own pages, and ${MOST_DETAILED} is the limit; choose fewer, or ask for --summary.`,
    );
  }
  return {
    title: `chipbench report: ${isSingle ? id : count(stored.length, 'run')}`,
    date: new Date(startedAt),
    sections: isSingle
      ? [runSection(stored[0])]
      : [
          ...summaryOf(stored),
          ...shown.map((each) => sectionAmong(each, stored.length - shown.length)),
        ],
  };
}

/** Among several runs, one whose figures or map are damaged gives what it still has. */
function salvage(stored: StoredRun): StoredRun & { damage: Block[] } {
  try {
    return { ...stored, damage: [] };
  } catch (error) {
    const text = `The figures of ${stored.run.id} are left out: ${describeError(error).message}`;
    return { run: stored.run, paths: stored.paths, figures: [], damage: [notice(text)] };
  }
}

function sectionAmong(stored: StoredRun, omitted: number): Section {
  const whole = salvage(stored);
  const section = runSection(whole);
  const text = `This run is shown in full; ${count(omitted, 'other')} can be seen in the tables above.`;
  return {
    ...section,
    blocks: [...(omitted > 0 ? [remark(text)] : []), ...whole.damage, ...section.blocks],
  };
}

/** Of many runs, a lot is shown by one die: its first that failed, or else its first that ended. */
function detailed(stored: readonly StoredRun[], depth: ReportDepth): readonly StoredRun[] {
  if (depth === 'summary') return [];
  if (depth === 'full' || stored.length <= MOST_COMPARED) return stored;
  const runs = stored.map(({ run }) => run);
  const lots = lotsOf(runs);
  const examples = lots.map(
    ({ dies }) =>
      (
        dies.find(({ verdict }) => verdict === 'fail') ??
        dies.find(({ run }) => !run.error) ??
        dies[0]
      ).run,
  );
  const shown = new Set([...examples, ...outsideLots(runs, lots)]);
  return stored.filter(({ run }) => shown.has(run));
}

function outsideLots(runs: Run[], lots: Lot[]): Run[] {
  const ids = new Set(
    lots.flatMap(({ dies }) => dies.flatMap(({ run, others }) => [run.id, ...others])),
  );
  return runs.filter(({ id }) => !ids.has(id));
}

/** An overview, then a section for each lot. Many runs that are all one lot need no overview. */
export function summaryOf(stored: readonly StoredRun[]): Section[] {
  const runs = stored.map(({ run }) => run);
  const lots = lotsOf(runs);
  const sections = lots.map((lot) => lotSection(lot, titleOf(lot, lots)));
  const loose = outsideLots(runs, lots);
  const isFew = runs.length <= MOST_COMPARED;
  if (!isFew && lots.length === 1 && loose.length === 0) return sections;

  const verdicts = runs.map(verdictOf);
  const blocks: Block[] = [
    ...(lots.length > 0 && loose.length > 0
      ? [
          notice(
            `No lot holds ${count(loose.length, 'run')}: a step of a plan, a run without a die, or the only die of its test, source and options.`,
          ),
        ]
      : []),
    ...tableBlocks({
      title: 'Lots',
      columns: ['Test', 'Dies', 'Yield'],
      rows: lots.map((lot, index) => [
        sections[index].title,
        tally(lot.dies.map(({ verdict }) => verdict)),
        formatYield(lot),
      ]),
      tones: sections.map(({ verdict }) => verdict.tone),
    }),
    ...(isFew
      ? comparison(stored)
      : runTable(
          'Runs in no lot',
          loose,
          loose.map((run) => dieOf(run) ?? '–'),
        )),
    ...(isFew
      ? []
      : [remark(`Plots are overlaid and registers compared for up to ${MOST_COMPARED} runs.`)]),
  ];
  const verdict = {
    word: count(runs.length, 'run').toUpperCase(),
    text: `${tally(verdicts)}.`,
    tone: toneOf(verdicts),
  };
  return [{ title: 'Summary', verdict, ...originOf(runs), blocks }, ...sections];
}

/** With the options that tell it from other lots of the same test. */
function titleOf(lot: Lot, lots: Lot[]): string {
  const alike = lots.filter(({ title, chip }) => title === lot.title && chip === lot.chip);
  const own = Object.entries(lot.conditions)
    .filter(([name, value]) => alike.some(({ conditions }) => conditions[name] !== value))
    .map((pair) => pair.join(' '));
  return [testName(lot), count(lot.dies.length, `${lot.source} die`), ...own].join(' · ');
}

function runTable(title: string, runs: Run[], names: string[]): Block[] {
  return tableBlocks({
    title,
    columns: ['Die', 'Test', 'Source', 'Started (UTC)', 'Verdict'],
    rows: runs.map((run, index) => [
      names[index],
      testName(run),
      run.source,
      formatTime(run.startedAt),
      VERDICTS[verdictOf(run)].word,
    ]),
    tones: runs.map((run) => VERDICTS[verdictOf(run)].tone),
  });
}

function comparison(stored: readonly StoredRun[]): Block[] {
  const runs = stored.map(({ run }) => run);
  const salvaged = stored.map(salvage);
  const overlays = overlayFigures(salvaged);
  const differences = (['before', 'after'] as const).flatMap(
    (moment) => registerDifferences(runs, moment) ?? [],
  );
  return [
    ...salvaged.flatMap(({ damage }) => damage),
    ...runTable('Runs', runs, tagsOf(runs)),
    ...[metricsSideBySide(runs), ...overlays].flatMap(figureBlocks),
    ...(overlays.length === 0 ? [remark('These runs share no line plot to overlay.')] : []),
    ...differences.flatMap(figureBlocks),
  ];
}
