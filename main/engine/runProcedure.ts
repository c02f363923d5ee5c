import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Figure } from '@shared/contract/figure';
import type { LinkStatistics, Run } from '@shared/contract/run';
import { describeError, inputError, type ErrorKind } from '@shared/errors';
import { isSetting } from '@shared/registers/map';
import { saveModels } from '../files/boardModels';
import { readProfile } from '../files/profiles';
import { hashFile } from '../files/read';
import { Rack } from '../instruments/rack';
import type { ProcedureContext, StepResult } from '../procedures/procedure';
import { RunStore } from '../runs/store';
import { judge } from './judge';
import { prepareRun, type PreparedRun } from './prepareRun';
import { contextFor } from './runContext';
import type { RunEnvironment } from './runEnvironment';
import { settingOf } from './setting';
import { startRun } from './startRun';

/**
 * Runs a procedure and stores its run, however it ends. Only input that is refused before anything
 * was done throws, and leaves no run behind.
 */
export async function runProcedure(
  prepared: PreparedRun,
  environment: RunEnvironment,
): Promise<{ run: Run; errorKind?: ErrorKind }> {
  const { procedure, parameters, profilePath } = prepared;
  const { store, definition, signal } = environment;
  const session = procedure.needsBoard ? environment.session : undefined;
  procedure.checkMap?.(definition.map);
  procedure.check?.(parameters, settingOf(environment));
  const profile = profilePath ? readProfile(profilePath, definition.map) : undefined;
  const rack = new Rack(procedure, [
    ...(session?.instruments ?? []),
    ...(environment.instruments ?? []),
  ]);
  const repeated = await prepared.repeat?.restore(session);
  repeated?.warnings.forEach((message) => environment.onWarning?.(message));
  const linkBefore = session && { ...session.bridge.statistics };
  const before = await session?.snapshot();
  const run = startRun(prepared, { ...environment, session });
  Object.assign(run, { profile: profilePath }, repeated);
  run.registers = before && { before };
  if (rack.records.length > 0) run.instruments = rack.records;
  if (rack.records.some(({ virtual }) => virtual)) run.source = 'simulated';
  store.save(run);

  const figures: Figure[] = [];
  const context: ProcedureContext = {
    ...contextFor(run, figures, environment),
    profile,
    runStep: (...step) => runStep(run, environment, ...step),
  };
  let errorKind: ErrorKind | undefined;
  let failure: unknown;
  let stillOn: string[] = [];
  try {
    // First where it is small, since a procedure may save over the profile that it started from.
    if (profilePath) run.inputs.at(-1)!.sha256 = await hashFile(profilePath, signal);
    if (!procedure.needsBoard) {
      await procedure.run(context, parameters);
    } else {
      if (!session) throw inputError('not-connected', 'No board is connected; connect one first.');
      session.channel?.warnings.forEach(context.warn);
      saveModels(session, definition.map, 'starting', context.output);
      try {
        if (profile)
          await session.applyProfile(profile, `profile ${basename(profilePath!)}`, context.warn);
        await procedure.run(
          { ...context, board: session, instrument: (kind) => rack.get(kind) },
          parameters,
        );
      } finally {
        stillOn = await rack.makeSafe();
      }
    }
    for (const input of run.inputs) input.sha256 ??= await hashFile(input.path, signal);
    run.outcome = judge(run);
    delete run.error;
  } catch (error) {
    failure = error;
    const { kind, code, message } = describeError(signal.aborted ? signal.reason : error);
    errorKind = kind;
    run.outcome = kind === 'cancelled' ? 'cancelled' : 'error';
    run.error = { code, message };
  }
  if (stillOn.length > 0) {
    // Whatever else ended the run, this is what the person at the bench must hear first.
    const earlier = errorKind && errorKind !== 'cancelled' ? [run.error!.message] : [];
    const code = earlier.length > 0 ? run.error!.code : 'output-on';
    run.error = { code, message: [...stillOn, ...earlier].join(' ') };
    [run.outcome, errorKind] = ['error', 'bench'];
  }

  if (session && run.registers && linkBefore) {
    run.registers.after = await session.snapshot().catch(() => undefined);
    run.link = difference(session.bridge.statistics, linkBefore);
  }
  const changedSettings = definition.map.fields.some(
    (field) => isSetting(field) && before?.[field.name] !== run.registers?.after?.[field.name],
  );
  if (errorKind === 'input' && changedSettings) {
    context.warn('Registers had been written by then, and stay so; the run lists them.');
  } else if (errorKind === 'input' && Object.keys(run.metrics).length === 0) {
    store.discard(run);
    throw failure;
  }
  run.endedAt = new Date().toISOString();
  store.save(run, figures);
  return { run, errorKind };
}

async function runStep(
  parent: Run,
  environment: RunEnvironment,
  ...[procedure, typed, options]: Parameters<ProcedureContext['runStep']>
): Promise<StepResult> {
  const { isKept, signal = environment.signal, onProgress, onFigures } = options;
  const store = isKept ? environment.store : new RunStore(parent.folder);
  let figures: readonly Figure[] = [];
  try {
    const { run, errorKind } = await runProcedure(prepareRun(procedure, typed), {
      ...environment,
      store,
      signal,
      onProgress,
      partOf: parent.id,
      onWarning: undefined,
      onAnnouncement: undefined,
      onFigures(soFar) {
        figures = soFar;
        onFigures?.(soFar);
      },
    });
    return { run, figures, error: errorKind && { ...run.error!, kind: errorKind } };
  } catch (error) {
    return { figures, error: describeError(error) };
  } finally {
    if (!isKept) rmSync(join(parent.folder, 'runs'), { recursive: true, force: true });
  }
}

function difference(now: LinkStatistics, before: LinkStatistics): LinkStatistics {
  return {
    roundTrips: now.roundTrips - before.roundTrips,
    retries: now.retries - before.retries,
    damagedFrames: now.damagedFrames - before.damagedFrames,
    receivedBytes: now.receivedBytes - before.receivedBytes,
  };
}
