import { Command } from 'commander';
import { VERSION } from '../version';
import { addBenchCommands } from './benchCommands';
import { addLinkCommands } from './linkCommands';
import { addGlobalOptions } from './options';
import { addRegisterCommands } from './registerCommands';
import { addServeCommands } from './serveCommands';

/** `words` lets a register access start without loading every procedure. */
export async function createProgram(words: readonly string[] = []): Promise<Command> {
  const program = new Command('chipbench')
    .description('Connect, program, measure and report on a chip under test.')
    .version(VERSION, '--version', 'Print the version.')
    .helpOption('-h, --help', 'Show this help.')
    .helpCommand(false)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: () => undefined })
    .exitOverride();
  addGlobalOptions(program);
  addBenchCommands(program);
  addRegisterCommands(program);
  addLinkCommands(program);
  addServeCommands(program);
  const isRegisterAccess = words[0] === 'reg' && ['read', 'write'].includes(words[1]);
  if (!isRegisterAccess) (await import('./procedureCommands')).addProcedureCommands(program);
  return program;
}
