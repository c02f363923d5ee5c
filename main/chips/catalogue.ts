import { existsSync } from 'node:fs';
import type { ChipInfo } from '@shared/contract/api';
import { inputError, withPlace } from '@shared/errors';
import { looksLikeDump } from '@shared/registers/import/dump';
import type { RegisterMap } from '@shared/registers/map';
import { parseMap } from '@shared/registers/parseMap';
import { count, listAlternatives, quote } from '@shared/text/phrases';
import { fullPath } from '../files/home';
import { importForeignMap, readMapSource } from '../files/maps';
import cht16 from './cht16/map.yaml?raw';
import lbcs8 from './lbcs8/map.yaml?raw';
import mcs16 from './mcs16/map.yaml?raw';
import mpfPll from './mpf-pll/map.yaml?raw';
import rx8 from './rx8/map.yaml?raw';
import spikeCs from './spike-cs/map.yaml?raw';

const BUILT_IN_MAPS = new Map(
  Object.entries({ cht16, lbcs8, mcs16, 'spike-cs': spikeCs, rx8, 'mpf-pll': mpfPll }),
);

/** What `--port virtual` is when nothing names a chip. */
export const DEFAULT_CHIP = 'cht16';

export interface ChipDefinition {
  map: RegisterMap;
  /** The file's text, which each run keeps a copy of. */
  mapText: string;
  /** What could not be carried over, if the file was another tool's. */
  importWarnings?: string[];
}

export function isBuiltInChip(name: string): boolean {
  return BUILT_IN_MAPS.has(name.toLowerCase());
}

export function loadChip(nameOrPath: string): ChipDefinition {
  const builtIn = BUILT_IN_MAPS.get(nameOrPath.toLowerCase());
  if (builtIn) return { map: parseMap(builtIn), mapText: builtIn };

  const path = fullPath(nameOrPath);
  if (!existsSync(path) && !/[./\\]/.test(nameOrPath)) {
    const choices = listAlternatives([...BUILT_IN_MAPS.keys(), 'a register-map file']);
    throw inputError('unknown-chip', `There is no chip ${quote(nameOrPath)}; name ${choices}.`);
  }
  const text = readMapSource(path);
  const imported = importForeignMap(path, text);
  if (!imported && looksLikeDump(text)) {
    throw inputError(
      'not-a-map',
      `${path} lists values, and is no map; "chipbench reg import" makes a profile or a plain map of it.`,
    );
  }
  const mapText = imported?.mapText ?? text;
  const map = imported?.map ?? withPlace(path, () => parseMap(mapText));
  return { map, mapText, importWarnings: imported?.warnings };
}

/** One line for a map that was opened without importing it first. */
export function importReminders({ map, importWarnings = [] }: ChipDefinition): string[] {
  if (importWarnings.length === 0) return [];
  return [
    `Reading the map of ${map.chip} gave ${count(importWarnings.length, 'warning')}; "chipbench inspect" on the file, or Import map… in the Registers view, shows what was not carried over.`,
  ];
}

export function listChips(): ChipInfo[] {
  return [...BUILT_IN_MAPS.keys()].map((name) => ({ name, title: loadChip(name).map.title }));
}
