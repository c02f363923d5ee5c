import { expect, test } from 'vitest';
import { shapeOfLoop } from '@shared/pll/search';
import { metricsOf, run } from '../../../test/support/bench';
import { openPll, REGISTERS } from '../../../test/support/pll';

const REFERENCE_HZ = 781.25e6;

test.each([1, 2, 3])(
  'at reset, die %i widens with M and reaches 0.9 f_ref within 2.5 dB',
  async (seed) => {
    const bench = await openPll({ seed });
    const stored = await run('pll.transfer', { detectors: '1,2,4' }, bench);
    expect(stored.run).toMatchObject({ outcome: 'done', source: 'simulated', warnings: [] });
    const [four, two, one] = stored.run.details.curves.map(({ metrics }) => metrics);
    expect(one.bandwidthHz.value).toBeLessThan(two.bandwidthHz.value);
    expect(two.bandwidthHz.value).toBeLessThan(four.bandwidthHz.value);
    expect(metricsOf(stored).bandwidthHz).toBeGreaterThanOrEqual(0.9 * REFERENCE_HZ);
    expect(metricsOf(stored).peakingDb).toBeLessThanOrEqual(2.5);

    // Through SCPI and registers alone, it finds what the die's own loop does.
    for (const [count, { bandwidthHz, peakingDb }] of [
      [4, four],
      [2, two],
      [1, one],
    ]) {
      const truth = shapeOfLoop(
        bench.device.die.loopAsBuilt(REGISTERS.loopOf(REGISTERS.detectorValues(count))),
      );
      expect(Math.abs(bandwidthHz.value / truth.bandwidthHz.value - 1)).toBeLessThan(0.04);
      expect(Math.abs(peakingDb.value - truth.peakingDb.value)).toBeLessThan(0.4);
    }
    expect(await bench.chip.read(['pd.enable1', 'board.monitor'])).toEqual({
      'pd.enable1': 1,
      'board.monitor': 0,
    });
    expect(bench.device.isLocked).toBe(true);
  },
);

test('the published sweep ends before the crossing, so its bandwidth is a bound', async () => {
  const {
    run: { metrics },
  } = await run('pll.transfer', { from: '100M', to: '700M', step: '50M' }, await openPll());
  expect(metrics.bandwidthHz).toMatchObject({ value: 700e6, qualifier: 'atLeast' });
});

test('an interferer that does not show is a fault of the bench, not a transfer', async () => {
  const { run: result } = await run('pll.transfer', { level: -100 }, await openPll());
  expect(result).toMatchObject({ outcome: 'error', error: { code: 'no-interferer' } });
  expect(result.metrics).toEqual({});
});

test('a PLL that will not lock has no bandwidth', async () => {
  const bench = await openPll({ tamper: ({ die }) => (die.frequencyHz = () => 1e9) });
  const stored = await run('pll.transfer', { to: '50M' }, bench);
  expect(stored.run.outcome).toBe('fail');
  expect(metricsOf(stored)).toEqual({ bandwidthHz: null, peakingDb: null });
});

test('refuses a sweep that makes no sense, before it touches the bench', async () => {
  const bench = await openPll();
  await expect(run('pll.transfer', { to: '900M' }, bench)).rejects.toThrow(/no edges/);
  await expect(run('pll.transfer', { step: '1k' }, bench)).rejects.toThrow(/2 to 500/);
  await expect(run('pll.transfer', { detectors: 3 }, bench)).rejects.toThrow(/1, 2 or 4/);
  expect(bench.writes).toEqual([]);
});
