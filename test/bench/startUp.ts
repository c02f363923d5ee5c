// How long the command and the window take to start, each beside its bare runtime.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { _electron } from '@playwright/test';
import { median } from '@shared/math/median';
import { boardOnCable, newUser } from '../support/processes';
import { ELECTRON_FLAGS } from '../support/windows';
import { rounded, timed } from './measure';

const [READS, LAUNCHES] = [11, 3];
const TARGET_RATIO = 3;
const TARGET_LAUNCH_S = 2;
const EMPTY_WINDOW = `const { app, BrowserWindow } = require('electron');
app.setPath('userData', __dirname + '/data');
app.whenReady().then(async () => {
  await new BrowserWindow({ width: 1360, height: 860 }).loadURL('data:text/html,Empty');
  console.log(Date.now());
  app.exit(0);
});`;

export async function benchRegisterRead() {
  console.log(`\nreg read, from start to end with its I/O; medians of ${READS}, taken in turn`);
  const user = newUser();
  const { port } = await boardOnCable(user);
  const read = (...words) => ['out/main/cli.js', 'reg', 'read', ...words];
  const cases = {
    'baseline: node -e 0': ['-e', '0'],
    'virtual cht16': read('ch0.lut3', '--port', 'virtual'),
    'serial cable': read('ch0.lut3', '--port', port),
    'serial cable, every field': read('--port', port),
    'serial cable, map from a file': read('--port', port, '--chip', 'main/chips/cht16/map.yaml'),
    'virtual rx8': read('lane3.dfe1', '--port', 'virtual', '--chip', 'rx8'),
  };
  // Extra certificates slow every start of Node alike, which would flatter the ratio.
  const env = { ...user.env, NODE_EXTRA_CA_CERTS: undefined };
  const timesMs = Object.values(cases).map(() => []);
  for (let round = 0; round < READS; round++) {
    Object.values(cases).forEach((words, index) => {
      const { result, seconds } = timed(() => spawnSync(process.execPath, words, { env }));
      if (result.status !== 0) throw new Error(`${words.join(' ')}: ${result.stderr}`);
      timesMs[index].push(1000 * seconds);
    });
  }
  return Object.keys(cases).map((name, index) => {
    const ratio = median(timesMs[index]) / median(timesMs[0]);
    return {
      case: name,
      ms: rounded(median(timesMs[index]), 0),
      'least ms': rounded(Math.min(...timesMs[index]), 0),
      ratio: rounded(ratio, 2),
      ...(index > 0 && { target: `≤ ${TARGET_RATIO}`, met: ratio <= TARGET_RATIO }),
    };
  });
}

function timeEmptyWindow(folder) {
  const startedAtMs = Date.now();
  const { stdout } = spawnSync(process.env.CHIPBENCH_ELECTRON, [...ELECTRON_FLAGS, folder], {
    encoding: 'utf8',
    timeout: 15_000,
    killSignal: 'SIGKILL',
  });
  if (!stdout) throw new Error('The empty window did not open; check the display.');
  return (parseInt(stdout) - startedAtMs) / 1000;
}

/** Seconds from the launch to the end of each step. They include attaching the test driver. */
async function timeLaunch(steps) {
  const startedAtMs = performance.now();
  const electron = await _electron.launch({
    executablePath: process.env.CHIPBENCH_ELECTRON,
    args: [...ELECTRON_FLAGS, '.'],
    env: newUser().env,
    timeout: 60_000,
  });
  try {
    const [page, timesS] = [await electron.firstWindow(), []];
    for (const step of steps) {
      await step(page);
      timesS.push((performance.now() - startedAtMs) / 1000);
    }
    return timesS;
  } finally {
    // Only the start is measured, so there is no need to wait for an orderly end.
    const ended = once(electron.process(), 'exit');
    process.kill(-electron.process().pid, 'SIGKILL');
    await ended;
  }
}

export async function benchLaunch() {
  console.log(`\nThe window's first launch, no GPU; medians of ${LAUNCHES}, taken in turn`);
  const { path } = newUser();
  writeFileSync(
    path('package.json'),
    '{ "name": "chipbench-baseline", "version": "1.0.0", "main": "empty.js" }',
  );
  writeFileSync(path('empty.js'), EMPTY_WINDOW);
  const shown = (page, selector) => page.locator(selector).first().waitFor({ state: 'attached' });
  const rounds = [];
  while (rounds.length < LAUNCHES) {
    const emptyS = timeEmptyWindow(path('.'));
    const own = await timeLaunch([
      // The list of chips comes from the engine, so by then both processes answer.
      (page) => shown(page, 'option:text-is("cht16")'),
      async (page) => {
        await page.getByRole('button', { name: 'Start a virtual cht16' }).click();
        await shown(page, '[data-lanes="16"]');
      },
    ]);
    rounds.push([emptyS, ...own]);
  }
  const names = ['baseline: an empty Electron window', 'usable', 'a click later, live traces'];
  return names.map((name, index) => {
    const timesS = rounds.map((round) => round[index]);
    return {
      case: name,
      seconds: rounded(median(timesS), 2),
      least: rounded(Math.min(...timesS), 2),
      ...(name === 'usable' && {
        target: `≤ ${TARGET_LAUNCH_S}`,
        met: median(timesS) <= TARGET_LAUNCH_S,
      }),
    };
  });
}
