import { clearLine, createInterface, cursorTo } from 'node:readline';
import type { Progress } from '@shared/contract/procedure';
import { describeError } from '@shared/errors';
import type { Operator } from '../procedures/procedure';

/** Stands in for the progress bar while a person can type marks, which a bar would draw over. */
export class MarkPrompt {
  private isOpen = true;
  private readonly lines = createInterface({
    input: process.stdin,
    output: process.stderr,
    prompt: '',
  });

  constructor(operator: Operator) {
    process.stderr.write('Type a text and Enter to mark an event; Ctrl-C stops.\n');
    // The terminal is in raw mode, so Ctrl-C arrives as a key.
    this.lines.on('SIGINT', () => process.emit('SIGINT', 'SIGINT'));
    this.lines.on('line', (line) => {
      try {
        const timeS = operator.onMark?.(line.trim() || 'mark');
        process.stderr.write(
          timeS === undefined ? 'Not recording.\n' : `Marked at ${timeS.toFixed(3)} s.\n`,
        );
      } catch (error) {
        process.stderr.write(`${describeError(error).message}\n`);
      }
    });
    this.lines.on('close', () => (this.isOpen = false));
  }

  show({ step }: Progress): void {
    if (!this.isOpen || this.lines.getPrompt() === `${step} > `) return;
    this.lines.setPrompt(`${step} > `);
    this.lines.prompt(true);
  }

  clear(): void {
    clearLine(process.stderr, 0);
    cursorTo(process.stderr, 0);
  }

  close(): void {
    this.clear();
    this.lines.close();
  }
}
