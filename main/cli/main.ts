import { CommanderError } from 'commander';
import { describeError, inputError } from '@shared/errors';
import { EXIT_STATUS, printError } from './output';
import { createProgram } from './program';

async function main(): Promise<void> {
  // A pipe that closes early, as with `| head`, or a terminal that hangs up, is no error.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  const words = process.argv.slice(2);
  try {
    const program = await createProgram(words);
    await program.parseAsync(words, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    const described = describeError(error instanceof CommanderError ? usageError(error) : error);
    printError(described, words.includes('--json'));
    process.exitCode = EXIT_STATUS[described.kind];
  }
}

function usageError({ code, message }: CommanderError): Error {
  if (code === 'commander.help') return inputError('usage', 'No command is named; see --help.');
  const [problem, suggestion] = message.replace(/^error: /, '').split('\n');
  const advice = suggestion ? suggestion.replace(/^\(D(.*)\)$/, 'd$1') : 'see --help.';
  const sentence =
    problem[0].toUpperCase() + problem.slice(1).replace(/\.$/, '').replace('. ', ': ');
  return inputError('usage', `${sentence}; ${advice}`);
}

void main();
