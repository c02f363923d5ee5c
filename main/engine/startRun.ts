import { hostname, userInfo } from 'node:os';
import { RUN_FORMAT, type Run } from '@shared/contract/run';
import { regularFileBytes } from '../files/read';
import { VERSION } from '../version';
import type { PreparedRun } from './prepareRun';
import type { RunEnvironment } from './runEnvironment';

/** The record starts out as an interrupted run, which is what a crash should leave. */
export function startRun(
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

function systemUserName(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no name.
    return undefined;
  }
}
