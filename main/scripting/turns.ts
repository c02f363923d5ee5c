import { inputError } from '@shared/errors';

/** Carries out a script's calls to one device in order, even where it awaits none of them. */
export class Turns {
  private queue: Promise<unknown> = Promise.resolve();
  private closing: Promise<void> | undefined;

  constructor(private readonly device: string) {}

  take<Result>(action: () => Promise<Result>): Promise<Result> {
    if (this.closing) {
      return Promise.reject(inputError('closed', `${this.device} was closed; open it again.`));
    }
    const result = this.queue.then(action);
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** The last turn. Closing again does nothing more. */
  close(action: () => Promise<void>): Promise<void> {
    return (this.closing ??= this.take(action));
  }
}
