import { SingleBar } from 'cli-progress';
import type { Progress } from '@shared/contract/procedure';

const STEPS = 1000;

/** On standard error, and only where that is a terminal. */
export class ProgressBar {
  private bar: SingleBar | undefined;

  show({ step, fraction }: Progress): void {
    if (!process.stderr.isTTY) return;
    if (!this.bar) {
      const format = fraction === undefined ? '{step}' : '{bar} {percentage} % {step}';
      this.bar = new SingleBar({ format, clearOnComplete: true, linewrap: true });
      this.bar.start(STEPS, 0, { step });
    }
    this.bar.update(Math.round(STEPS * (fraction ?? 1)), { step });
  }

  clear(): void {
    this.bar?.stop();
    this.bar = undefined;
  }

  close(): void {
    this.clear();
  }
}
