import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { inlineJobs, openBoard, run } from '../../test/support/bench';
import { madeUpRun, storeRun } from '../../test/support/runs';
import { scratchFolder } from '../../test/support/scratch';
import { SMALL_DETECTOR } from '../../test/support/seizures';
import { loadChip } from '../chips/catalogue';
import { writeDetector } from '../files/seizures/detectors';
import { RunStore } from '../runs/store';
import { prepareRepeat } from './repeat';
import { runProcedure } from './runProcedure';

async function repeat({ folder }, session) {
  const store = new RunStore(scratchFolder());
  const { prepared } = await prepareRepeat(store, folder);
  const { signal } = new AbortController();
  const rest = { jobs: inlineJobs, labels: {}, signal, operator: { finished: false } };
  return (await runProcedure(prepared, { store, definition: session.definition, session, ...rest }))
    .run;
}

test('a repeat starts from the same registers, and keeps the first run’s files', async () => {
  const { session, chip } = await openBoard();
  const out = join(scratchFolder(), 'a.edf');
  await chip.write({ 'ch0.gain': 1, 'ch3.lut2': 9 }, 'edit');
  const { run: first } = await run('neural.record', { seconds: 0.05, out }, { session });
  const recorded = readFileSync(out);
  await chip.write({ 'ch0.gain': 2, 'ch1.gain': 0, 'ch3.lut2': 4 }, 'edit');

  const second = await repeat(first, session);
  expect(second).toMatchObject({ outcome: 'done', repeatOf: first.id, warnings: first.warnings });
  for (const name of ['ch0.gain', 'ch1.gain', 'ch3.lut2']) {
    expect(second.registers.before[name]).toBe(first.registers.before[name]);
  }
  expect(basename(second.parameters.out)).toBe('a-repeat1.edf');
  expect(readFileSync(out)).toEqual(recorded);

  const other = await openBoard({ definition: loadChip('lbcs8') });
  await expect(repeat(first, other.session)).rejects.toThrow('connect the same chip');
  expect(other.writes).toEqual([]);
});

test('a repeat has the decoder and the detector that the first run found on its board', async () => {
  const { session } = await openBoard();
  const detector = join(scratchFolder(), 'patient.json');
  writeDetector(detector, SMALL_DETECTOR);
  const { paths } = await run('neural.record', { seconds: 0.3 }, { session });
  await run('neural.tune', { file: paths.recording }, { session });
  await run('neural.deploy', { detector }, { session });
  const { run: first } = await run(
    'neural.record',
    { seconds: 0.05, decoder: 'learned' },
    { session },
  );

  const other = await openBoard();
  expect(await repeat(first, other.session)).toMatchObject({
    outcome: 'done',
    details: { decoder: 'learned', detector: 'patient.json' },
  });
  expect(other.session.learnedDecoder).toEqual(session.learnedDecoder);
  expect(other.session.detector).toEqual(session.detector);
});

test('it says when an input has changed, and refuses when one is gone', async () => {
  const { session } = await openBoard();
  const profile = join(scratchFolder(), 'p.txt');
  writeFileSync(profile, 'ch0.gain: 1');
  const { run: first } = await run('reg.test', {}, { session, profile });
  expect((await repeat(first, session)).warnings).toEqual([]);
  writeFileSync(profile, 'ch0.gain: 2');
  expect((await repeat(first, session)).warnings).toEqual([
    expect.stringContaining('p.txt has changed'),
  ]);
  rmSync(profile);
  await expect(repeat(first, session)).rejects.toThrow('which is gone');
});

test('options that are stored as lists or bands come back as they were', async () => {
  const parameters = { detectors: [1, 8], sweep: { fromHz: 1e3, toHz: 1e8 } };
  const folder = storeRun(
    scratchFolder(),
    madeUpRun(0, { procedure: 'pll.phase-noise', parameters }),
  );
  const { prepared } = await prepareRepeat(new RunStore(scratchFolder()), folder);
  expect(prepared.parameters).toMatchObject(parameters);
});

test('a plan that was resumed is repeated from its start', async () => {
  const home = scratchFolder();
  const parameters = { plan: resolve('examples/rx8.plan.yaml') };
  const first = madeUpRun(0, { parameters });
  const resumed = {
    parameters: { ...parameters, resume: 'latest' },
    details: { resumedFrom: first.id },
  };
  for (const each of [first, madeUpRun(1, resumed)]) storeRun(home, each);
  const { original, prepared } = await prepareRepeat(new RunStore(home), 'latest');
  expect([original.id, prepared.parameters.resume]).toEqual([first.id, undefined]);
});
