// What `reg import` and the Registers view do with a file.
import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import type { ImportSummary } from '@shared/contract/api';
import { inputError, withPlace } from '@shared/errors';
import { importDump, mapOfDump } from '@shared/registers/import/importDump';
import { countsOf, type FieldValues, type RegisterMap } from '@shared/registers/map';
import { checkReplaceable, kindOfFile } from '../files/kind';
import { isForeignMap, readMapSource } from '../files/maps';
import { writeProfile } from '../files/profiles';
import { isSameFile, writeFileAtomically } from '../files/write';
import { loadChip, type ChipDefinition } from './catalogue';

/**
 * A map becomes one of ours. A dump becomes a profile for `chipMap`, or else a plain map.
 * Without `out` nothing is written.
 */
export function importFile(
  path: string,
  out: string | undefined,
  chipMap: () => RegisterMap | undefined,
): ImportSummary {
  const text = readMapSource(path);
  if (out !== undefined && isSameFile(path, out)) {
    throw inputError('would-overwrite', `${out} is the file to import; choose another name.`);
  }
  if (kindOfFile(path) === 'register-map' || text.trimStart().startsWith('<')) {
    return saveMap(loadChip(path), out);
  }
  const map = chipMap();
  if (!map) {
    const { warnings, ...plain } = withPlace(path, () => mapOfDump(text, parse(path).name));
    return saveMap({ ...plain, importWarnings: warnings }, out);
  }
  const { values, registerCount, warnings } = withPlace(path, () => importDump(text, map));
  if (out !== undefined) writeProfile(out, { values: values as FieldValues }, map);
  const counts = { registers: registerCount, fields: Object.keys(values).length };
  return { kind: 'profile', chip: map.chip, ...counts, warnings };
}

function saveMap(definition: ChipDefinition, out: string | undefined): ImportSummary {
  const { map, mapText, importWarnings = [] } = definition;
  if (out !== undefined) {
    checkReplaceable(out, 'register map', 'register-map');
    if (existsSync(out) && isForeignMap(out)) {
      throw inputError('would-overwrite', `${out} is another tool's map; choose another name.`);
    }
    writeFileAtomically(out, mapText);
  }
  return { kind: 'register-map', chip: map.chip, ...countsOf(map), warnings: importWarnings };
}
