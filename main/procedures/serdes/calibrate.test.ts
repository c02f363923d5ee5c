import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cancelledError } from '@shared/errors';
import { isSetting } from '@shared/registers/map';
import { parseProfile } from '@shared/registers/profile';
import { metricsOf, run } from '../../../test/support/bench';
import { BACKPLANE, dataFile } from '../../../test/support/data';
import {
  bundleOf,
  openReceiver,
  optimalWidthUi,
  RX8,
  trueWidthUi,
} from '../../../test/support/receiver';

const settingsOf = (chip) => chip.read(RX8.map.fields.filter(isSetting).map(({ name }) => name));
const widthOf = async (bench, parameters = {}) =>
  metricsOf(await run('serdes.bathtub', parameters, bench)).eyeWidthUi;

// `npm run bench -- dies` does the same on 20 dies.
describe.each([11, 12])('die %i', (seed) => {
  test('has a closed eye on Ch2 without cancellation, and an open one with it', async () => {
    const bench = await openReceiver(bundleOf('ch2'), { seed });
    expect(metricsOf(await run('serdes.calibrate', { cancel: 'none' }, bench)).eyeWidthUi).toBe(0);
    expect(await widthOf(bench)).toBe(0);
    expect(Math.abs((await widthOf(bench, { aggressors: 'off' })) - 0.4)).toBeLessThan(0.06);

    const stored = await run('serdes.calibrate', {}, bench);
    expect(stored.run).toMatchObject({ outcome: 'done', source: 'simulated', warnings: [] });
    expect(stored.run.metrics.eyeWidthUi.qualifier).toBe('extrapolated');
    expect(metricsOf(stored).eyeWidthUi).toBeGreaterThanOrEqual(0.125);
    expect(metricsOf(stored).roundTrips).toBeLessThanOrEqual(1500);
    expect(await widthOf(bench)).toBeGreaterThanOrEqual(0.125);
    expect(Math.abs((await widthOf(bench, { aggressors: 'off' })) - 0.4)).toBeLessThan(0.06);
    // The profile is what the board now holds.
    const { values } = parseProfile(readFileSync(stored.paths.profile, 'utf8'), RX8.map);
    expect(await settingsOf(bench.chip)).toMatchObject(values);
    expect(Math.abs(bench.device.pathOf(3).thresholdV('data'))).toBeLessThan(0.0005);
  });
});

test.for(['ch1', 'ch2', 'backplane'])(
  'comes within 90 % of an optimiser on %s',
  async (name, { skip }) => {
    const bundle = bundleOf(
      name === 'backplane' ? BACKPLANE.map((file) => dataFile(file, skip)) : name,
    );
    const bench = await openReceiver(bundle, { seed: 5 });
    await run('serdes.calibrate', {}, bench);
    const reached = trueWidthUi(bench.device, 3);
    expect(reached / optimalWidthUi(bundle, 5, 3).widthUi).toBeGreaterThan(0.9);
    const measured = await widthOf(bench);
    expect(Math.abs(measured - reached)).toBeLessThan(1 / 32);
    if (name === 'ch1') expect(measured).toBeGreaterThan(0.25);
  },
);

test('gives lanes one phase that lies in all their eyes, and leaves the other lanes alone', async () => {
  const bench = await openReceiver(bundleOf('ch2'));
  const before = await settingsOf(bench.chip);
  const {
    run: { details },
  } = await run('serdes.calibrate', { lane: '0,7' }, bench);
  expect(details.lanes.map(({ lane }) => lane)).toEqual([0, 7]);
  const changed = Object.entries(await settingsOf(bench.chip)).filter(
    ([name, code]) => before[name] !== code,
  );
  expect(changed.filter(([name]) => !/^(lane[07]\.|board\.phase)/.test(name))).toEqual([]);
  // An outer lane has no neighbour on one side.
  expect(details.values).toMatchObject({ 'lane0.ctxc_left': 0, 'lane7.ctxc_right': 0 });
  for (const lane of [0, 7]) {
    const { points } = (await run('serdes.bathtub', { lane }, bench)).run.details;
    expect(points.find(({ phaseUi }) => phaseUi === 0).errors).toBe(0);
  }
});

test('shows its steps as it goes, and puts the registers back when cancelled', async () => {
  const bench = await openReceiver(bundleOf('ch2'));
  await bench.chip.write({ 'lane3.dfe2': -7, 'board.tx5': 0 }, 'test');
  const before = await settingsOf(bench.chip);
  const controller = new AbortController();
  const onFigures = (figures) =>
    figures.at(-1).title.includes('CTXC') && controller.abort(cancelledError());
  const stored = await run(
    'serdes.calibrate',
    {},
    { ...bench, signal: controller.signal, onFigures },
  );
  expect(stored.run).toMatchObject({ outcome: 'cancelled', metrics: {}, files: {} });
  expect(stored.figures.map(({ title }) => title.slice(8))).toEqual([
    'latch offsets',
    'timing',
    'CTLE sweep',
    'DFE correlations',
    'DFE taps',
    'CTXC sweep',
  ]);
  expect(await settingsOf(bench.chip)).toEqual(before);
});

test('names a tap at its rail, and calls a hopeless eye closed', async () => {
  const clean = bundleOf('ch1');
  // An echo three UI late, of half the size, is more than a tap can cancel.
  const response = (to, from) =>
    to === from
      ? (hz) => {
          const { re, im } = clean.response(to, to)(hz);
          const [c, s] = [Math.cos, Math.sin].map((f) => 0.7 * f((-2 * Math.PI * hz * 3) / 7e9));
          return { re: re * (1 + c) - im * s, im: im * (1 + c) + re * s };
        }
      : clean.response(to, from);
  const stored = await run(
    'serdes.calibrate',
    { cancel: 'none' },
    await openReceiver({ ...clean, response }),
  );
  expect(stored.run.outcome).toBe('done');
  expect(metricsOf(stored).eyeWidthUi).toBe(0);
  expect(stored.run.warnings.join()).toMatch(/at the rail.*lane3\.dfe3/);
});

test('a correlator that never finishes is a bench fault, not a profile', async () => {
  const bench = await openReceiver(bundleOf('ch2'), {
    tamper: (device) => (device.elapse = () => {}),
  });
  const { run: result } = await run('serdes.calibrate', {}, bench);
  expect(result).toMatchObject({ outcome: 'error', error: { code: 'correlator-fault' } });
  expect(result.files).toEqual({});
});
