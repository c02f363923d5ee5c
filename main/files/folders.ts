import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { FolderListing } from '@shared/contract/api';
import { inputError } from '@shared/errors';
import { withFileErrors } from './errors';
import { fullPath } from './home';

/** For choosing files in a browser, which has no dialog that gives a path. */
export function listFolder(typed?: string): FolderListing {
  const path = fullPath(typed ?? '.');
  if (!isFolder(path))
    throw inputError('not-a-folder', `There is no folder ${path}; check the path.`);
  const entries = withFileErrors(path, 'read', () => readdirSync(path))
    .filter((name) => !name.startsWith('.'))
    .map((name) => ({ name, path: join(path, name), isFolder: isFolder(join(path, name)) }))
    .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || a.name.localeCompare(b.name));
  return { path, parent: dirname(path) === path ? undefined : dirname(path), entries };
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}
