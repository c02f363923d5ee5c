import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { metricsOf, run } from '../../../test/support/bench';
import { dataFile } from '../../../test/support/data';
import { scratchFolder } from '../../../test/support/scratch';
import { serialData } from '../../../test/support/serialData';

test.for([
  ['1000base-x_p_20GSps.f32', '20G', 1.25e9],
  ['10gbase-r_40GSps.f32', '40 GS/s', 10.3125e9],
  ['pcie-gen1_40GSps.f32', '40G', 2.5e9],
])(
  '%s has its nominal rate and an open eye',
  { timeout: 30_000 },
  async ([name, sampleRate, rateHz], { skip }) => {
    const stored = await run('serdes.waveform', {
      file: dataFile(`bench/scope/${name}`, skip),
      sampleRate,
    });
    const { bitRateHz, eyeWidthUi, eyeHeightMv } = metricsOf(stored);
    expect(Math.abs(bitRateHz / rateHz - 1)).toBeLessThan(100e-6);
    expect(eyeWidthUi).toBeGreaterThan(0.5);
    expect(eyeHeightMv).toBeGreaterThan(90);
    expect(stored.run).toMatchObject({
      source: 'imported',
      metrics: { eyeWidthUi: { qualifier: 'extrapolated' }, rjPs: { qualifier: 'fitted' } },
    });
    expect(stored.figures.map(({ kind }) => kind)).toEqual(['surface', 'line', 'line', 'table']);
  },
);

test.for([
  ['rigol_DS1054Z-A.csv', '2', 'no-data-stream'],
  ['siglent_SDS1202X-E_SDS00001.csv', 'ch1', 'no-data-stream'],
  ['lecroy_2.trc', undefined, 'no-data-stream'],
  ['keysight_scope_0.csv', '3', 'unknown-channel'],
  ['rs_rtp_01.Wfm.csv', undefined, 'no-time-base'],
  ['10gbase-r_40GSps.f32', undefined, 'no-time-base'],
])('%s gives no eye', async ([name, channel, code], { skip }) => {
  const file = dataFile(`bench/scope/${name}`, skip);
  await expect(run('serdes.waveform', { file, channel })).rejects.toMatchObject({ code });
});

test('subtracts the other leg, and questions a sample rate', async () => {
  const file = join(scratchFolder(), 'pair.csv');
  const rows = Array.from(serialData({ bits: 4500, samplesPerBit: 8, swingV: 400 }), (mV, row) => [
    row * 125,
    900 + mV,
    900 - mV,
  ]);
  writeFileSync(file, ['Time (ps),P (mV),N (mV)', ...rows].join('\n'));
  const pair = await run('serdes.waveform', { file, negativeChannel: 'n' });
  expect(metricsOf(pair)).toMatchObject({
    bitRateHz: expect.closeTo(1e9, -3),
    eyeHeightMv: expect.closeTo(800, -1),
  });
  const faster = await run('serdes.waveform', { file, channel: 'P', sampleRate: '16G' });
  expect(metricsOf(faster).bitRateHz).toBeCloseTo(2e9, -3);
  expect(faster.run.warnings).toEqual([expect.stringMatching(/own sample rate is 8 GS\/s/)]);
  await expect(run('serdes.waveform', { file, negativeFile: file })).rejects.toThrow(/same signal/);
});

test.for([
  'gth_12g8_default',
  'gth_12g8_optimized',
  'gth_6g4_default',
  'gtx_bathtub',
  'gtx_eye',
  'gtx_eye_closed',
])('the width of the scan %s is within a step of its header', async (name, { skip }) => {
  const { metrics, details } = (
    await run('serdes.scan', { file: dataFile(`bench/eye-scan/ibert_${name}.csv`, skip) })
  ).run;
  expect(metrics.eyeWidthUi.value).toBeTypeOf('number');
  expect(
    Math.abs(metrics.eyeWidthUi.value - details.header['Horizontal Percentage'] / 100),
  ).toBeLessThan(details.stepUi);
});

test('a scan with no edges is not an open eye', async ({ skip }) => {
  const stored = await run('serdes.scan', {
    file: dataFile('bench/eye-scan/ibert_gtx_bathtub_flat.csv', skip),
  });
  expect(stored.run).toMatchObject({
    metrics: {
      eyeWidthUi: { value: null, reason: 'the scan has no edges' },
      floorBer: { qualifier: 'atMost' },
    },
    warnings: [expect.stringMatching(/no edges/)],
  });
});
