import { withPlace } from '@shared/errors';
import { readDump } from '@shared/registers/import/dump';
import { Source } from '@shared/registers/import/source';
import { countsOf } from '@shared/registers/map';
import { chipOfProfile, parseProfile } from '@shared/registers/profile';
import { count } from '@shared/text/phrases';
import { DEFAULT_CHIP, isBuiltInChip, loadChip } from '../chips/catalogue';
import { readTextFile } from '../files/read';
import { printResult, printWarning } from './output';

export function inspectRegisterMap(path: string, json: boolean | undefined): void {
  const { map, importWarnings: warnings } = loadChip(path);
  warnings?.forEach(printWarning);
  const counts = countsOf(map);
  printResult(json, { kind: 'register-map', chip: map.chip, ...counts, warnings }, () => [
    `Register map of ${map.chip}: ${count(counts.registers, 'register')}, ${count(counts.fields, 'field')}.`,
  ]);
}

export function inspectRegisterDump(path: string, json: boolean | undefined): void {
  const [text, source] = [readTextFile(path, 'register dump'), new Source()];
  const entries = withPlace(path, () => readDump(text, source));
  source.warnings().forEach(printWarning);
  const registers = new Set(entries.map(({ address }) => address)).size;
  printResult(json, { kind: 'register-dump', registers }, () => [
    `Values of ${count(registers, 'register')}; "chipbench reg import" with --chip makes a profile of them.`,
  ]);
}

export function inspectProfile(path: string, json: boolean | undefined, chip?: string): void {
  const whole = readTextFile(path, 'profile');
  const named = withPlace(path, () => chipOfProfile(whole));
  const { map } = loadChip(chip ?? (named && isBuiltInChip(named) ? named : DEFAULT_CHIP));
  const { values, decoder } = withPlace(path, () => parseProfile(whole, map));
  const learnedDecoder = decoder !== undefined;
  printResult(json, { kind: 'profile', chip: map.chip, values, learnedDecoder }, () => [
    `Profile for ${map.chip}: ${count(Object.keys(values).length, 'field')}${learnedDecoder ? ' and a learned decoder' : ''}.`,
  ]);
}
