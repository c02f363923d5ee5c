// `reg read` and `reg write`, which scripts call in loops. Whatever this imports, they wait for.
import { basename } from 'node:path';
import type { Command } from 'commander';
import { inputError } from '@shared/errors';
import { fieldNamed, fieldsMatching, namesToRead, type FieldCodes } from '@shared/registers/map';
import { describeCode, parseFieldValue } from '@shared/registers/values';
import { quote } from '@shared/text/phrases';
import type { Session } from '../engine/connection/session';
import type { GlobalOptions } from './options';
import { alignColumns, printResult, printWarning } from './output';
import { withSession } from './session';

export function addAccessCommands(group: Command, options: () => GlobalOptions): void {
  group
    .command('read')
    .description(
      'Read fields from the board. One whose read has a side effect must be named in full.',
    )
    .argument('[field...]', 'Names, in which * stands for any text. By default all.')
    .action((patterns: string[]) => read(options(), patterns));
  group
    .command('write')
    .description('Write fields, and print them as read back.')
    .argument('<field=value...>', 'Such as ch0.lut3=0x10, ch*.mode=raw or ch2.gain=37dB.')
    .action((assignments: string[]) => write(options(), assignments));
}

export async function applyFile(session: Session, path: string | undefined): Promise<FieldCodes> {
  if (path === undefined) return {};
  const { readProfile } = await import('../files/profiles');
  const profile = readProfile(path, session.definition.map);
  return session.applyProfile(profile, `profile ${basename(path)}`, printWarning);
}

export function printValues(
  { json }: GlobalOptions,
  { definition: { map }, board }: Session,
  values: FieldCodes,
  summary?: string,
): void {
  const rows = Object.entries(values).map(
    ([name, code]) => [name, code, describeCode(fieldNamed(map, name), code)] as const,
  );
  const meanings = Object.fromEntries(
    rows.flatMap(([name, , text]) => (text ? [[name, text]] : [])),
  );
  const source = board.virtual ? 'simulated' : 'measured';
  printResult(json, { values, meanings, source }, () => [
    ...(summary ? [summary] : alignColumns(rows)),
    ...(board.virtual ? ['(virtual board)'] : []),
  ]);
}

function read(options: GlobalOptions, patterns: string[]): Promise<void> {
  return withSession(options, async (session) => {
    const names = namesToRead(session.definition.map, patterns);
    await applyFile(session, options.profile);
    printValues(options, session, await session.chip.read(patterns.length ? names : undefined));
  });
}

function write(options: GlobalOptions, assignments: string[]): Promise<void> {
  return withSession(options, async (session) => {
    const values: FieldCodes = {};
    for (const assignment of assignments) {
      const [, pattern, typed] = /^([^=]+)=(.+)$/s.exec(assignment) ?? [];
      if (!typed) {
        throw inputError(
          'usage',
          `${quote(assignment)} sets nothing; write FIELD=VALUE, with no spaces.`,
        );
      }
      for (const field of fieldsMatching(session.definition.map, pattern)) {
        values[field.name] = parseFieldValue(field, typed);
      }
    }
    await applyFile(session, options.profile);
    printValues(options, session, await session.program(values, 'reg write', printWarning));
  });
}
