import { createInterface } from 'node:readline/promises';

/** Enter means yes. */
export async function askOperator(question: string, signal: AbortSignal): Promise<boolean> {
  // Not as a terminal, so that Ctrl-C stays a signal to the whole process.
  const lines = createInterface({ input: process.stdin, output: process.stderr, terminal: false });
  try {
    return !/^\s*n/i.test(await lines.question(`${question} [Y/n] `, { signal }));
  } finally {
    lines.close();
  }
}
