import { Command } from 'commander';
import { VERSION } from '../version';
import { addGlobalOptions, globalsOf } from './options';
import { addAccessCommands } from './registerAccess';

/** `words` lets a register access start without loading any other command. */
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
  if (isRegisterAccess(program, words)) {
    addAccessCommands(program.command('reg'), () => globalsOf(program));
  } else {
    (await import('./commands')).addCommands(program);
  }
  return program;
}

/** The options of every command may come first. */
function isRegisterAccess({ options }: Command, words: readonly string[]): boolean {
  let at = 0;
  for (; words[at]?.startsWith('--'); at++) {
    if (options.some(({ long, required }) => required && long === words[at])) at++;
  }
  return (
    words[at] === 'reg' && ['read', 'write'].includes(words[at + 1]) && !words.includes('--help')
  );
}
