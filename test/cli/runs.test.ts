import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { indices } from '@shared/math/arrays';
import { newUser } from '../support/processes';
import { madeUpDie, storeRun } from '../support/runs';

test('filters choose runs to list and to report, past a damaged one', async () => {
  const user = newUser();
  const folders = indices(12).map((index) => storeRun(user.home, madeUpDie(index, 1)));
  writeFileSync(join(folders[11], 'run.json'), '');
  const { result } = await user.json(
    'runs',
    '--die',
    'w3-1*',
    '--chip',
    'rx8',
    '--since',
    '2025-03-09',
  );
  expect(result.map(({ die }) => die)).toEqual(['W3-11', 'W3-10', 'W3-1']);

  const { stderr } = await user.json('report', '--die', '*', '--out', 'lot.json');
  expect(stderr).toContain('is left out');
  expect(JSON.parse(readFileSync(user.path('lot.json'), 'utf8')).lots[0].dies).toHaveLength(11);
  expect((await user.json('report', '--out', 'all.pdf')).status).toBe(2);
});

test('repeat makes the same virtual die, and a die id never reaches a path', async () => {
  const user = newUser();
  const labels = ['--die', '../x', '--note', '试样 µ'];
  const { result: first } = await user.json(
    'pll',
    'lock',
    '--port',
    'virtual',
    '--seed',
    '7',
    ...labels,
  );
  const { result: second } = await user.json('repeat', 'latest');
  const { metrics, registers, parameters } = first;
  expect(second).toMatchObject({
    metrics,
    registers,
    parameters,
    seed: 7,
    die: '../x',
    repeatOf: first.id,
  });
  expect(dirname(second.folder)).toBe(join(user.home, 'runs'));
  expect(second.id).toMatch(/^[\d-]+pll-lock-[\da-f]{4}$/);

  const { result: other, stderr } = await user.json('repeat', first.id, '--seed', '8');
  expect(stderr).toContain('with seed 7, and this one is on a virtual board with seed 8');
  expect(other.die).toBeUndefined();
});
