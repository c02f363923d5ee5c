// Set-up shared by `npm start`, `npm test` and `npm run bench`. It runs before any package is
// installed, so it uses Node alone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const IS_ROOT_USER = process.getuid?.() === 0;
const DOWNLOAD_DEADLINE_MS = 300_000;

export function stop(message) {
  console.error(message);
  process.exit(1);
}

/** Runs a command in the project's folder, and ends this process if it fails. */
export function run(command, words, options = {}) {
  // npm and npx are batch files on Windows.
  const shell = process.platform === 'win32' && /^np[mx]$/.test(command);
  const { status, error } = spawnSync(command, words, {
    cwd: ROOT,
    stdio: 'inherit',
    shell,
    ...options,
  });
  if (status !== 0)
    stop(`"${[command, ...words].join(' ')}" failed${error ? `: ${error.message}` : '.'}`);
}

export function findProgram(name) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

/** Installs when the lock file has changed since the last time, then builds. */
export function installAndBuild() {
  const stampPath = join(ROOT, 'node_modules', '.chipbench-lock');
  const stamp = createHash('sha256')
    .update(readFileSync(join(ROOT, 'package-lock.json')))
    .digest('hex');
  if (!existsSync(stampPath) || readFileSync(stampPath, 'utf8') !== stamp) {
    console.log('Installing npm packages…');
    // No package needs its install script: serialport ships its binaries.
    run('npm', ['ci', '--include=dev', '--ignore-scripts', '--loglevel=error']);
    writeFileSync(stampPath, stamp);
  }
  console.log('Building…');
  run('npm', ['run', '--silent', 'build']);
}

/** `CHIPBENCH_ELECTRON`, or else the official executable, which downloads itself on first use. */
export function findElectron() {
  const named = process.env.CHIPBENCH_ELECTRON;
  if (named) return existsSync(named) ? named : undefined;
  const { status, stdout } = spawnSync(process.execPath, ['--print', "require('electron')"], {
    cwd: ROOT,
    encoding: 'utf8',
    timeout: DOWNLOAD_DEADLINE_MS,
  });
  return status === 0 ? stdout.trim().split('\n').at(-1) : undefined;
}

export function hasDisplay() {
  return (
    process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
  );
}
