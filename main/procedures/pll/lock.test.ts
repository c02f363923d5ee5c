import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cancelledError } from '@shared/errors';
import { parseProfile } from '@shared/registers/profile';
import { checkLock } from '@main/procedures/pll/locking';
import { metricsOf, run } from '../../../test/support/bench';
import { openPll, PLL, REGISTERS } from '../../../test/support/pll';

const DAC_STEP_V = 1.2 / 1024;

test('100 of 100 dies lock, each at its own code, in at most 40 round trips', async () => {
  const codes = new Set();
  for (let seed = 1; seed <= 100; seed++) {
    const bench = await openPll({ seed });
    expect(bench.device.isLocked).toBe(false);
    const stored = await run('pll.lock', { detectors: [1, 2, 4][seed % 3] }, bench);
    const { frequencyErrorPpm, dacCode, vcoGainGhzPerV } = metricsOf(stored);
    expect(stored.run.outcome).toBe('done');
    expect(bench.device.isLocked).toBe(true);
    expect(Math.abs(frequencyErrorPpm)).toBeLessThan(0.3);
    expect(Math.abs(dacCode - bench.device.die.lockV / DAC_STEP_V)).toBeLessThan(0.51);
    expect((1e9 * vcoGainGhzPerV) / bench.device.die.vcoHzPerV).toBeCloseTo(1, 2);
    expect(stored.run.link.roundTrips).toBeLessThanOrEqual(40);
    codes.add(dacCode);
  }
  expect(codes.size).toBeGreaterThan(50);
});

test.each([1, 2, 4])(
  '%i detectors lock from near the right code, and not from far',
  async (count) => {
    const { chip, device } = await openPll();
    const right = Math.round(device.die.lockV / DAC_STEP_V);
    const locksFrom = async (dacCode) => {
      await chip.write(REGISTERS.detectorValues(0), 'test');
      await chip.write(REGISTERS.values({ dacCode, dacSwitch: 1 }), 'test');
      await chip.write(REGISTERS.values({ dacSwitch: 0 }), 'test');
      return (await checkLock(chip, REGISTERS, REGISTERS.detectorValues(count))).isLocked;
    };
    for (const dacCode of [0, right - 200, right + 200, 1023])
      expect(await locksFrom(dacCode)).toBe(false);
    for (const dacCode of [right - 10, right + 10]) expect(await locksFrom(dacCode)).toBe(true);
    // While the DAC holds the filter, the loop can do nothing.
    const held = await checkLock(
      chip,
      REGISTERS,
      REGISTERS.values({ dacCode: right + 1, dacSwitch: 1 }),
    );
    expect(held.isLocked).toBe(false);
  },
);

test('a VCO that cannot reach its target fails, with no code and no profile', async () => {
  const bench = await openPll({
    tamper: ({ die }) => (die.frequencyHz = (volts) => 2e9 + 3e9 * volts),
  });
  const stored = await run('pll.lock', {}, bench);
  expect(stored.run).toMatchObject({
    outcome: 'fail',
    failures: [expect.stringMatching(/2 GHz to 5.59. GHz/)],
  });
  expect(metricsOf(stored)).toMatchObject({ dacCode: null, frequencyErrorPpm: null });
  expect(stored.run.files).toEqual({});
  expect(await bench.chip.read(['assist.connect', 'pd.enable3'])).toEqual({
    'assist.connect': 0,
    'pd.enable3': 1,
  });
});

test('a loop that is unstable fails, and says how far off it runs', async () => {
  const tamper = ({ die }) => (die.loopAsBuilt = (loop) => ({ ...loop, delayS: 600e-12 }));
  const stored = await run('pll.lock', {}, await openPll({ tamper }));
  expect(stored.run).toMatchObject({ outcome: 'fail', details: { locked: false } });
  expect(Math.abs(metricsOf(stored).frequencyErrorPpm)).toBeGreaterThan(10);
  expect(stored.run.files).toEqual({});
});

test('a cancelled search leaves the registers as they were', async () => {
  const bench = await openPll();
  const settings = () => bench.chip.read(['assist.dac', 'assist.connect', ...REGISTERS.loopFields]);
  const before = await settings();
  const controller = new AbortController();
  const onFigures = () => controller.abort(cancelledError());
  const stored = await run('pll.lock', {}, { ...bench, signal: controller.signal, onFigures });
  expect(stored.run.outcome).toBe('cancelled');
  expect(await settings()).toEqual(before);
});

test('tuning programs a loop that then measures as asked', async () => {
  const bench = await openPll();
  const stored = await run('pll.tune', { bandwidth: '300M', peaking: 1 }, bench);
  expect(stored.run.outcome).toBe('done');
  const { values } = parseProfile(readFileSync(stored.paths.profile, 'utf8'), PLL.map);
  expect(await bench.chip.read()).toMatchObject({ ...values, ...stored.run.details.values });
  const { bandwidthHz, peakingDb } = metricsOf(await run('pll.transfer', {}, bench));
  expect(bandwidthHz / 300e6).toBeGreaterThan(0.95);
  expect(bandwidthHz / 300e6).toBeLessThan(1.15);
  expect(peakingDb).toBeLessThan(1.3);
});

test('a proposal needs no board, and its profile gives the loop that it predicts', async () => {
  const proposed = await run('pll.propose', { bandwidth: '300M', peaking: 1 }, { definition: PLL });
  const designed = await run(
    'pll.design',
    {},
    { definition: PLL, profile: proposed.paths.profile },
  );
  expect(metricsOf(designed)).toEqual(metricsOf(proposed));
  expect(metricsOf(proposed).bandwidthHz / 300e6).toBeCloseTo(1, 0);
});

test('a goal that no setting meets writes nothing', async () => {
  const bench = await openPll();
  const { run: result } = await run(
    'pll.tune',
    { bandwidth: '700M', peaking: 1, detectors: 1 },
    bench,
  );
  expect(result).toMatchObject({
    outcome: 'fail',
    failures: [expect.stringMatching(/No setting/)],
  });
  expect(bench.writes).toEqual([]);
});

test('a design map agrees with single designs, and fills row by row', async () => {
  const filled = [];
  const onFigures = ([{ cells }]) =>
    filled.push(cells.flat().filter((cell) => cell !== null).length);
  const { figures } = await run(
    'pll.map',
    { detectors: 2, size: 3 },
    { definition: PLL, onFigures },
  );
  expect(filled.slice(0, 2)).toEqual([3, 6]);
  const [{ columns, rows, cells }] = figures;
  const single = await run(
    'pll.design',
    { detectors: 2, current: `${columns[1]}uA`, resistance: rows[1] },
    { definition: PLL },
  );
  expect(single.run.source).toBe('simulated');
  expect(cells[1][1]).toBeCloseTo(metricsOf(single).bandwidthHz / 1e6, 0);
});
