// A stored run, made ready to run again as it was.
import { existsSync } from 'node:fs';
import { format, parse } from 'node:path';
import type { ConnectOptions, RepeatPreview } from '@shared/contract/api';
import type { Run } from '@shared/contract/run';
import { inputError } from '@shared/errors';
import { isSetting } from '@shared/registers/map';
import { listSome, quote } from '@shared/text/phrases';
import { loadChip } from '../chips/catalogue';
import { readModels } from '../files/boardModels';
import { hashFile } from '../files/read';
import { describeParameters, parseParameters } from '../procedures/parameters';
import type { Procedure } from '../procedures/procedure';
import { procedureNamed } from '../procedures/registry';
import type { RunStore } from '../runs/store';
import { VERSION } from '../version';
import { isVirtualPort } from './connection/connect';
import type { Session } from './connection/session';
import { prepareParsed, type PreparedRun } from './prepareRun';

export interface Repeat extends RepeatPreview {
  original: Run;
  prepared: PreparedRun;
}

/** It touches no board; the registers are restored when `prepared` runs. */
export async function prepareRepeat(store: RunStore, name: string): Promise<Repeat> {
  const { run: original, paths } = store.open(name);
  // A plan that was resumed is repeated whole, from where its first attempt started.
  const { resumedFrom } = original.details;
  if (typeof resumedFrom === 'string' && resumedFrom < original.id)
    return prepareRepeat(store, resumedFrom);
  const mapPath = store.mapPath(original.folder);
  const procedure = procedureNamed(original.procedure);
  const warnings = await changesSince(original);
  const prepared = prepareParsed(procedure, parametersOf(original, procedure), profileOf(original));
  const { needsBoard } = prepared.procedure;
  const { board, seed } = original;
  const virtualBoard: ConnectOptions | undefined =
    needsBoard && board && isVirtualPort(board.port)
      ? { port: 'virtual', chip: mapPath, seed, baud: board.baud, channel: board.channelChoice }
      : undefined;
  prepared.repeat = {
    setting: { seed, ...(!needsBoard && mapPath && { definition: loadChip(mapPath) }) },
    async restore(session) {
      const ofBoard = session ? await restoreBoard(original, session) : [];
      const models = { decoder: paths['starting decoder'], detector: paths['starting detector'] };
      if (session) Object.assign(session, readModels(models, session.definition.map));
      return { repeatOf: original.id, warnings: [...warnings, ...ofBoard] };
    },
  };
  return { original, prepared, warnings, needsBoard, virtualBoard };
}

async function changesSince({ inputs, software }: Run): Promise<string[]> {
  const changes: string[] = [];
  for (const { path, sha256 } of inputs) {
    if (!existsSync(path)) {
      throw inputError('no-file', `The run read ${path}, which is gone; put it back to repeat it.`);
    }
    if (!sha256) {
      changes.push(`The first run kept no hash of ${path}, so it may have changed.`);
    } else if (sha256 !== (await hashFile(path, new AbortController().signal))) {
      changes.push(`${path} has changed since the first run: its SHA-256 differs.`);
    }
  }
  if (software.version !== VERSION) {
    changes.push(
      `The first run was made by chipbench ${software.version}, and this is ${VERSION}.`,
    );
  }
  return changes;
}

/** The first run's files are kept, so outputs get new names. */
function parametersOf({ parameters }: Run, procedure: Procedure): Record<string, unknown> {
  const typed = { ...parameters };
  const parsed: Record<string, unknown> = {};
  for (const { name, kind, defaultValue } of describeParameters(procedure.parameters)) {
    const value = typed[name];
    if (kind === 'outputFile' && typeof value === 'string') typed[name] = unusedName(value);
    // Text such as a band or a list of rows is stored as what it stood for.
    if (value && (value === defaultValue || (kind === 'text' && typeof value === 'object'))) {
      parsed[name] = value;
      delete typed[name];
    }
  }
  const mask = Object.fromEntries(Object.keys(parsed).map((name) => [name, true as const]));
  return {
    ...parseParameters(procedure.parameters.partial(mask as Record<never, never>), typed),
    ...parsed,
  };
}

function unusedName(path: string): string {
  const { dir, name, ext } = parse(path);
  for (let copy = 1; ; copy++) {
    const free = format({ dir, name: `${name.replace(/-repeat\d+$/, '')}-repeat${copy}`, ext });
    if (!existsSync(free)) return free;
  }
}

/** A run without `profile` may still have one among its inputs: a YAML file that no option names. */
function profileOf({ profile, procedure, inputs, parameters }: Run): string | undefined {
  if (profile || !procedure.includes('.')) return profile;
  const named = Object.values(parameters).flat();
  return inputs.find(({ path }) => /\.ya?ml$/i.test(path) && !named.includes(path))?.path;
}

/** Writes the settings that the first run started from, and says how the bench is not the same. */
async function restoreBoard(original: Run, session: Session): Promise<string[]> {
  const { map } = session.definition;
  if (original.chip !== map.chip) {
    throw inputError(
      'wrong-chip',
      `The run was made on ${original.chip}, but the board has ${map.chip}; connect the same chip.`,
    );
  }
  const warnings: string[] = [];
  const before = original.registers?.before ?? {};
  const known = new Map(map.fields.map((field) => [field.name, field]));
  const gone = Object.keys(before).filter((name) => !known.has(name));
  if (gone.length > 0) warnings.push(`The map no longer has ${listSome(gone)}.`);
  // Loading a table moves the fields that it is loaded through, which the second pass puts back.
  for (let pass = 0; pass < 2; pass++) {
    const now = await session.snapshot();
    const changed = map.fields
      .filter((field) => isSetting(field) && Object.hasOwn(before, field.name))
      .map(({ name }) => [name, before[name]] as const)
      .filter(([name, code]) => now[name] !== code);
    if (changed.length === 0) break;
    await session.program(Object.fromEntries(changed), 'repeat', (text) => warnings.push(text));
  }
  const describe = (board: Run['board'], seed: number | undefined): string =>
    [
      board?.virtual ? 'a virtual board' : 'a real board',
      board && isVirtualPort(board.port) && `with seed ${seed}`,
      board?.channel && `behind ${quote(board.channel)}`,
    ]
      .filter(Boolean)
      .join(' ');
  const [then, now] = [
    describe(original.board, original.seed),
    describe(session.board, session.seed),
  ];
  if (then !== now) warnings.push(`The first run was on ${then}, and this one is on ${now}.`);
  return warnings;
}
