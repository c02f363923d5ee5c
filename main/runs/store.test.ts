import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { indices } from '@shared/math/arrays';
import { bathtub } from '../../test/support/figures';
import { madeUpDie, storeRun } from '../../test/support/runs';
import { scratchFolder } from '../../test/support/scratch';
import { summaryOf } from '../reports/outline';
import { RunStore } from './store';

test('the cache never outlives a change to a run, and its own damage changes nothing', () => {
  const home = scratchFolder();
  const folders = indices(60).map((index) => storeRun(home, madeUpDie(index, 1)));
  const list = () => new RunStore(home).list();
  const first = list();
  const cache = join(home, 'runs.cache');
  expect(existsSync(cache)).toBe(true);
  expect(list()).toEqual(first);
  writeFileSync(cache, readFileSync(cache, 'utf8').replace('W3-60', 'W9-60'));
  expect(list()).toEqual(first);

  writeFileSync(join(folders[59], 'run.json'), '{"format": 1');
  storeRun(home, madeUpDie(58, 1, { die: 'renamed' }));
  rmSync(folders[0], { recursive: true });
  expect(list()).toMatchObject([
    { status: 'damaged' },
    { run: { die: 'renamed' } },
    ...JSON.parse(JSON.stringify(first.slice(2, -1))),
  ]);
});

test('damaged figures cost a comparison only that run’s plots', () => {
  const home = scratchFolder();
  const folders = indices(3).map((index) => storeRun(home, madeUpDie(index, 1), [bathtub()]));
  writeFileSync(join(folders[1], 'figures.json'), '[');
  const [{ blocks }] = summaryOf(folders.map((folder) => new RunStore(home).open(folder)));
  expect(blocks.find(({ kind }) => kind === 'notice').text).toContain(
    join(folders[1], 'figures.json'),
  );
  const { series } = blocks.find(({ kind }) => kind === 'plot').figure;
  expect([...new Set(series.map(({ colour }) => colour))]).toEqual([0, 2]);
});

test('a run whose registers are no codes is damaged', () => {
  const home = scratchFolder();
  for (const [index, code] of [1, '0xFFFFFFFFFFFFFFFF', 'on', null].entries())
    storeRun(home, madeUpDie(index, 0, { registers: { before: { code } } }));
  expect(
    new RunStore(home)
      .list()
      .map(({ status }) => status)
      .join(),
  ).toBe('damaged,damaged,pass,pass');
});

test('the latest run is a plan, not its last step', () => {
  const [home, plan] = [scratchFolder(), madeUpDie(0, 1)];
  storeRun(home, plan);
  storeRun(home, madeUpDie(1, 1, { partOf: plan.id }));
  expect(new RunStore(home).load('latest').run.id).toBe(plan.id);
});
