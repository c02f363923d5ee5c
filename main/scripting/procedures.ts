import { z } from 'zod';
import { cancelledError, ChipbenchError, inputError } from '@shared/errors';
import { DEFAULT_CHIP, loadChip } from '../chips/catalogue';
import type { Session } from '../engine/connection/session';
import { prepareRun, type PreparedRun } from '../engine/prepareRun';
import type { RunEnvironment } from '../engine/runEnvironment';
import { runProcedure } from '../engine/runProcedure';
import { fullPath, homeFolder } from '../files/home';
import { WorkerRunner } from '../jobs/runner';
import type { Operator } from '../procedures/procedure';
import { describeProcedure, procedureNamed, PROCEDURES } from '../procedures/registry';
import { RunStore } from '../runs/store';
import { callback, checked, promised, seedSchema } from './arguments';
import type * as Api from './chipbench';
import { instrumentSchema } from './instrument';

const optionsSchema = z
  .strictObject({
    die: z.string(),
    operator: z.string(),
    note: z.string(),
    profile: z.string().transform(fullPath),
    signal: z.instanceof(AbortSignal),
    finish: z.instanceof(AbortSignal),
    onProgress: callback<(progress: Api.Progress) => void>(),
    onPrompt: callback<NonNullable<Api.RunOptions['onPrompt']>>(),
    onWarning: callback<(message: string) => void>(),
  })
  .partial();
const boardOptionsSchema = optionsSchema.extend({
  instruments: z.array(instrumentSchema).optional(),
});
const fileOptionsSchema = optionsSchema.extend({
  chip: z.string().optional(),
  seed: seedSchema.optional(),
});

/** Runs at the same time each have a thread, since cancelling one ends it. */
const idleRunners: WorkerRunner[] = [];

export const listProcedures: typeof Api.listProcedures = () => PROCEDURES.map(describeProcedure);

export const run: typeof Api.run = async (name, parameters, given = {}) => {
  const options = checked('options', fileOptionsSchema, given);
  const prepared = prepare(name, parameters, options.profile);
  const { needsBoard, defaultChip } = prepared.procedure;
  if (needsBoard) {
    throw inputError('not-connected', `${name} needs a board; connect() one, and use its run().`);
  }
  const definition = loadChip(options.chip ?? defaultChip ?? DEFAULT_CHIP);
  return execute(prepared, options, { definition, seed: options.seed });
};

export function runOnBoard(
  session: Session,
  closing: AbortSignal,
  name: string,
  parameters: Api.ProcedureParameters,
  given: Api.BoardRunOptions = {},
): Promise<Api.Run> {
  const options = checked('options', boardOptionsSchema, given);
  const { definition, seed } = session;
  const bench = { definition, session, seed, instruments: options.instruments };
  return execute(prepare(name, parameters, options.profile), options, bench, closing);
}

function prepare(name: string, parameters: unknown, profile: string | undefined): PreparedRun {
  return prepareRun(
    procedureNamed(checked('procedure', z.string(), name)),
    checked('parameters', z.record(z.string(), z.unknown()), parameters ?? {}),
    profile,
  );
}

async function execute(
  prepared: PreparedRun,
  options: z.output<typeof optionsSchema>,
  bench: Pick<RunEnvironment, 'definition' | 'session' | 'seed' | 'instruments'>,
  closing?: AbortSignal,
): Promise<Api.Run> {
  const controller = new AbortController();
  const cancel = (): void => controller.abort(cancelledError());
  const operator: Operator = { finished: false };
  const stopListening = [
    whenAborted(options.signal, cancel),
    whenAborted(closing, cancel),
    whenAborted(options.finish, () => (operator.finished = true)),
  ];
  // A script's own exception cancels the run in good order, and is then thrown as it is.
  const thrown: unknown[] = [];
  const fail = (error: unknown): void => {
    thrown.push(error);
    cancel();
  };
  const guarded =
    <Value>(listener?: (value: Value) => void) =>
    (value: Value): void => {
      try {
        listener?.(value);
      } catch (error) {
        fail(error);
      }
    };
  const { onPrompt } = options;
  if (onPrompt) {
    operator.ask = (question, signal) =>
      new Promise((resolve, reject) => {
        const stop = whenAborted(signal, () => reject(cancelledError()));
        void promised(() => onPrompt(question, signal))
          .then(
            (answer) => resolve(answer === true),
            (error) => {
              fail(error);
              reject(cancelledError());
            },
          )
          .finally(stop);
      });
  }
  const jobs = idleRunners.pop() ?? new WorkerRunner();
  try {
    controller.signal.throwIfAborted();
    const { run, errorKind } = await runProcedure(prepared, {
      ...bench,
      store: new RunStore(homeFolder()),
      jobs,
      labels: options,
      signal: controller.signal,
      operator,
      onProgress: guarded(options.onProgress),
      onWarning: guarded(options.onWarning),
    });
    if (thrown.length > 0) throw thrown[0];
    if (!errorKind) return run;
    throw Object.assign(new ChipbenchError({ kind: errorKind, ...run.error! }), { run });
  } finally {
    idleRunners.push(jobs);
    for (const stop of stopListening) stop();
  }
}

/** Returns how to stop listening. */
function whenAborted(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (signal?.aborted) listener();
  signal?.addEventListener('abort', listener);
  return () => signal?.removeEventListener('abort', listener);
}
