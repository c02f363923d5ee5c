// The built command line, and pseudo-terminals, as separate processes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { atCleanUp, scratchFolder } from './scratch';

const CLI = resolve('out/main/cli.js');

export async function waitFor(condition, what = 'a condition') {
  for (let tries = 0; tries < 1500; tries++) {
    const value = await condition();
    if (value) return value;
    await sleep(20);
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

export function startProcess(command, words, options = {}) {
  const child = spawn(command, words, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  const ended = once(child, 'close').then(([status]) => ({ ...output, status }));
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  atCleanUp(stop);
  return { output, ended, stop };
}

/** A user with a home folder of their own, who works in another empty folder. */
export function newUser() {
  const [home, folder] = [scratchFolder(), scratchFolder()];
  const env = { ...process.env, CHIPBENCH_HOME: home };
  const start = (...words) => startProcess(process.execPath, [CLI, ...words], { env, cwd: folder });
  return {
    home,
    env,
    start,
    path: (name) => join(folder, name),
    run: (...words) => start(...words).ended,
    /** Standard output has to be one JSON document, and nothing else. */
    async json(...words) {
      const { stdout, stderr, status } = await start(...words, '--json').ended;
      return { result: JSON.parse(stdout), stderr, status };
    },
    /** For `virtual` and `serve`, which print one line and keep running. */
    async serve(...words) {
      const server = start(...words, '--json');
      await waitFor(() => server.output.stdout.endsWith('\n'), `${words[0]} to start`);
      return { ...server, ...JSON.parse(server.output.stdout) };
    },
  };
}

export async function serialCable() {
  const folder = scratchFolder();
  const [boardEnd, hostEnd] = ['board', 'host'].map((name) => join(folder, name));
  const socat = startProcess(
    'socat',
    [boardEnd, hostEnd].map((end) => `pty,raw,echo=0,link=${end}`),
  );
  await waitFor(() => existsSync(boardEnd) && existsSync(hostEnd), 'socat');
  return { boardEnd, hostEnd, unplug: socat.stop };
}

/** A virtual board in its own process, at the far end of a serial cable. */
export async function boardOnCable(user, chip = 'cht16', ...options) {
  const cable = await serialCable();
  const board = await user.serve('virtual', chip, '--port', cable.boardEnd, ...options);
  return { ...cable, board, port: cable.hostEnd };
}
