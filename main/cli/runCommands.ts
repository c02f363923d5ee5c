// Stored runs: listing, repeating and reporting.
import { Option, type Command } from 'commander';
import type { RunSummary } from '@shared/contract/run';
import { formatMetric } from '@shared/contract/runText';
import { inputError } from '@shared/errors';
import { filterRuns, STATUSES, type RunFilter } from '@shared/runs/filter';
import { count, quote } from '@shared/text/phrases';
import { isBuiltInChip, loadChip } from '../chips/catalogue';
import { fullPath, homeFolder } from '../files/home';
import type { RunStore } from '../runs/store';
import { globalsOf, wholeNumber, type GlobalOptions } from './options';
import { alignColumns, printResult, printWarning } from './output';
import { executePrepared } from './procedureCommands';

type Choice = GlobalOptions & RunFilter & { last?: number };
type ReportOptions = Choice & { out: string; summary?: boolean; full?: boolean };

export function addRunCommands(program: Command): void {
  const runs = program
    .command('runs')
    .description('List stored runs, newest first. --die (* stands for anything) and --chip filter.')
    .action(() => listRuns(runs.optsWithGlobals()));
  const report: Command = program
    .command('report')
    .description('Write a report of the runs that are named, or of those that the filters find.')
    .argument('[run...]', 'An id, a folder, or "latest".')
    .requiredOption('--out <file>', 'PDF, HTML, CSV or JSON, by its extension.', fullPath)
    .option('--summary', "Leave out each run's own pages. As CSV, the statistics of each lot.")
    .addOption(
      new Option('--full', "Give every run's own pages, however many.").conflicts('summary'),
    )
    .action((names: string[]) => writeReportOf(names, report.optsWithGlobals()));
  [runs, report].forEach(addFilterOptions);
  program
    .command('repeat')
    .description('Run a stored run again, with its options, seed and starting registers.')
    .argument('<run>', 'An id, a folder, or "latest".')
    .action((name: string) => repeat(name, globalsOf(program)));
}

function addFilterOptions(command: Command): void {
  command
    .option('--search <words>', 'Only runs with all of these in their id, title, die or note.')
    .addOption(new Option('--outcome <name>', 'Only runs that ended so.').choices(STATUSES))
    .option('--since <day>', 'Only runs of this local day or later, as YYYY-MM-DD.')
    .option('--until <day>', 'Only runs of this day or earlier.')
    .option('--steps', 'Also the runs that are steps of a plan.')
    .option('--last <number>', 'Only the newest so many.', wholeNumber('--last', [1, 1e9]));
}

async function openStore(): Promise<RunStore> {
  const { RunStore } = await import('../runs/store');
  return new RunStore(homeFolder());
}

function choose(all: RunSummary[], { chip, last, ...filter }: Choice): RunSummary[] {
  const isMapFile = chip && !isBuiltInChip(chip) && /[/\\]|\.(?:ya?ml|json)$/i.test(chip);
  const chipName = isMapFile ? loadChip(chip).map.chip : chip;
  return filterRuns(all, { ...filter, chip: chipName }).slice(0, last);
}

async function listRuns(options: Choice): Promise<void> {
  const all = (await openStore()).list();
  const runs = choose(all, options);
  const rowOf = ({ id, status, run, problem }: RunSummary): string[] => {
    const headline = Object.values(run?.metrics ?? {}).at(0);
    const result = headline ? `${headline.label} ${formatMetric(headline)}` : '';
    return [id, status, run?.source ?? '', run?.chip ?? '', run?.die ?? '', problem ?? result];
  };
  const flattened = runs.map(({ run, ...summary }) => ({ ...summary, ...run }));
  printResult(options.json, flattened, () =>
    runs.length > 0
      ? alignColumns([['Run', 'Status', 'Source', 'Chip', 'Die', 'Result'], ...runs.map(rowOf)])
      : [all.length > 0 ? `No run matches, of ${count(all.length, 'run')}.` : 'No runs yet.'],
  );
}

async function writeReportOf(names: string[], options: ReportOptions): Promise<void> {
  const { search, outcome, since, until, last, die, chip, out, json } = options;
  const store = await openStore();
  if (names.length > 0 && (search || outcome || since || until || last)) {
    throw inputError('usage', 'Runs are both named and filtered; do one or the other.');
  }
  if (names.length === 0 && !(search || outcome || since || until || last || die || chip)) {
    throw inputError('usage', 'No run is named; name one, or give a filter such as --die "W3-*".');
  }
  const runs = (names.length > 0 ? names : findReadable(store, options)).map((name) =>
    store.open(name),
  );
  const { writeReport } = await import('../reports/writeReport');
  await writeReport(runs, out, options.full ? 'full' : options.summary ? 'summary' : 'usual');
  const ids = [...new Set(runs.map(({ run }) => run.id))];
  printResult(json, { file: out, runs: ids }, () => [
    `Wrote ${out} from ${count(ids.length, 'run')}.`,
  ]);
}

/** Oldest first. Nobody can tell whether a damaged run was meant, so it is always mentioned. */
function findReadable(store: RunStore, options: Choice): string[] {
  const all = store.list();
  for (const { id, problem } of all) if (problem) printWarning(`${id} is left out: ${problem}`);
  const found = choose(
    all.filter(({ run }) => run),
    options,
  );
  if (found.length > 0) return found.map(({ id }) => id).reverse();
  throw inputError('unknown-run', 'No run matches; "chipbench runs" lists them.');
}

async function repeat(name: string, options: GlobalOptions): Promise<void> {
  if (options.profile) {
    throw inputError('usage', 'A repeat takes its registers from the run; leave out --profile.');
  }
  const [{ prepareRepeat }, store] = await Promise.all([import('../engine/repeat'), openStore()]);
  const { original, prepared, needsBoard, virtualBoard } = await prepareRepeat(store, name);
  const port = options.port ?? virtualBoard?.port;
  if (needsBoard && !port) {
    throw inputError(
      'no-port',
      `The run was made on ${original.board?.port}; name that port, or another, with --port.`,
    );
  }
  const seed = options.seed ?? original.seed;
  const isSameBench = !needsBoard || (port === original.board?.port && seed === original.seed);
  const die = options.die ?? (isSameBench ? original.die : undefined);
  if (needsBoard && !virtualBoard && die && !options.die) {
    printWarning(`It is stored as die ${quote(die)}; give --die when another is on the board.`);
  }
  await executePrepared(prepared, {
    ...(port === virtualBoard?.port && virtualBoard),
    chip: store.mapPath(original.folder),
    ...options,
    port,
    seed,
    die,
    note: options.note ?? original.note,
  });
}
