import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { indices } from '@shared/math/arrays';
import { Random } from '@shared/math/random';
import { metricsOf, run } from '../../../../test/support/bench';
import { buildEdf } from '../../../../test/support/edf';
import { scratchFolder } from '../../../../test/support/scratch';

const FREQUENCIES_HZ = indices(51).map((step) => 10 ** (step / 10));
const bandPass = (hertz) => 100 / Math.hypot(1, 5 / hertz) / Math.hypot(1, hertz / 7000);
const dB = (ratio) => 20 * Math.log10(ratio);

function fileOf(content, name = 'a.csv') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

const tableOf = (heading, rowOf) =>
  fileOf([heading, ...FREQUENCIES_HZ.map((hertz, at) => rowOf(hertz, at).join(','))].join('\n'));
const analyse = async (name, file, parameters) =>
  metricsOf(await run(`amplifier.${name}`, { file, ...parameters }));

test.each([
  [
    '#, Frequency (Hz), Amplitude (Vpp), Gain (dB), Phase (°)',
    (hertz, at) => [at, hertz, 0.01, dB(bandPass(hertz)), -45],
  ],
  ['f_kHz,gain (V/V)', (hertz) => [hertz / 1000, bandPass(hertz)]],
  ['', (hertz) => [hertz, bandPass(hertz)], { gainUnit: 'ratio' }],
])('a response under the heading %j', async (heading, rowOf, parameters) => {
  expect(await analyse('response', tableOf(heading, rowOf), parameters)).toMatchObject({
    gainDb: expect.closeTo(40, 1),
    lowCornerHz: expect.closeTo(5, 1),
    highCornerHz: expect.closeTo(7000, -1.5),
  });
});

test('CMRR and PSRR from three gains', async () => {
  const file = tableOf('freq,Adm (dB),Acm (dB),supply (dB)', (hertz) => [
    hertz,
    40,
    -30 + dB(hertz / 100),
    -8,
  ]);
  expect(await analyse('rejection', file, { at: 2000 })).toMatchObject({
    cmrrDb: expect.closeTo(70 - dB(20), 6),
    psrrDb: expect.closeTo(48, 6),
  });
});

test('noise from densities is their integral, and a bound beyond them', async () => {
  const file = tableOf('Frequency (Hz),Noise (nV/sqrt(Hz))', (hertz) => [
    hertz,
    2000 * Math.sqrt(1 + 300 / hertz),
  ]);
  const rms = (from, to) => 20e-9 * Math.sqrt(to - from + 300 * Math.log(to / from));
  const found = await analyse('noise', file, { gain: 40 });
  expect([found.noiseV / rms(1, 1e4), found.lowBandNoiseV / rms(1, 500), found.nef]).toEqual([
    expect.closeTo(1, 2),
    expect.closeTo(1, 2),
    null,
  ]);
  expect((await run('amplifier.noise', { file, from: 0.1 })).run.metrics.noiseV.qualifier).toBe(
    'atLeast',
  );
});

function recordingOf(valueOf, unit = 'uV') {
  const random = new Random(1, 'recording');
  const signals = indices(3).map((channel) => ({
    label: `E${channel}`,
    perRecord: 2000,
    unit,
    values: indices(60_000).map((at) => Math.round(valueOf(channel, at) + 50 * random.normal())),
  }));
  return fileOf(buildEdf({ signals }), 'a.edf');
}

test('white noise in a recording is shared out by bandwidth', async () => {
  const found = await analyse(
    'noise',
    recordingOf(() => 300),
    { gain: 20, split: 250, to: 1000 },
  );
  expect([found.noiseV * 1e6, found.lowBandNoiseV * 1e6]).toEqual([
    expect.closeTo(5, 1),
    expect.closeTo(2.5, 1),
  ]);
});

test('crosstalk in a recording', async () => {
  const file = recordingOf((channel, at) => [20, 20_000, 0][channel] * Math.sin(0.4321 * at));
  const {
    run: { details, metrics },
  } = await run('amplifier.crosstalk', { file });
  expect(metrics.crosstalkDb).toMatchObject({
    value: expect.closeTo(-60, 0),
    label: 'Worst crosstalk at 137.5 Hz',
  });
  expect(details.rows[0].levelsDb[2].bound).toBe('atMost');
});

test.each([
  ['response', () => tableOf('f,gain', (hertz) => [hertz, 3]), /dB or V\/V/],
  ['response', () => tableOf('f,gain (dB)', () => [5, 3]), /Line 3 repeats a frequency/],
  ['rejection', () => tableOf('f,a (dB),b (dB)', (hertz) => [hertz, 3, 4]), /headed differential/],
  ['noise', () => tableOf('Frequency,Noise', (hertz) => [hertz, 3]), /unit of a noise density/],
  ['noise', () => recordingOf(() => 0, 'LSB'), /in volts/],
  ['crosstalk', () => recordingOf(() => 0), /steady tone/],
])('%s names what is wrong with a file', async (name, file, message) => {
  await expect(analyse(name, file())).rejects.toThrow(message);
});
