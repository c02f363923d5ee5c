import { expect, test } from 'vitest';
import { metricsOf, run } from '../../../test/support/bench';
import { openPll } from '../../../test/support/pll';

test('measures each M and the reference, and saves traces that give the same result', async () => {
  const stored = await run(
    'pll.phase-noise',
    { detectors: '1,2,4', reference: 'on' },
    await openPll(),
  );
  const { traces, options } = stored.run.details;
  expect(options.bands).toEqual([{ fromHz: 1e4, toHz: 1e8 }]);
  expect(metricsOf(stored).carrierHz / 781.25e6).toBeCloseTo(1, 4);
  // Uran's Table 5.1, for M = 4, 2, 1 and the reference.
  for (const [at, publishedPs] of [0.75, 0.79, 0.84, 0.69].entries())
    expect(Math.abs(traces[at].bands[0].rmsJitterPs / publishedPs - 1)).toBeLessThan(0.1);
  const again = await run('pll.phase-noise', { file: stored.paths.traces });
  expect(again.run).toMatchObject({ source: 'simulated', details: { traces } });
});

test('a PLL that will not lock has no jitter', async () => {
  const bench = await openPll({ tamper: ({ die }) => (die.frequencyHz = () => 1e9) });
  expect((await run('pll.phase-noise', {}, bench)).run).toMatchObject({
    outcome: 'fail',
    metrics: { rmsJitterPs: { value: null, reason: 'the PLL is not locked' } },
  });
});

test('refuses options that make no sense, before it touches the bench', async () => {
  const bench = await openPll();
  await expect(run('pll.phase-noise', { to: '1k' }, bench)).rejects.toThrow(/is empty/);
  await expect(run('pll.phase-noise', { trace: 2 }, bench)).rejects.toThrow(/is for a file/);
  await expect(run('pll.phase-noise', { limit: '10k' }, bench)).rejects.toThrow(/no limit/);
  expect(bench.writes).toEqual([]);
});
