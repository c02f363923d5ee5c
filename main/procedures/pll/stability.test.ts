import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '@shared/math/random';
import { metricsOf, run } from '../../../test/support/bench';
import { dataFile } from '../../../test/support/data';
import { scratchFolder } from '../../../test/support/scratch';

function analyse(lines, parameters) {
  const file = join(scratchFolder(), 'record.txt');
  writeFileSync(file, lines.join('\n'));
  return run('pll.stability', { file, ...parameters });
}

function series(length, valueAt) {
  const random = new Random(1, 'record');
  return Array.from({ length }, (_, at) => valueAt(at, random.normal()));
}

test("matches Wallin's Allan deviation of the 53230A, with its intervals", async ({ skip }) => {
  const [file, reference] = ['phase', 'oadev'].map((name) =>
    dataFile(`bench/phase-noise/keysight_53230A_tic_${name}.txt`, skip),
  );
  const rows = readFileSync(reference, 'utf8')
    .match(/^ +\d.*/gm)
    .map((row) => row.trim().split(/\s+/).map(Number));
  const { allan } = (await run('pll.stability', { file })).run.details;
  expect(allan.map(({ tauS, terms, exponent }) => [tauS, terms, exponent])).toEqual(
    rows.map((row) => row.slice(1, 4)),
  );
  for (const [at, [, , , , low, deviation, high]] of rows.entries()) {
    expect(allan[at].deviation / deviation).toBeCloseTo(1, 4);
    expect(Math.abs(allan[at].low / low - 1)).toBeLessThan(1e-3);
    expect(Math.abs(allan[at].high / high - 1)).toBeLessThan(1e-3);
  }
});

test("a TimeLab file's phase record agrees with its own phase noise", async ({ skip }) => {
  const file = dataFile('bench/phase-noise/timelab_53100A_mmcm_125_high_bw.tim', skip);
  const jitterOf = async (name, to) =>
    metricsOf(await run(name, { file, from: 0.07, to })).rmsJitterPs;
  // The record has a bandwidth of 5 Hz, which its one reading a second folds below 0.5 Hz.
  expect(
    Math.abs((await jitterOf('pll.stability', 0.5)) / (await jitterOf('pll.phase-noise', 5)) - 1),
  ).toBeLessThan(0.1);
});

test('edges with white jitter give the closed forms', async () => {
  const stored = await analyse(series(2 ** 14, (at, normal) => 1e-9 * at + 2e-12 * normal));
  const metrics = metricsOf(stored);
  const expected = {
    rmsTimeErrorPs: 2,
    rmsJitterPs: 2,
    periodJitterPs: 2 * Math.SQRT2,
    cycleToCycleJitterPs: 2 * Math.sqrt(6),
    allanDeviation: Math.sqrt(3) * 2e-3,
    edgeRateHz: 1e9,
  };
  for (const [name, value] of Object.entries(expected))
    expect(Math.abs(metrics[name] / value - 1), name).toBeLessThan(0.02);
  const again = await run('pll.phase-noise', { file: stored.paths.traces });
  expect(metricsOf(again).rmsJitterPs).toBe(metrics.rmsJitterPs);
});

test('a tone in the time error is a spur of its power', async () => {
  const rows = series(4096, (at, normal) => `${at},${5 * Math.sin(0.7 * at) + 0.1 * normal}`);
  const { figures } = await analyse(['Time (us),TIE (ps)', ...rows], { carrier: '100M' });
  // Half the peak deviation of π mrad is −56.08 dBc, at 0.7 rad/µs.
  const [[, offset, level], ...others] = figures.find(({ title }) => title === 'Spurs').rows;
  expect([parseFloat(offset), parseFloat(level), others]).toEqual([
    expect.closeTo(111.4, 0),
    expect.closeTo(-56.08, 1),
    [],
  ]);
});

test('periods that scatter are white frequency noise', async () => {
  const stored = await analyse(['Period (ns)', ...series(4096, (_, normal) => 10 + 0.01 * normal)]);
  expect(metricsOf(stored).periodJitterPs).toBeCloseTo(10, 0);
  expect(stored.run.details.allan[0].exponent).toBe(0);
});

test('a remark on the interval is not the unit of the readings', async () => {
  const stored = await analyse([
    '# data interval 1 ms',
    ...series(1000, (_, normal) => 1e-11 * normal),
  ]);
  expect(stored.run.details.intervalS).toBe(1e-3);
  expect(metricsOf(stored).rmsTimeErrorPs).toBeCloseTo(10, 0);
});

test.for([
  ['no-time-base', series(100, (_, normal) => 1e-12 * normal)],
  ['missing-edge', series(100, (at, normal) => at + Number(at > 50) + 1e-3 * normal)],
  ['no-jitter', series(100, (at, normal) => 1.7e9 + at + 1e-9 * normal)],
  ['too-short', series(10, (_, normal) => normal)],
  ['bad-unit', ['Time (s),CH1 (V)', ...series(100, (at, normal) => [at, normal])]],
])('refuses a record with %s', async ([code, lines]) => {
  await expect(analyse(lines)).rejects.toMatchObject({ code });
});

test('cells may carry their own units, which stand over the heading', async () => {
  const errorsPs = series(100, (_, noise) => Math.round(900 * noise));
  const rows = (cellOf) => [
    'Time (s),Time error (ps)',
    ...errorsPs.map((ps, at) => `${at},${cellOf(ps)}`),
  ];
  const mixed = rows((ps) => (Math.abs(ps) < 1000 ? `${ps} ps` : `${ps / 1000}ns`));
  const [plain, withUnits] = await Promise.all([analyse(rows(String)), analyse(mixed)]);
  expect(
    withUnits.run.details.allan[0].deviation / plain.run.details.allan[0].deviation,
  ).toBeCloseTo(1, 12);
  await expect(analyse([...mixed, '100,7'])).rejects.toThrow('Line 102');
});

test("a counter's mark for no reading, and a trace of phase noise, are named", async () => {
  const readings = series(100, (at, noise) => (at === 40 ? '9.91E+37' : 1e-12 * noise));
  await expect(analyse(readings, { interval: 1 })).rejects.toThrow('Line 41 holds 9.91e+37');
  await expect(analyse(['y-Unit;dBc/Hz', '1;-80', '10;-90', 'Trace;2'])).rejects.toThrow(
    'pll phase-noise',
  );
});
