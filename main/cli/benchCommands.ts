import type { Command } from 'commander';
import { formatMetric } from '@shared/contract/runText';
import { withFacts, type TypedFacts } from '@shared/formats/recordings/facts';
import { count } from '@shared/text/phrases';
import { listChips } from '../chips/catalogue';
import { fullPath, homeFolder } from '../files/home';
import { listSerialPorts } from '../link/serial';
import { addFactOptions } from './declare';
import { globalsOf, positiveSeconds } from './options';
import { alignColumns, printResult } from './output';

export function addBenchCommands(program: Command): void {
  const json = (): boolean | undefined => globalsOf(program).json;
  program
    .command('ports')
    .description('List serial ports.')
    .action(async () => {
      const virtual = { path: 'virtual', description: 'A simulated board in this process' };
      const ports = [...(await listSerialPorts()), virtual];
      printResult(json(), ports, () =>
        alignColumns(ports.map((port) => [port.path, port.description])),
      );
    });
  program
    .command('chips')
    .description('List the built-in chips.')
    .action(() => {
      const chips = listChips();
      printResult(json(), chips, () => alignColumns(chips.map((chip) => [chip.name, chip.title])));
    });
  program
    .command('runs')
    .description('List stored runs, newest first.')
    .action(() => listRuns(json()));
  program
    .command('report')
    .description('Write a report of one or more runs.')
    .argument('<run...>', 'An id, a folder, or "latest".')
    .requiredOption('--out <file>', 'PDF, HTML, CSV or JSON, by its extension.', fullPath)
    .action((names: string[], { out }: { out: string }) => report(json(), names, out));
  const inspect = program
    .command('inspect')
    .description(
      'Show what is read from a recording, a Touchstone file, a waveform, an eye scan, a register map or a profile.',
    )
    .argument('<file>', 'Its kind is told from its contents.', fullPath)
    .action(async (path: string, facts: TypedFacts) =>
      (await import('./inspect')).inspect(withFacts(path, facts), globalsOf(program)),
    );
  addFactOptions(inspect);
  program
    .command('scpi')
    .description('Send SCPI commands to an instrument, and read its error queue after each.')
    .argument('<address>', 'As for --instrument, or virtual:analyser or virtual:generator.')
    .argument('[command...]', 'Without any, lines are read from standard input.')
    .option(
      '--timeout <time>',
      'How long a reply may take; 5s unless given.',
      positiveSeconds('--timeout', 86_400),
    )
    .action(async (address: string, commands: string[], { timeout }: { timeout?: number }) =>
      (await import('./scpiCommand')).runConsole(
        address,
        commands,
        timeout && 1000 * timeout,
        globalsOf(program),
      ),
    );
}

async function listRuns(json: boolean | undefined): Promise<void> {
  const { RunStore } = await import('../runs/store');
  const runs = new RunStore(homeFolder()).list();
  const rows = runs.map(({ id, status, run, problem }) => {
    const headline = Object.values(run?.metrics ?? {}).at(0);
    const result = headline ? `${headline.label} ${formatMetric(headline)}` : '';
    return [id, status, run?.source ?? '', run?.die ?? '', problem ?? result];
  });
  const flattened = runs.map(({ run, ...summary }) => ({ ...summary, ...run }));
  printResult(json, flattened, () =>
    rows.length
      ? alignColumns([['Run', 'Status', 'Source', 'Die', 'Result'], ...rows])
      : ['No runs yet.'],
  );
}

async function report(json: boolean | undefined, names: string[], path: string): Promise<void> {
  const [{ RunStore }, { writeReport }] = await Promise.all([
    import('../runs/store'),
    import('../reports/writeReport'),
  ]);
  const store = new RunStore(homeFolder());
  const runs = names.map((name) => store.load(name));
  await writeReport(runs, path);
  printResult(json, { file: path, runs: runs.map(({ run }) => run.id) }, () => [
    `Wrote ${path} from ${count(runs.length, 'run')}.`,
  ]);
}
