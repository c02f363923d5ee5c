// Apart from the catalogue, whose readers take longer to load than a register takes to read.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RegisterMap } from '@shared/registers/map';
import { unpackMap } from '@shared/registers/packedMap';
import { count } from '@shared/text/phrases';
import { fullPath } from '../files/home';
import { cacheChip, cachedChip } from './mapCache';

/** What `--port virtual` is when nothing names a chip. */
export const DEFAULT_CHIP = 'cht16';

export interface ChipDefinition {
  map: RegisterMap;
  /** The file's text, which each run keeps a copy of. */
  mapText: string;
  /** What could not be carried over, if the file was another tool's. */
  importWarnings?: string[];
}

/** The catalogue's `loadChip`, except that a map which was parsed before is not parsed again. */
export async function openChip(nameOrPath: string): Promise<ChipDefinition> {
  const path = fullPath(nameOrPath);
  const parsed = prebuiltChip(nameOrPath) ?? cachedChip(path);
  if (parsed) return parsed;
  const definition = (await import('./catalogue')).loadChip(nameOrPath);
  cacheChip(path, definition);
  return definition;
}

/** Undefined unless the chip is built in. */
export async function openBuiltInChip(name: string): Promise<ChipDefinition | undefined> {
  const prebuilt = prebuiltChip(name);
  if (prebuilt) return prebuilt;
  const { isBuiltInChip, loadChip } = await import('./catalogue');
  return isBuiltInChip(name) ? loadChip(name) : undefined;
}

function prebuiltChip(name: string): ChipDefinition | undefined {
  // The benchmarks are bundled as an ES module, which has no folder of its own.
  if (!/^[\w-]{1,64}$/.test(name) || typeof __dirname === 'undefined') return undefined;
  const path = join(__dirname, 'maps', name.toLowerCase());
  if (!existsSync(`${path}.json`)) return undefined;
  return {
    map: unpackMap(readFileSync(`${path}.json`, 'utf8')),
    mapText: readFileSync(`${path}.yaml`, 'utf8'),
  };
}

/** One line for a map that was opened without importing it first. */
export function importReminders({ map, importWarnings = [] }: ChipDefinition): string[] {
  if (importWarnings.length === 0) return [];
  return [
    `Reading the map of ${map.chip} gave ${count(importWarnings.length, 'warning')}; "chipbench inspect" on the file, or Import map… in the Registers view, shows what was not carried over.`,
  ];
}
