import { basename } from 'node:path';
import type { Command } from 'commander';
import { inputError, withPlace } from '@shared/errors';
import { formatBitRange } from '@shared/registers/bits';
import type { Code } from '@shared/registers/code';
import {
  fieldNamed,
  fieldsMatching,
  isSetting,
  resetValues,
  type FieldCodes,
  type RegisterMap,
} from '@shared/registers/map';
import { chipOfProfile } from '@shared/registers/profile';
import { describeRange, diffValues, formatCode } from '@shared/registers/values';
import { count, quote } from '@shared/text/phrases';
import { formatHex } from '@shared/text/quantity';
import { DEFAULT_CHIP, importReminders, isBuiltInChip, loadChip } from '../chips/catalogue';
import { fullPath, homeFolder } from '../files/home';
import { exportMap } from '../files/mapExports';
import { readProfile, writeProfile } from '../files/profiles';
import { readTextFile } from '../files/read';
import { WriteLog } from '../runs/writeLog';
import { addImportCommand } from './importCommand';
import { globalsOf, wholeNumber, type GlobalOptions } from './options';
import { alignColumns, printResult, printWarning } from './output';
import { addAccessCommands, applyFile, printValues } from './registerAccess';
import { withSession } from './session';

export function addRegisterCommands(program: Command): void {
  const group = program.command('reg').description('Read, write and compare register fields.');
  const options = (): GlobalOptions => globalsOf(program);
  group
    .command('list')
    .description("List the map's fields. No board is needed.")
    .argument('[field...]', 'Names, in which * stands for any text. By default all.')
    .action((patterns: string[]) => list(options(), patterns));
  addAccessCommands(group, options);
  group
    .command('dump')
    .description("Save the board's settings as a profile.")
    .requiredOption('--out <file>', 'The profile to write.', fullPath)
    .action(({ out }: { out: string }) => dump(options(), out));
  group
    .command('apply')
    .description('Write a profile and verify it. If any of it is invalid, nothing is written.')
    .argument('<profile>', 'The profile to apply.', fullPath)
    .action((path: string) => apply(options(), path));
  group
    .command('diff')
    .description('Compare a profile with another, or with the board on --port, or else with reset.')
    .argument('<a>', 'A profile.', fullPath)
    .argument('[b]', 'Another profile.', fullPath)
    .action((a: string, b: string | undefined) => {
      // With no board to apply it to, --profile can only mean the other side.
      const { port, profile } = options();
      return diff(options(), a, b ?? (port ? undefined : profile));
    });
  addImportCommand(group, options);
  group
    .command('export')
    .description(
      'Write the map as a C header, a Verilog register block or Markdown. No board is needed.',
    )
    .requiredOption('--out <file>', 'Its extension picks the format: .h, .v or .md.', fullPath)
    .action(({ out }: { out: string }) => exportTo(options(), out));
  group
    .command('log')
    .description('Show the latest writes, from the window and from terminals.')
    .option('--last <count>', 'How many.', wholeNumber('--last', [1, 1e6]), 50)
    .action(({ last }: { last: number }) => log(options(), last));
}

function list({ json, chip }: GlobalOptions, patterns: string[]): void {
  const definition = loadChip(chip ?? DEFAULT_CHIP);
  importReminders(definition).forEach(printWarning);
  const { map } = definition;
  const fields = patterns.length
    ? patterns.flatMap((text) => fieldsMatching(map, text))
    : map.fields;
  printResult(json, fields, () =>
    alignColumns([
      ['Field', 'Address', 'Bits', 'Access', 'Reset', 'Values'],
      ...fields.map((field) => [
        field.name,
        formatHex(field.address, 16),
        formatBitRange(field),
        field.access,
        formatCode(field, field.reset),
        describeRange(field),
      ]),
    ]),
  );
}

function dump(options: GlobalOptions, path: string): Promise<void> {
  return withSession(options, async (session) => {
    const { map } = session.definition;
    await applyFile(session, options.profile);
    const settings = Object.entries(await session.snapshot()).filter(([name]) =>
      isSetting(fieldNamed(map, name)),
    );
    const values = Object.fromEntries(settings);
    writeProfile(
      path,
      { values, decoder: session.learnedDecoder, simulated: session.board.virtual },
      map,
    );
    printValues(options, session, values, `Saved ${count(settings.length, 'field')} to ${path}`);
  });
}

function apply(options: GlobalOptions, path: string): Promise<void> {
  return withSession(options, async (session) => {
    // Checked before --profile is applied, so that a bad file writes nothing at all.
    readProfile(path, session.definition.map);
    await applyFile(session, options.profile);
    const values = await applyFile(session, path);
    const summary = `Wrote and verified ${count(Object.keys(values).length, 'field')}.`;
    printValues(options, session, values, summary);
  });
}

async function diff(options: GlobalOptions, a: string, b: string | undefined): Promise<void> {
  const compare = (map: RegisterMap, name: string, other: FieldCodes): void => {
    const { values } = readProfile(a, map);
    // A board and reset have every field, so only those in the profile say anything.
    const differences = diffValues(values, other).filter(
      (entry) => b !== undefined || entry.a !== null,
    );
    const show = (field: string, code: Code | null): string =>
      code === null ? 'not set' : formatCode(fieldNamed(map, field), code);
    const rows = differences.map((entry) => [
      entry.field,
      show(entry.field, entry.a),
      show(entry.field, entry.b),
    ]);
    printResult(options.json, { a, b: name, differences }, () =>
      rows.length
        ? alignColumns([['Field', basename(a), basename(name)], ...rows])
        : [`No differences between ${basename(a)} and ${basename(name)}.`],
    );
  };
  if (b === undefined && options.port) {
    return withSession(options, async (session) => {
      await applyFile(session, options.profile);
      compare(session.definition.map, 'board', await session.snapshot());
    });
  }
  const text = readTextFile(a, 'profile');
  const named = withPlace(a, () => chipOfProfile(text)) ?? DEFAULT_CHIP;
  if (!options.chip && !isBuiltInChip(named)) {
    throw inputError(
      'unknown-chip',
      `${a} is for ${quote(named)}; name its register map with --chip.`,
    );
  }
  const { map } = loadChip(options.chip ?? named);
  compare(map, b ?? 'reset', b === undefined ? resetValues(map) : readProfile(b, map).values);
}

function exportTo({ json, chip }: GlobalOptions, path: string): void {
  const { map } = loadChip(chip ?? DEFAULT_CHIP);
  exportMap(path, map);
  const [registers, fields] = [map.registers.length, map.fields.length];
  printResult(json, { registers, fields, out: path }, () => [
    `Exported ${count(registers, 'register')} and ${count(fields, 'field')} of ${map.chip} to ${path}`,
  ]);
}

function log({ json }: GlobalOptions, last: number): void {
  const records = new WriteLog(homeFolder()).latest(last);
  const rows = records.map(({ time, port, origin, field, before, written, result }) => [
    time,
    port,
    origin,
    field,
    `${before ?? '?'} → ${written}`,
    result,
  ]);
  printResult(json, records, () => (rows.length ? alignColumns(rows) : ['No writes yet.']));
}
