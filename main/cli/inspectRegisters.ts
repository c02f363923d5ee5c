import { withPlace } from '@shared/errors';
import { chipOfProfile, parseProfile } from '@shared/registers/profile';
import { count } from '@shared/text/phrases';
import { DEFAULT_CHIP, isBuiltInChip, loadChip } from '../chips/catalogue';
import { readTextFile } from '../files/read';
import { printResult } from './output';

export function inspectRegisterMap(path: string, json: boolean | undefined): void {
  const { map } = loadChip(path);
  const counts = { registers: map.registers.length, fields: map.fields.length };
  printResult(json, { kind: 'register-map', chip: map.chip, ...counts }, () => [
    `Register map of ${map.chip}: ${count(counts.registers, 'register')}, ${count(counts.fields, 'field')}.`,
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
