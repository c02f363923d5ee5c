import { rmSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { basename, isAbsolute, join, resolve } from 'node:path';
import type { Figure } from '@shared/contract/figure';
import type { Progress } from '@shared/contract/procedure';
import { RUN_FORMAT } from '@shared/contract/run';
import type { LinkStatistics, Run, RunLabels } from '@shared/contract/run';
import { describeError, inputError, type ErrorKind } from '@shared/errors';
import { isSetting } from '@shared/registers/map';
import type { ChipDefinition } from '../chips/catalogue';
import { readProfile } from '../files/profiles';
import { hashFile, regularFileBytes } from '../files/read';
import { filesOfRecording } from '../files/recordings';
import { isSameFile, prepareOutput } from '../files/write';
import type { Instrument } from '../instruments/instrument';
import { Rack } from '../instruments/rack';
import type { JobRunner } from '../jobs/runner';
import { describeParameters, parseParameters } from '../procedures/parameters';
import type {
  LiveDisplay,
  Operator,
  Procedure,
  ProcedureContext,
  StepResult,
} from '../procedures/procedure';
import { RunStore } from '../runs/store';
import { VERSION } from '../version';
import { DEFAULT_SEED } from './connection/connect';
import type { Session } from './connection/session';
import { judge } from './judge';
import { settingOf } from './setting';

/** A procedure with parameters that have been checked, which needs no bench. */
export interface PreparedRun {
  procedure: Procedure;
  parameters: Record<string, unknown>;
  profilePath: string | undefined;
  inputs: Run['inputs'];
  /** Present where it repeats a stored run. */
  repeat?: {
    setting: Partial<Pick<RunEnvironment, 'seed' | 'definition'>>;
    restore: (session?: Session) => Promise<Pick<Run, 'repeatOf' | 'warnings'>>;
  };
}

export interface RunEnvironment {
  store: RunStore;
  jobs: JobRunner;
  definition: ChipDefinition;
  /** Needed where the procedure needs a board. */
  session?: Session;
  /** The user's own, which take precedence over those of a virtual board. */
  instruments?: readonly Instrument[];
  labels: RunLabels;
  seed?: number;
  /** The id of the run that this is a step of. */
  partOf?: string;
  signal: AbortSignal;
  operator: Operator;
  display?: LiveDisplay;
  onProgress?: (progress: Progress) => void;
  onWarning?: (message: string) => void;
  onAnnouncement?: (message: string) => void;
  /** Whenever the run's figures have changed. */
  onFigures?: (figures: readonly Figure[]) => void;
}

export function prepareRun(
  procedure: Procedure,
  typed: Record<string, unknown>,
  profilePath?: string,
): PreparedRun {
  return prepareParsed(procedure, parseParameters(procedure.parameters, typed), profilePath);
}

export function prepareParsed(
  procedure: Procedure,
  parameters: Record<string, unknown>,
  profilePath?: string,
): PreparedRun {
  const filesOf = (kind: string): string[] =>
    describeParameters(procedure.parameters)
      .filter((parameter) => parameter.kind === kind && parameters[parameter.name] !== undefined)
      .flatMap(({ name, isRecording }) =>
        isRecording
          ? filesOfRecording(parameters[name] as string)
          : (parameters[name] as string | string[]),
      );
  // The name of a built-in model stands where a path could.
  const inputPaths = [...filesOf('inputFile').filter(isAbsolute), ...filesOf('inputFiles')];
  const inputs = [...inputPaths, ...(profilePath ? [profilePath] : [])].map((path) => ({
    path,
    bytes: regularFileBytes(path),
  }));
  for (const output of filesOf('outputFile')) {
    if (inputPaths.some((input) => isSameFile(input, output))) {
      throw inputError(
        'same-file',
        `${output} is also the input; choose another name for the output.`,
      );
    }
    prepareOutput(output);
  }
  const specialised = { ...procedure, ...procedure.specialise?.(parameters) };
  return { procedure: variantFor(specialised, parameters), parameters, profilePath, inputs };
}

function variantFor(procedure: Procedure, { file }: Record<string, unknown>): Procedure {
  if (!procedure.needsBoard || !procedure.runOnFile || file === undefined) return procedure;
  const { name, title, summary, parameters } = procedure;
  const [check, run] = [procedure.check?.bind(procedure), procedure.runOnFile.bind(procedure)];
  return { name, title, summary, parameters, check, needsBoard: false, run };
}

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
  const context = { ...contextFor(run, figures, environment), profile };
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

/** The record starts out as an interrupted run, which is what a crash should leave. */
function startRun(
  { procedure, parameters, inputs }: PreparedRun,
  { store, definition, session, labels, seed, partOf }: RunEnvironment,
): Run {
  const startedAt = new Date();
  return {
    format: RUN_FORMAT,
    ...store.create(procedure.name, startedAt, definition.mapText),
    procedure: procedure.name,
    partOf,
    title: procedure.title,
    outcome: 'error',
    source: !session ? 'imported' : session.board.virtual ? 'simulated' : 'measured',
    metrics: {},
    details: {},
    failures: [],
    warnings: [],
    error: {
      code: 'interrupted',
      message: 'The run did not reach its end; its files hold what it had.',
    },
    startedAt: startedAt.toISOString(),
    endedAt: null,
    parameters,
    chip: session || procedure.defaultChip ? definition.map.chip : undefined,
    board: session?.board,
    seed: session?.seed ?? seed,
    die: labels.die || undefined,
    operator: labels.operator || systemUserName(),
    note: labels.note || undefined,
    inputs: [
      ...(session?.channel?.paths ?? []).map((path) => ({ path, bytes: regularFileBytes(path) })),
      ...inputs.map((input) => ({ ...input })),
    ],
    files: {},
    software: { version: VERSION, host: hostname(), processId: process.pid },
  };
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
      ...{
        store,
        signal,
        onProgress,
        partOf: parent.id,
        onWarning: undefined,
        onAnnouncement: undefined,
      },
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

function contextFor(
  run: Run,
  figures: Figure[],
  environment: RunEnvironment,
): Omit<ProcedureContext, 'profile'> {
  const { signal, jobs, operator, display, store, onProgress, onWarning } = environment;
  return {
    ...settingOf(environment),
    seed: run.seed ?? DEFAULT_SEED,
    die: run.die,
    signal,
    jobs,
    operator,
    display,
    progress: (step, fraction) => onProgress?.({ step, fraction }),
    warn(message) {
      if (run.warnings.includes(message)) return;
      run.warnings.push(message);
      onWarning?.(message);
    },
    announce: (message) => environment.onAnnouncement?.(message),
    report(findings) {
      Object.assign(run.metrics, findings.metrics);
      Object.assign(run.details, findings.details);
      for (const figure of findings.figures ?? []) {
        const earlier = figures.findIndex(({ title }) => title === figure.title);
        figures[earlier < 0 ? figures.length : earlier] = figure;
      }
      if (findings.figures) environment.onFigures?.(figures);
      run.failures.push(...(findings.failures ?? []));
    },
    save: () => store.save(run),
    loadStored: (id) => store.load(id),
    runStep: (...step) => runStep(run, environment, ...step),
    input(path) {
      if (run.inputs.every((input) => input.path !== path))
        run.inputs.push({ path, bytes: regularFileBytes(path) });
    },
    output(purpose, nameOrPath) {
      run.files[purpose] = nameOrPath;
      // Saved now, so that a run which is killed still leads to its data.
      store.save(run);
      return resolve(run.folder, nameOrPath);
    },
    moveFile: (from, to) => store.moveFile(from, to),
    markSimulated: () => (run.source = 'simulated'),
  };
}

function difference(now: LinkStatistics, before: LinkStatistics): LinkStatistics {
  return {
    roundTrips: now.roundTrips - before.roundTrips,
    retries: now.retries - before.retries,
    damagedFrames: now.damagedFrames - before.damagedFrames,
    receivedBytes: now.receivedBytes - before.receivedBytes,
  };
}

function systemUserName(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no name.
    return undefined;
  }
}
