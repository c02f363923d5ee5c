import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { restoreTraces } from '@shared/pll/phaseNoise/findings';
import { metricsOf, run } from '../../../test/support/bench';
import { dataFile } from '../../../test/support/data';
import { scratchFolder } from '../../../test/support/scratch';

const FSWP = 'bench/phase-noise/rs_FSWP26_62p5MHz_File_001.CSV';
const TIMELAB = 'bench/phase-noise/timelab_53100A_mmcm_125_high_bw.tim';
const TABLE = `Offset,Reference,M = 4
10k,-91.77,-90.94
100k,-98.21,-97.40
1M,-105.53,-105.04
10M,-116.07,-114.67
100M,-116.26,-115.99`;

function saved(text) {
  const path = join(scratchFolder(), 'noise.csv');
  writeFileSync(path, text);
  return path;
}
const analyse = (parameters) =>
  run('pll.phase-noise', { file: saved(TABLE), carrier: '6.25G', ...parameters });

test("agrees with the FSWP's own integration, and can leave its spurs out", async ({ skip }) => {
  const file = dataFile(FSWP, skip);
  const stored = await run('pll.phase-noise', { file, from: '1', to: '10M' });
  expect(metricsOf(stored)).toMatchObject({
    rmsJitterPs: expect.closeTo(203.25, 1),
    rmsPhaseDeg: expect.closeTo(4.5728, 2),
    integratedNoiseDbc: expect.closeTo(-24.969, 2),
  });
  expect(stored.run).toMatchObject({ source: 'imported', details: { method: 'summed' } });
  const { rmsJitterPs } = metricsOf(await run('pll.phase-noise', { file, spurs: 'exclude' }));
  const parts = [
    rmsJitterPs,
    ...stored.run.details.traces[0].spurs.map((spur) => spur.rmsJitterPs),
  ];
  expect(rmsJitterPs).toBeLessThan(100);
  expect(Math.hypot(...parts)).toBeCloseTo(203.25, 1);
  await expect(run('pll.phase-noise', { file, trace: '2' })).rejects.toThrow(/use --trace 1\./);
});

test('joins the stages of a TimeLab file, and finds the spur that TimeLab lists', async ({
  skip,
}) => {
  const file = dataFile(TIMELAB, skip);
  const { details } = (await run('pll.phase-noise', { file })).run;
  expect(details.traces).toMatchObject([
    { measuredCarrierHz: 125e6, spurs: [{ offsetHz: expect.closeTo(482_474, -1) }] },
  ]);
  expect(details.options.bands).toEqual([{ fromHz: 0.07, toHz: 1_009_999 }]);
  const cut = saved(readFileSync(file).subarray(0, 1e6));
  await expect(run('pll.phase-noise', { file: cut })).rejects.toThrow(/that it announces/);
});

test('says that a swept spectrum was converted', async ({ skip }) => {
  const file = dataFile('bench/phase-noise/keysight_N9000B_Trace_0000.csv', skip);
  const { warnings, details } = (await run('pll.phase-noise', { file })).run;
  expect(warnings).toEqual([expect.stringMatching(/swept spectrum.*-7.88 dBm.*4.7 Hz/)]);
  expect(details.traces[0].measuredCarrierHz).toBeCloseTo(3_416_999_528, -1);
});

test('a divider moves the plot and leaves the jitter', async () => {
  const stored = await analyse({
    trace: '2',
    divider: '8',
    band: ['10k-100M', '1M-10M'],
    power: '7mW',
  });
  expect(metricsOf(stored)).toMatchObject({
    rmsJitterPs: expect.closeTo(0.7295, 4),
    figureOfMeritDb: expect.closeTo(-234.29, 2),
    carrierHz: 50e9,
  });
  expect(metricsOf(stored).band2JitterPs).toBe(
    metricsOf(await analyse({ trace: '2', divider: '8', from: '1M', to: '10M' })).rmsJitterPs,
  );
  expect(stored.figures[0].series[0].y[0]).toBeCloseTo(-90.94 + 18.06, 2);
  expect(restoreTraces(stored).traces[0].levelsDbcPerHz[0]).toBeCloseTo(-90.94, 9);
});

test('an overlay has a row for each trace', async () => {
  const { figures } = await analyse({ overlay: [saved('1e4,-120\n1e8,-120')] });
  expect(figures[1].rows.map((row) => row[2])).toEqual(['672.2 fs', '729.5 fs', '360.1 fs']);
});

test.for([
  [{ from: '1k' }, 'band-outside-trace'],
  [{ from: '200M' }, 'band-outside-trace'],
  [{ carrier: '' }, 'no-carrier'],
])('%j gives no jitter', async ([parameters, code]) => {
  expect((await analyse(parameters)).run).toMatchObject({
    outcome: 'error',
    error: { code },
    metrics: { rmsJitterPs: { value: null, reason: expect.any(String) } },
  });
});

test.for([
  ['10k:-90,100M:-110', 'pass', 1.77],
  ['10k:-92,100M:-110', 'fail', -0.23],
  ['10k:-90,1G:-90', 'fail', 1.77],
])('the limit %s gives %s', async ([limit, outcome, marginDb]) => {
  const mask = saved(limit.replace(',', '\n').replaceAll(':', ','));
  for (const stored of [await analyse({ limit }), await analyse({ mask })]) {
    expect(stored.run.outcome).toBe(outcome);
    expect(metricsOf(stored).maskMarginDb).toBeCloseTo(marginDb, 6);
  }
});

test('a carrier that has lost its prefix gives no jitter', async () => {
  const { run: ended } = await analyse({ carrier: '6.25' });
  expect([ended.outcome, ended.error.code]).toEqual(['error', 'bad-carrier']);
  expect(ended.metrics.rmsJitterPs.value).toBeNull();
});

test.each(['PSD (dB rad^2/Hz)', 'Noise [dB(rad²/Hz)]', 'S_phi (dB)', 'PN (dBrad²/Hz)'])(
  '%s is twice L(f)',
  async (heading) => {
    const file = saved(`Offset (Hz),${heading}\n1,-100\n1000001,-100\n`);
    // A flat 1e-10 rad²/Hz over 1 MHz is 0.01 rad.
    expect(metricsOf(await analyse({ file })).rmsPhaseDeg).toBeCloseTo(1.8 / Math.PI, 6);
  },
);
