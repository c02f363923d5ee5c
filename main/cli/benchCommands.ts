import type { Command } from 'commander';
import { withFacts, type TypedFacts } from '@shared/formats/recordings/facts';
import { listChips } from '../chips/catalogue';
import { fullPath } from '../files/home';
import { listSerialPorts } from '../link/serial';
import { addFactOptions } from './declare';
import { globalsOf, positiveSeconds } from './options';
import { alignColumns, printResult } from './output';
import { addRunCommands } from './runCommands';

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
  addRunCommands(program);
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
