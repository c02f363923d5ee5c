import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { listChips } from '@main/chips/catalogue';
import { newUser, waitFor } from '../support/processes';

test.each(listChips())(
  'the example plan of $name passes on a virtual die',
  { timeout: 240_000 },
  async ({ name }) => {
    const { status, result } = await newUser().json(
      'run',
      resolve(`examples/${name}.plan.yaml`),
      '--port',
      'virtual',
    );
    expect({ status, failures: result.failures, error: result.error }).toEqual({
      status: 0,
      failures: [],
    });
    expect(result).toMatchObject({
      procedure: 'plan',
      outcome: 'pass',
      source: 'simulated',
      chip: name,
    });
    expect(Object.values(result.metrics).filter(({ limits }) => limits).length).toBeGreaterThan(5);
  },
);

test('a killed plan resumes at its step, with its registers, on a board that has lost them', async () => {
  const user = newUser();
  writeFileSync(
    user.path('a.yaml'),
    `chip: mpf-pll
steps:
  - set: { board.scratch: 7 }
  - { id: first, run: reg sample board.scratch, limits: { board.scratch: 7 } }
  - wait: 3s
  - { id: last, run: reg sample board.scratch, limits: { board.scratch: 7 } }`,
  );
  const words = ['run', 'a.yaml', '--port', 'virtual', '--die'];
  const killed = user.start(...words, 'A1');
  await waitFor(() => /^pass/m.test(killed.output.stderr));
  await new Promise((done) => setTimeout(done, 700));
  await killed.stop('SIGKILL');
  const { unfinishedRun } = (await user.json('inspect', 'a.yaml')).result;
  expect((await user.json(...words, 'B2', '--resume', 'latest')).result.error.message).toMatch(
    /was for the die "A1"/,
  );

  const { result } = await user.json(...words, 'A1', '--resume', 'latest');
  expect(result).toMatchObject({ outcome: 'pass', details: { resumedFrom: unfinishedRun } });
  expect(result.details.steps.map(({ runId }) => runId && runId > result.id)).toEqual([
    undefined,
    false,
    undefined,
    true,
  ]);
  expect((await user.json('report', 'latest', '--out', 'a.html')).result.runs).toEqual([result.id]);
  expect((await user.json(...words, 'A1', '--resume', 'latest')).status).toBe(2);
});

test('a sweep runs from the terminal, and a bad plan never opens the port', async () => {
  const user = newUser();
  const { result } = await user.json(
    'sweep',
    'cp.current=16:32:8',
    '--measure',
    'pll transfer --step 75M',
    '--port',
    'virtual',
  );
  const bandwidthsHz = result.details.points.map(({ value }) => value);
  expect(bandwidthsHz[0]).toBeLessThan(0.9 * bandwidthsHz[2]);
  writeFileSync(user.path('bad.yaml'), 'chip: rx8\nsteps:\n  - set: { nothing: 1 }');
  expect(await user.json('run', 'bad.yaml', '--port', user.path('no-port'))).toMatchObject({
    status: 2,
    result: { error: { code: 'unknown-field' } },
  });
});
