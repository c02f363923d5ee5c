// The entry point of a worker thread.
import { parentPort } from 'node:worker_threads';
import { describeError } from '@shared/errors';
import type { JobMessage, JobRequest } from './runner';
import { runJob } from './jobs';

const PROGRESS_STEP = 0.01;

function post(message: JobMessage): void {
  parentPort?.postMessage(message);
}

parentPort?.on('message', ({ name, input }: JobRequest) => {
  let reported = 0;
  const onProgress = (fraction: number): void => {
    if (fraction - reported >= PROGRESS_STEP) post({ progress: (reported = fraction) });
  };
  runJob(name, input, onProgress).then(
    (result) => post({ result }),
    (error) => post({ error: describeError(error) }),
  );
});
