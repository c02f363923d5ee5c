import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { findElectron, hasDisplay, installAndBuild, IS_ROOT_USER, ROOT } from './setup.mjs';

/** Electron that fails this soon never showed a window. */
const STARTUP_MS = 10_000;

let isStopping = false;

/** Resolves with the exit status. */
function launch(command, words) {
  // Editors built on Electron set this in their terminals, and it would turn ours into Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(command, words, { cwd: ROOT, stdio: 'inherit', env });
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => {
      isStopping = true;
      child.kill(signal);
    });
  }
  return new Promise((resolve) => {
    child.on('error', () => resolve(1)).on('exit', (status) => resolve(status ?? 1));
  });
}

/** Resolves with the reason if no window could be opened. */
async function openWindow() {
  if (!hasDisplay()) return 'There is no display';
  const electron = findElectron();
  if (!electron) return 'No Electron executable could be found or downloaded';
  const startedAtMs = Date.now();
  // Chromium refuses to sandbox itself as root.
  const status = await launch(electron, [...(IS_ROOT_USER ? ['--no-sandbox'] : []), '.']);
  if (status !== 0 && !isStopping && Date.now() - startedAtMs < STARTUP_MS) {
    return 'Electron could not start';
  }
  process.exitCode = status;
  return undefined;
}

installAndBuild();
const obstacle = await openWindow();
if (obstacle) {
  console.log(`${obstacle}, so the same interface is served to a browser instead.`);
  const cli = join(ROOT, 'out', 'main', 'cli.js');
  process.exitCode = await launch(process.execPath, [cli, 'serve', ...process.argv.slice(2)]);
}
