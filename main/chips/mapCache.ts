// A user's map as it was last parsed, for scripts that call `reg read` in a loop.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import crc32 from 'crc-32';
import { packMap, unpackMap } from '@shared/registers/packedMap';
import { readCache, stampOf, writeCache } from '../files/cache';
import { homeFolder } from '../files/home';
import type { ChipDefinition } from './definition';

/** Another build may parse the same text otherwise. */
const buildStamp = (): string => (typeof __filename === 'string' && stampOf(__filename)) || '';

function cachePathOf(mapPath: string): string {
  return join(homeFolder(), 'maps.cache', (crc32.str(mapPath) >>> 0).toString(16));
}

/** Undefined unless the file still holds the very text that was parsed. */
export function cachedChip(mapPath: string): ChipDefinition | undefined {
  const body = readCache(cachePathOf(mapPath), buildStamp());
  if (body === undefined) return undefined;
  // JSON has no line break of its own.
  const end = body.indexOf('\n');
  const mapText = body.slice(end + 1);
  return holds(mapPath, mapText) ? { map: unpackMap(body.slice(0, end)), mapText } : undefined;
}

/** Another tool's map is left out, since it may include other files. */
export function cacheChip(mapPath: string, { map, mapText }: ChipDefinition): void {
  if (holds(mapPath, mapText))
    writeCache(cachePathOf(mapPath), buildStamp(), `${packMap(map)}\n${mapText}`);
}

function holds(path: string, text: string): boolean {
  const bytes = Buffer.from(text);
  try {
    return statSync(path).size === bytes.length && readFileSync(path).equals(bytes);
  } catch {
    return false;
  }
}
