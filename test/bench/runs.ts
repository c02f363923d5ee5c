// 10,000 runs in the terminal and the window, and the report of a lot of 50 dies.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { loadChip } from '@main/chips/catalogue';
import { indices } from '@shared/math/arrays';
import { resetValues } from '@shared/registers/map';
import { bathtub, eye } from '../support/figures';
import { newUser } from '../support/processes';
import { madeUpDie, storeRun } from '../support/runs';
import { openElectron } from '../support/windows';
import { medianOf, rounded, runReference, timeCommand, timed } from './measure';

const RUNS = 10_000;
const DIES = 50;
const METRICS = 12;
const REPEATS = 3;

const READ_ALL = `
const fs = require('fs'), root = process.argv[1] + '/runs/';
for (const id of fs.readdirSync(root)) JSON.parse(fs.readFileSync(root + id + '/run.json', 'utf8'));`;

function storeLot(user, count, figures) {
  const { map, mapText } = loadChip('rx8');
  const before = resetValues(map);
  const taps = Object.keys(before).filter((name) => /dfe\d$/.test(name));
  for (const index of indices(count)) {
    const after = {
      ...before,
      ...Object.fromEntries(taps.map((name, tap) => [name, (index + tap) % 5])),
    };
    storeRun(
      user.home,
      madeUpDie(index, METRICS, { registers: { before, after } }),
      figures,
      figures && mapText,
    );
  }
}

function row(name, { seconds, processorSeconds }, targetS) {
  return {
    case: name,
    seconds: rounded(seconds, 2),
    ...(processorSeconds && { 'processor s': rounded(processorSeconds, 2) }),
    ...(targetS && { target: `< ${targetS} s`, met: seconds < targetS }),
  };
}

async function waited(action) {
  const startedAtMs = performance.now();
  await action();
  return { seconds: (performance.now() - startedAtMs) / 1e3 };
}

export async function benchRuns() {
  console.log(`\nList ${RUNS} runs of rx8, each with ${METRICS} metrics and its registers`);
  const user = newUser();
  storeLot(user, RUNS);
  const list = () => timeCommand(user, 'runs', '--die', 'W3-77');
  const rows = [
    row('runs --die, with no cache', list()),
    row('runs --die', medianOf(REPEATS, list), 2),
    row(
      'baseline: Node parsing every run.json',
      medianOf(REPEATS, () =>
        timed(() => spawnSync(process.execPath, ['-e', READ_ALL, user.home])),
      ),
    ),
  ];
  const { page, close } = await openElectron(user, { width: 1280, height: 800 });
  const tab = page.getByRole('button', { name: 'Runs', exact: true });
  await tab.waitFor();
  const opening = await waited(() =>
    tab.click().then(() => page.getByText('10,000 runs').waitFor()),
  );
  const search = page.getByLabel('Search runs');
  const searching = await waited(() =>
    search.fill('W3-7777').then(() => page.getByText(/^1 run$/).waitFor()),
  );
  await close();
  return [...rows, row('window: open the view', opening, 2), row('window: search', searching, 0.5)];
}

export function benchReport() {
  console.log(`\nReport ${DIES} dies with ${METRICS} limits each; median of ${REPEATS}`);
  const user = newUser();
  storeLot(user, DIES, [bathtub(), eye()]);
  const report = (name, ...words) =>
    timeCommand(user, 'report', '--chip', 'rx8', '--out', user.path(name), ...words);
  const rows = ['pdf', 'html', 'csv', 'json'].map((format) =>
    row(
      format,
      medianOf(REPEATS, () => report(`lot.${format}`)),
      5,
    ),
  );
  const reference = timed(() =>
    runReference('capability.py', 'python3-scipy', user.path('lot.csv')),
  );
  const [lot] = JSON.parse(readFileSync(user.path('lot.json'), 'utf8')).lots;
  const errors = [
    ...lot.spreads.flatMap((spread) =>
      Object.entries(reference.result.metrics[spread.name]).map(
        ([key, value]) => spread[key] / value - 1,
      ),
    ),
    ...reference.result.interval.map((end, side) => lot.yield.interval[side] / end - 1),
  ];
  const worst = Math.max(...errors.map(Math.abs));
  return [
    ...rows,
    row(
      'baseline: pdf of one die',
      medianOf(REPEATS, () => report('one.pdf', '--last', '1')),
    ),
    row('baseline: NumPy and SciPy, statistics alone', reference),
    {
      case: `largest relative difference from them: ${worst.toExponential(0)}`,
      target: '< 1e-12',
      met: worst < 1e-12,
    },
  ];
}
