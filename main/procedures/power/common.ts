import type { z } from 'zod';
import { inputError, withPlace } from '@shared/errors';
import { indices } from '@shared/math/arrays';
import { fieldWithRole, type FieldValues, type RegisterMap } from '@shared/registers/map';
import { parseSweep, writeSweep, type SweepColumns } from '@shared/wireless/sweepTable';
import { readTextFile } from '../../files/read';
import { writeFileAtomically } from '../../files/write';
import type { DcSource } from '../../instruments/benchKinds';
import { file, quantity } from '../parameters';
import type { BoardContext, ProcedureContext } from '../procedure';
import { restoreAfter } from '../restore';

export const settleParameter = quantity('s', [0, 10], {
  label: 'Settling time',
  help: 'Waited before each reading.',
  placeholder: 'time',
}).default(0.05);

export function sweepFile(columns: string): z.ZodOptional<z.ZodType<string>> {
  return file('inputFile', ['csv', 'txt'], {
    label: 'File',
    help: `Analyse this table, with no board. Its columns are ${columns}.`,
    positional: true,
  }).optional();
}

export function readSweep<Row>(path: string, columns: SweepColumns<Row>): Row[] {
  const text = readTextFile(path, 'sweep');
  return withPlace(path, () => parseSweep(text, columns));
}

export function saveSweep<Row extends Record<keyof Row, number>>(
  context: ProcedureContext,
  columns: SweepColumns<Row>,
  rows: readonly Row[],
): void {
  writeFileAtomically(context.output('sweep', 'sweep.csv'), writeSweep(columns, rows));
}

export function steps(from: number, to: number, count: number): number[] {
  return indices(count).map((step) => from + ((to - from) * step) / (count - 1));
}

/** The field with `role`, set to the code that is called `name`. */
export function setting(map: RegisterMap, role: string, name: string): FieldValues {
  const field = fieldWithRole(map, role);
  const code = field.enums?.[name];
  if (code !== undefined) return { [field.name]: code };
  throw inputError('missing-role', `${field.name} has no value called ${name}; add it to the map.`);
}

export async function settle({ board, signal }: BoardContext, seconds: number): Promise<void> {
  signal.throwIfAborted();
  await board.chip.sequence([{ waitUs: 1e6 * seconds }], 'settling');
}

/**
 * Connects a block for as long as `action` takes. The board's switches move only while every
 * output is off, and `sources` go off in their order, so a load should come before its supply.
 */
export async function whileRouted<Result>(
  { board: { chip }, map }: BoardContext,
  route: 'core' | 'regulator' | 'link',
  sources: DcSource[],
  action: () => Promise<Result>,
): Promise<Result> {
  const switchOff = async (): Promise<void> => {
    for (const source of sources) await source.setOutput(false);
  };
  const routed = setting(map, 'power.route', route);
  const before = await chip.read(Object.keys(routed));
  await switchOff();
  await chip.write(routed, 'power route');
  // If an output will not go off, the switches stay: its level was checked for this block alone.
  const outcome = action();
  await outcome.then(switchOff, () => switchOff().catch(() => outcome));
  return restoreAfter(chip, before, () => outcome);
}
