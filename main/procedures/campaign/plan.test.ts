import { existsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { cancelledError } from '@shared/errors';
import { openBoard, run } from '../../../test/support/bench';
import { saveFiles } from '../../../test/support/recordings';
import { scratchFolder } from '../../../test/support/scratch';
import { RunStore } from '../../runs/store';

const CLEANUP = 'cleanup:\n  - set: { board.scratch: 99 }\n';
const planOf = (steps, others = {}) =>
  saveFiles({
    'a.plan.yaml': `chip: cht16\nsteps:\n${steps.map((step) => `  - ${step}\n`).join('')}${CLEANUP}`,
    ...others,
  });
const gain = (limit, more = '') =>
  `{ run: reg sample ch0.gain, limits: { ch0.gain: '${limit}' }${more} }`;

async function runPlan(steps, { files, board, ...options } = {}) {
  const bench = board ?? (await openBoard());
  const stored = await run('plan', { plan: planOf(steps, files) }, { ...bench, ...options });
  expect(bench.device.registers.values['board.scratch']).toBe(99);
  return {
    ...stored.run,
    figures: stored.figures,
    statuses: stored.run.details.steps.map(({ status }) => status).join(' '),
  };
}

test('profiles, settings and files go from step to step', async () => {
  const result = await runPlan(
    [
      'profile: low.yaml',
      gain('30..31 dB'),
      "set: { 'ch*.mode': raw }",
      '{ run: neural record --seconds 0.1 --out a.edf }',
      '{ RUN: neural.learn, With: { file: a.edf, out: b.yaml } }',
      'profile: b.yaml',
      'wait: 10ms',
      '{ sweep: { ch0.gain: [0, 2] }, with: { measure: reg sample ch0.gain }, limits: { best: { min: 37, max: 37 } } }',
    ],
    { files: { 'low.yaml': 'ch0.gain: 0' } },
  );
  expect(result).toMatchObject({
    outcome: 'pass',
    title: 'a.plan',
    statuses: 'done pass done done done done done pass done',
  });
  expect(result.metrics['reg-sample.ch0.gain']).toMatchObject({
    value: 30.8,
    limits: { minimum: 30, maximum: 31 },
  });
  expect(existsSync(join(result.folder, 'b.yaml'))).toBe(true);
  expect(existsSync(join(dirname(result.folder), result.details.steps[1].runId))).toBe(true);
  expect(result.figures.map(({ title }) => title)).toEqual(
    expect.arrayContaining(['Steps', 'Recording: The whole recording']),
  );
});

test('a failed limit, a metric never measured and a bench fault are three outcomes, and none a pass', async () => {
  const failed = await runPlan([
    gain('<= 3'),
    gain('>= 3'),
    gain('<= 3', ', onFail: stop'),
    gain('>= 3'),
  ]);
  expect(failed).toMatchObject({
    outcome: 'fail',
    details: { verdict: 'fail' },
    statuses: 'fail pass fail skipped done',
  });
  expect(failed.metrics['reg-sample-4.ch0.gain']).toMatchObject({
    value: null,
    reason: 'the step was skipped',
  });

  const unmeasured = await runPlan([
    gain('>= 3'),
    '{ run: neural record --seconds 0.05, limits: { alarms: 0 } }',
    "{ run: amplifier merit --enob 9 --power 1uW --sample-rate 20k, limits: { nef: '<= 3' } }",
  ]);
  expect(unmeasured).toMatchObject({
    outcome: 'fail',
    details: { verdict: 'unmeasured' },
    statuses: 'pass unmeasured unmeasured done',
  });
  expect(unmeasured.failures.join()).toMatch(/does not give it with these options.*NEF/);

  const board = await openBoard();
  board.device.connectGenerator(() => undefined);
  const broken = await runPlan(
    [gain('<= 3'), 'run: amplifier response --from 500 --to 1k', gain('>= 3')],
    { board },
  );
  expect(broken).toMatchObject({
    outcome: 'error',
    error: { code: 'no-tone' },
    details: { verdict: 'error' },
    statuses: 'fail error skipped done',
  });
});

test('the clean-up runs after a cancel, and the operator can fail a prompt', async () => {
  const controller = new AbortController();
  const onProgress = ({ step }) =>
    step.startsWith('Wait') && setTimeout(() => controller.abort(cancelledError()), 10);
  expect(
    await runPlan(['wait: 1h', gain('>= 3')], { signal: controller.signal, onProgress }),
  ).toMatchObject({ outcome: 'cancelled', statuses: 'cancelled skipped done' });
  const operator = { ask: async (question) => question.includes('Ready') };
  expect(
    await runPlan(['prompt: Ready?', 'prompt: Is the LED green?'], { operator }),
  ).toMatchObject({
    outcome: 'fail',
    failures: ['Is the LED green?: The operator answered no.'],
  });
});

test.each([
  ['run: reg tset', /step 2.*did you mean "reg test"/],
  ['run: adc spectrum --levle 1', /no option "levle"/],
  ['run: amplifier rejection --ripple 0.5', /cannot bear/],
  ['run: neural playback missing.edf', /There is no file/],
  ['run: pll lock', /pll/i],
  ['profile: missing.yaml', /There is no file/],
  ['set: { ch0.lut0: 64 }', /ch0.lut0/],
  ['{ run: reg test, wait: 1 }', /run and wait/],
  ['{ run: reg test, limits: { failedFields: few } }', /no limit/],
  ['{ run: reg test, limits: { failedFeilds: 0 } }', /step 2.*did you mean failedFields/],
  ['{ run: reg test, limits: { errors: 0 } }', /use testedFields or failedFields/],
  ['{ run: reg sample ch0.gain, limits: { ch1.mode: 0 } }', /no metric "ch1.mode"/],
  [gain('>= 3 V'), /ch0.gain is in dB/],
  ['{ run: amplifier response, limits: { highCornerHz: 11 kHz..900 Hz } }', /ends below its start/],
  ['{ sweep: { ch0.gain: all }, with: { measure: adc spectrum, metric: enbo } }', /mean enob/],
  ['{ run: reg test, limit: { failedFields: 0 } }', /limit/],
  ['run: neural record --seconds 1 --out ../x.edf', /plain name/],
  ['{ sweep: { ch0.gain: 0..9 }, with: { measure: reg test } }', /ch0.gain/],
])('a plan with "%s" is refused whole', async (step, message) => {
  const board = await openBoard();
  await expect(
    run('plan', { plan: planOf(['set: { ch1.gain: 0 }', step]) }, board),
  ).rejects.toThrow(message);
  expect(board.writes).toEqual([]);
});

test('a resumed plan gets back the decoder that an earlier step learned', async () => {
  const plan = planOf([
    "set: { 'ch*.mode': raw }",
    'run: neural record --seconds 0.3 --out raw.edf',
    'run: neural tune raw.edf',
    'prompt: Go on?',
    'run: neural record --seconds 0.05 --decoder learned',
  ]);
  const store = new RunStore(scratchFolder());
  const [first, second] = [await openBoard(), await openBoard()];
  const leaves = { ask: () => Promise.reject(cancelledError()) };
  const cut = await run('plan', { plan }, { ...first, store, operator: leaves });
  expect(cut.run.outcome).toBe('cancelled');

  const operator = { ask: async () => true };
  const resumed = await run('plan', { plan, resume: 'latest' }, { ...second, store, operator });
  expect(resumed.run.outcome).toBe('done');
  expect(second.session.learnedDecoder).toEqual(first.session.learnedDecoder);
});

test('a plan of another chip or a later format is refused, and one as Windows saves it is not', async () => {
  const board = await openBoard();
  const plan = planOf([]);
  const attempt = (text, encoding) => (
    writeFileSync(plan, text, encoding),
    run('plan', { plan }, board)
  );
  await expect(attempt('chip: rx8\nsteps: [{ run: reg test }]')).rejects.toThrow(
    /is for rx8, not cht16/,
  );
  await expect(attempt('format: 2\nsteps: [{ run: reg test }]')).rejects.toThrow(/format 2/);
  expect(
    (await attempt('\uFEFFTitle: 试样\r\n\r\nSTEPS:\r\n\t- Run: reg test\r\n', 'utf16le')).run,
  ).toMatchObject({ title: '试样', outcome: 'pass' });
});
