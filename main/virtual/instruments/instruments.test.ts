import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openInMemory } from '@main/engine/connection/virtualInstruments';
import { sendLine } from '@main/instruments/console';
import { addClock, never } from '../../../test/support/instruments';
import { instrumentsAround } from './wiring';

async function openBench({ seed = 1, clockOutput } = {}) {
  const device = { clockOutput };
  if (!clockOutput) addClock(device);
  const [analyser, generator] = await openInMemory(instrumentsAround(device, seed));
  const measure = (fromHz, toHz) => analyser.controls.measure({ fromHz, toHz }, never);
  return { analyser, generator, measure };
}

function powerDbc({ offsetsHz, levelsDbcPerHz }) {
  const densities = levelsDbcPerHz.map((level) => 10 ** (level / 10));
  const areas = densities
    .slice(1)
    .map((density, at) => ((density + densities[at]) / 2) * (offsetsHz[at + 1] - offsetsHz[at]));
  return 10 * Math.log10(areas.reduce((sum, area) => sum + area));
}

const quietClock = (spurs) => () => ({
  frequencyHz: 1e9,
  powerDbm: 0,
  noiseDbcPerHz: () => -300,
  spurs,
});

test('the trace is L(f) with 0.2 dB of scatter, and the seed repeats it', async () => {
  const [trace, again, other] = await Promise.all(
    [1, 1, 2].map(async (seed) => (await openBench({ seed })).measure(1e4, 1e8)),
  );
  const errors = trace.offsetsHz.map(
    (offsetHz, at) => trace.levelsDbcPerHz[at] + 100 + 10 * Math.log10(1 + (offsetHz / 1e7) ** 2),
  );
  const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;
  expect(Math.abs(meanOf(errors))).toBeLessThan(0.02);
  expect(Math.sqrt(meanOf(errors.map((error) => error ** 2)))).toBeCloseTo(0.2, 1);
  expect([trace.offsetsHz[0], trace.offsetsHz.at(-1), trace.carrierHz]).toEqual([1e4, 1e8, 1e9]);
  expect(again).toEqual(trace);
  expect(other).not.toEqual(trace);
});

test("a clock without noise shows the analyser's own", async () => {
  const { measure } = await openBench({ clockOutput: quietClock([]) });
  const { levelsDbcPerHz } = await measure(1, 1e9);
  expect(Math.abs(levelsDbcPerHz[0] + 70)).toBeLessThan(1);
  expect(Math.abs(levelsDbcPerHz.at(-1) + 170)).toBeLessThan(1);
});

test('a spur sums to its power in a narrow sweep and a wide one, and peaks alike', async () => {
  const property = fc.asyncProperty(
    fc.double({ min: 1, max: 8.9, noNaN: true }),
    async (decades) => {
      const offsetHz = 10 ** decades;
      const { measure } = await openBench({ clockOutput: quietClock([{ offsetHz, dbc: -30 }]) });
      const [narrow, wide] = [await measure(0.9 * offsetHz, 1.1 * offsetHz), await measure(1, 1e9)];
      for (const trace of [narrow, wide]) {
        expect(Math.abs(powerDbc(trace) + 30)).toBeLessThan(0.15);
        const near = trace.levelsDbcPerHz.filter((_, at) => trace.offsetsHz[at] > 0.9 * offsetHz);
        const peakDbc = Math.max(...near) + 10 * Math.log10(0.02 * offsetHz);
        expect(Math.abs(peakDbc + 30)).toBeLessThan(0.4);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

test('the generator reaches the device only while its output is on', async () => {
  const { generator, measure } = await openBench();
  await generator.controls.setTone({ frequencyHz: 1.3e9, powerDbm: -10 });
  expect(powerDbc(await measure(2.7e8, 3.3e8))).toBeLessThan(-50);
  await generator.controls.setOutput(true);
  expect(powerDbc(await measure(2.7e8, 3.3e8))).toBeCloseTo(-20, 0);
});

test('no clock is a missing carrier, and no clock output means no instruments', async () => {
  const { measure } = await openBench({ clockOutput: () => undefined });
  await expect(measure(1e3, 1e6)).rejects.toMatchObject({ kind: 'bench', code: 'no-carrier' });
  expect(instrumentsAround({}, 1)).toEqual([]);
});

test.each([
  [':source:power:level -7.5 dBm;:POW?', '-7.50000000000E+0'],
  ['SOUR:FREQ 10kHz;FREQ?;*OPC?', '1.00000000000E+4;1'],
  ['OUTP ON;*RST;OUTP?', '0'],
  ['FREQU 1e9', -113],
  ['FREQ', -109],
  ['FREQ fast', -104],
  ['FREQ 1 V', -131],
  ['FREQ 7 GHz', -222],
  ['OUTP maybe', -224],
  ['*RST 1', -108],
])('the generator takes %s', async (line, expected) => {
  const { reply, errors } = await sendLine((await openBench()).generator.scpi, line);
  expect([reply, ...errors.map((entry) => parseInt(entry))].filter(Boolean)).toEqual([expected]);
});
