import { existsSync } from 'node:fs';
import type { ChipInfo } from '@shared/contract/api';
import { inputError, withPlace } from '@shared/errors';
import { looksLikeDump } from '@shared/registers/import/dump';
import { parseMap } from '@shared/registers/parseMap';
import { listAlternatives, quote } from '@shared/text/phrases';
import { fullPath } from '../files/home';
import { importForeignMap, readMapSource } from '../files/maps';
import cht16 from './cht16/map.yaml?raw';
import type { ChipDefinition } from './definition';
import lbcs8 from './lbcs8/map.yaml?raw';
import mcs16 from './mcs16/map.yaml?raw';
import mpfPll from './mpf-pll/map.yaml?raw';
import rx8 from './rx8/map.yaml?raw';
import spikeCs from './spike-cs/map.yaml?raw';

export { DEFAULT_CHIP, importReminders, type ChipDefinition } from './definition';

const BUILT_IN_MAPS = new Map(
  Object.entries({ cht16, lbcs8, mcs16, 'spike-cs': spikeCs, rx8, 'mpf-pll': mpfPll }),
);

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

export function listChips(): ChipInfo[] {
  return [...BUILT_IN_MAPS.keys()].map((name) => ({ name, title: loadChip(name).map.title }));
}
