// Files as release 0.1 stored them. They are never regenerated: every later release has to open them.
import { cpSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { readDetector } from '@main/files/seizures/detectors';
import { settingsSchema } from '@shared/contract/settings';
import { sampleScorer } from '@shared/neural/seizure/detector';
import { newUser } from '../support/processes';

const fixture = (name) => resolve('test/fixtures/format-1', name);
const user = newUser();

test('a map and a profile', async () => {
  const { result } = await user.json(
    'reg',
    'apply',
    fixture('profile.yaml'),
    '--chip',
    fixture('run/map.yaml'),
    '--port',
    'virtual',
  );
  expect(result.values).toMatchObject({ 'ch0.mode': 1, 'ch0.lut3': 16 });
  expect((await user.json('inspect', fixture('profile.yaml'))).result.learnedDecoder).toBe(true);
});

test('a recording and its stream', async () => {
  const before = (await user.json('inspect', fixture('run/recording.edf'))).result;
  expect(before).toMatchObject({ durationS: 0.05, annotations: [{ onsetS: 0.02, text: 'light' }] });
  await user.json(
    'neural',
    'decode',
    fixture('run/recording.edf'),
    '--decoder',
    'learned',
    '--out',
    'again.edf',
  );
  expect((await user.json('inspect', 'again.edf')).result).toEqual(before);
});

test('a run', async () => {
  expect((await user.json('report', fixture('run'), '--out', 'report.html')).status).toBe(0);
  const html = readFileSync(user.path('report.html'), 'utf8');
  for (const text of ['Samples per channel', 'W1-04', '<svg', 'ch15.lut7'])
    expect(html).toContain(text);
});

test('the write log and the settings', async () => {
  cpSync(fixture('writes'), join(user.home, 'writes'), { recursive: true });
  expect((await user.json('reg', 'log', '--last', '100')).result).toContainEqual(
    expect.objectContaining({ field: 'ch0.gain', before: 3, written: 1 }),
  );
  const stored = JSON.parse(readFileSync(fixture('settings.json'), 'utf8'));
  expect({ format: 1, ...settingsSchema.parse(stored) }).toMatchObject(stored);
});

test('a plan', async () => {
  const { result } = await user.json('run', fixture('plan.yaml'), '--port', 'virtual');
  expect(result).toMatchObject({
    outcome: 'pass',
    metrics: { 'gain.ch0.gain': { value: 37 }, 'sweep.best': { value: 40.1 } },
  });
});

test('a detector', () => {
  const detector = readDetector(fixture('detector.json'));
  expect(detector.rule).toEqual({ threshold: 0.6, smoothingS: 4, refractoryS: 30 });
  // Its one tree gives log-odds of 2 from a first coefficient of 100 on, and −1 below.
  const scoreOf = (microvolts) => sampleScorer(detector)([new Float64Array(64).fill(microvolts)]);
  expect(scoreOf(10.5)).toBeCloseTo(1 / (1 + Math.exp(1)), 6);
  expect(scoreOf(11)).toBeCloseTo(1 / (1 + Math.exp(-2)), 6);
});
