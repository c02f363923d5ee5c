import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { cancelledError, ChipbenchError, type ErrorDescription } from '@shared/errors';
import type { JobInput, JobName, JobResult } from './jobs';

export interface JobOptions {
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

export interface JobRunner {
  run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    options?: JobOptions,
  ): Promise<JobResult<Name>>;
}

export interface JobRequest {
  name: JobName;
  input: JobInput<JobName>;
}

export type JobMessage = { progress: number } | { result: unknown } | { error: ErrorDescription };

/** Runs jobs in turn on one thread, which it keeps. Cancelling a job ends the thread. */
export class WorkerRunner implements JobRunner {
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    options: JobOptions = {},
  ): Promise<JobResult<Name>> {
    const result = this.queue.then(() => this.execute({ name, input }, options));
    this.queue = result.catch(() => undefined);
    return result as Promise<JobResult<Name>>;
  }

  private execute(request: JobRequest, { signal, onProgress }: JobOptions): Promise<unknown> {
    signal?.throwIfAborted();
    const worker = (this.worker ??= new Worker(join(__dirname, 'worker.js')));
    return new Promise((resolve, reject) => {
      const release = (): void => {
        signal?.removeEventListener('abort', onAbort);
        worker.off('message', onMessage).off('error', abandon).unref();
      };
      const abandon = (error: Error): void => {
        release();
        this.worker = undefined;
        void worker.terminate();
        reject(error);
      };
      const onAbort = (): void => abandon(cancelledError());
      const onMessage = (message: JobMessage): void => {
        if ('progress' in message) return onProgress?.(message.progress);
        release();
        if ('error' in message) reject(new ChipbenchError(message.error));
        else resolve(message.result);
      };
      signal?.addEventListener('abort', onAbort);
      worker.on('message', onMessage).on('error', abandon).ref();
      worker.postMessage(request);
    });
  }
}
