import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const chores = [];

/** Chores run in reverse order at `cleanUp`. */
export function atCleanUp(chore) {
  chores.push(chore);
}

export async function cleanUp() {
  for (const chore of chores.splice(0).reverse()) await chore();
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'chipbench-'));
  atCleanUp(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}
