#!/usr/bin/env node
// Starts main.ts from the bytecode that the build left beside each file, since compiling is most of
// a quick command's time. Node 20 has no such cache of its own. V8 refuses bytecode of another
// release, and the file is then compiled as usual.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';

type Wrapper = (exports: object, load: unknown, file: string, folder: string) => void;

/** Set by the build alone. Nothing is written where the package is installed. */
const isWarmingUp = process.env.CHIPBENCH_SAVE_BYTECODE === __dirname;
const loaded = new Map<string, object>();
const toSave = new Map<string, Script>();
const requireOthers = createRequire(__filename);

function load(name: string): unknown {
  if (!name.startsWith('./')) return requireOthers(name);
  if (loaded.has(name)) return loaded.get(name);
  const path = join(__dirname, name);
  const cachePath = `${path}.bytecode`;
  const source = `(function (exports, require, __filename, __dirname) {${readFileSync(path, 'utf8')}\n})`;
  const cachedData = existsSync(cachePath) ? readFileSync(cachePath) : undefined;
  const script = new Script(source, { filename: path, cachedData });
  if (isWarmingUp) toSave.set(cachePath, script);
  const exports = {};
  loaded.set(name, exports);
  (script.runInThisContext() as Wrapper)(exports, load, path, __dirname);
  return exports;
}
load.resolve = requireOthers.resolve;

// At the end, so that it holds the functions that were first compiled when they were called.
process.on('exit', () => {
  for (const [path, script] of toSave) writeFileSync(path, script.createCachedData());
});
load('./command.js');
