import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatDetector, parseDetector } from '@shared/formats/detectorFile';
import { sequenciesOf } from '@shared/neural/lut';
import { metricsOf, run } from '../../../../test/support/bench';
import { dataFile } from '../../../../test/support/data';
import { scratchFolder } from '../../../../test/support/scratch';
import { THREE_FILES, writeStudy } from '../../../../test/support/seizures';

const train = (files, parameters = {}) =>
  run('neural.seizure', { folder: writeStudy(files), ...parameters });
const changed = (changes) => ({ ...THREE_FILES, 'c.edf': changes });
const modelOf = ({ paths }) => readFileSync(paths.detector, 'utf8');

describe('on public recordings, the AUC is within 0.02 of that of XGBoost 1.7', () => {
  test.for([
    ['kramer', 1.0],
    ['chbmit', 0.87],
    ['bonn', 0.97],
  ])('%s', { timeout: 120_000 }, async ([name, reference], { skip }) => {
    const stored = await run('neural.seizure', {
      folder: dataFile(`neural/seizure/${name}`, skip),
    });
    expect(metricsOf(stored).windowAuc).toBeGreaterThanOrEqual(reference - 0.02);
  });

  test('and near 0.5 with shuffled labels', { timeout: 60_000 }, async ({ skip }) => {
    const stored = await run('neural.seizure', {
      folder: dataFile('neural/seizure/bonn', skip),
      control: 'shuffle',
    });
    expect(Math.abs(metricsOf(stored).windowAuc - 0.5)).toBeLessThan(0.03);
    expect(metricsOf(stored).sensitivityPercent).toBeNull();
    expect(stored.paths.detector).toBeUndefined();
  });
});

test('it finds the electrode and the rows that carry the seizure', async () => {
  const names = [...'ABCDEGHIJKLMNOPQRSF'];
  const stored = await train({
    'a.edf': { names },
    'b.edf': { names },
    'c.edf': { names, seizures: [] },
    'd.edf': { names },
  });
  expect(metricsOf(stored)).toMatchObject({
    sensitivityPercent: 100,
    falseAlarms: 0,
    sequences: 3,
    seizureFreeHours: expect.closeTo(195 / 3600, 9),
  });
  expect(metricsOf(stored).windowAuc).toBeGreaterThan(0.999);
  expect(metricsOf(stored).latencyS).toBeCloseTo(2.1, 0);
  const { channels, trees } = parseDetector(modelOf(stored));
  expect(channels).toHaveLength(16);
  expect(trees).toHaveLength(8);
  expect(sequenciesOf(channels.find(({ name }) => name === 'F').rows)).toEqual(
    expect.arrayContaining([9, 10]),
  );
  expect(stored.run.inputs.map(({ sha256 }) => sha256.length)).toEqual([64, 64, 64, 64]);
  expect(
    formatDetector(parseDetector(modelOf(stored))).match(/"split_conditions":[^\]]*/g),
  ).toEqual(modelOf(stored).match(/"split_conditions":[^\]]*/g));
});

test('a fold learns nothing from the sequence that it is tested on', async () => {
  const alone = await train(changed({ focus: ['B'] }));
  expect(alone.run.details.files.map(({ latenciesS }) => latenciesS[0] !== null)).toEqual([
    true,
    true,
    false,
  ]);
  // Neither its scale nor its labels may move the threshold or the alarms.
  const huge = (signals) =>
    signals.map((signal) => ({ ...signal, values: signal.values.with(-1, 30_000) }));
  const [plain, other] = [
    await train(THREE_FILES),
    await train(changed({ change: huge, annotations: [[2, 9, 'seizure']] })),
  ];
  const { threshold, alarmsS } = plain.run.details.files[2];
  expect(other.run.details.files[2]).toMatchObject({ threshold, alarmsS, falseAlarmsS: alarmsS });
});

test('labels from annotations, a summary, a table and typed intervals give one detector', async () => {
  const wanted = modelOf(await train(THREE_FILES));
  const names = Object.keys(THREE_FILES);
  const withAnnotations = (annotations) =>
    Object.fromEntries(names.map((name) => [name, { annotations }]));
  const bare = writeStudy(withAnnotations([]));
  const table = join(scratchFolder(), 'events.csv');
  writeFileSync(
    table,
    `\uFEFFFile;Onset;Duration\n${['A', 'b.EDF', 'C:\\eeg\\c.edf'].map((name) => `${name};30,0;15`).join('\n')}`,
    'utf16le',
  );
  writeFileSync(
    join(bare, 'x-summary.txt'),
    names
      .map(
        (name) =>
          `File Name: ${name}\nNumber of Seizures in File: 1\nSeizure Start Time: 30 seconds\nSeizure End Time: 45 seconds\n`,
      )
      .join('\n'),
  );
  for (const parameters of [
    { folder: bare },
    { folder: bare, labels: table },
    { folder: bare, seizure: names.map((name) => `${name}=30-45`) },
    {
      folder: writeStudy(
        withAnnotations([
          [30, 0, 'On'],
          [45, 0, 'Off'],
        ]),
      ),
      seizureText: ['on'],
      endText: ['off'],
    },
  ]) {
    expect(modelOf(await run('neural.seizure', parameters))).toBe(wanted);
  }
});

test('channels are matched by name, in any order, case and unit', async () => {
  const inMillivolts = (signal) => ({
    ...signal,
    label: signal.label.toLowerCase(),
    unit: 'mV',
    physical: [-32.768, 32.767],
  });
  const stored = await train(
    changed({ names: ['C', 'F', 'X', 'B', 'A'], change: (signals) => signals.map(inMillivolts) }),
  );
  expect(stored.run.warnings).toEqual([expect.stringMatching(/not every file has them.*"x"/)]);
  expect(metricsOf(stored)).toEqual(metricsOf(await train(THREE_FILES)));
});

test('a repeated name counts only where it has the same places in every file', async () => {
  const names = ['A', 'F', 'A'];
  const same = await train({ 'a.edf': { names }, 'b.edf': { names } });
  expect(same.run.details.electrodes).toEqual(['A', 'F', 'A (2)']);
  const moved = await train({ 'a.edf': { names }, 'b.edf': { names: ['A', 'A', 'F'] } });
  expect(moved.run.details.electrodes).toEqual(['F']);
  expect(moved.run.warnings).toEqual([expect.stringMatching(/"A" names several channels/)]);
});

test('a seizure that runs past the end is cut there', async () => {
  const stored = await train(changed({ seizures: [[50, 70]] }));
  expect(stored.run.warnings).toEqual([
    expect.stringMatching(/ends at 70 s, but c.edf is 60 s long/),
  ]);
  expect(stored.run.details.files[2].seizures).toEqual([{ startS: 50, endS: 60 }]);
});

const atHalfRate = (signals) =>
  signals.map((signal) => ({
    ...signal,
    perRecord: 128,
    values: signal.values.slice(0, 128 * 60),
  }));

test.each([
  [{}, {}, /holds no recordings/],
  [{ 'a.edf': { annotations: [[1, 2, 'Anfall']] } }, {}, /no recording has a seizure.*"Anfall"/],
  [{ 'a.edf': {}, 'b.edf': { seizures: [] } }, {}, /Only a.edf holds a seizure/],
  [
    THREE_FILES,
    { seizure: ['a.edf=30-45', 'b.edf=300-310'] },
    /starts at 300 s, but b.edf is 60 s long/,
  ],
  [THREE_FILES, { seizure: ['d.edf=1-2'] }, /no recording "d.edf"/],
  [THREE_FILES, { seizure: ['a.edf=1-2'], seizureText: ['x'] }, /more than one way/],
  [changed({ names: ['X', 'Y'] }), {}, /c.edf lacks "A"/],
  [changed({ change: atHalfRate }), {}, /c.edf has "A" at 128 Hz, not 256 Hz/],
])('names what is wrong with %j %j', async (files, parameters, message) => {
  await expect(train(files, parameters)).rejects.toThrow(message);
});

test('a recording that does not fit can be left out, and none is overwritten', async () => {
  const folder = writeStudy(changed({ names: ['X', 'Y'] }));
  expect(metricsOf(await run('neural.seizure', { folder, leaveOut: ['c'] })).sequences).toBe(2);
  await expect(run('neural.seizure', { folder, out: join(folder, 'a.edf') })).rejects.toThrow(
    /would destroy/,
  );
});
