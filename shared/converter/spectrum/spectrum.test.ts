import { expect, test } from 'vitest';
import { quantisedSine } from '../../../test/support/converter';
import { Random } from '../../math/random';
import { coherentFrequencyHz } from '../coherent';
import { sweepFindings } from '../sweep';
import { spectrumFindings } from './findings';

function analyse(samples, bits, options) {
  const findings = spectrumFindings(
    { samples, unit: 'LSB', fullScale: 2 ** bits, rateHz: 1e6 },
    options,
  );
  const values = Object.entries(findings.metrics).map(([name, { value }]) => [name, value]);
  return { ...findings, ...Object.fromEntries(values) };
}

const RECORDS = [
  [8192, 1021, 'rectangular'],
  [10_000, 1237, 'rectangular'],
  [4096, 7, 'rectangular'],
  [8192, 1021.37, 'kaiser'],
  [9001, 3333.5, 'kaiser'],
  [8192, 13.21, 'kaiser'],
];

test.each(RECORDS)(
  'an ideal quantiser gives its bits: %i samples, %f cycles',
  (length, cycles, window) => {
    for (let bits = 8; bits <= 16; bits++) {
      const { enob, details, warnings, frequencyHz } = analyse(
        quantisedSine({ bits, length, cycles }),
        bits,
      );
      expect(Math.abs(enob - bits)).toBeLessThan(0.05);
      expect(frequencyHz).toBeCloseTo((1e6 * cycles) / length, 1);
      expect([details.window, warnings]).toEqual([window, []]);
    }
  },
);

test.each([1021, 1021.37])(
  'harmonics come back within 0.1 dB, aliased or not, at %f cycles',
  (cycles) => {
    const harmonics = { 2: -70, 3: -60, 7: -66 };
    const found = analyse(quantisedSine({ bits: 16, cycles, level: 0.5, harmonics }), 16);
    for (const [order, dbc] of Object.entries(harmonics))
      expect(Math.abs(found.details.harmonics[order - 2].levelDbc - dbc)).toBeLessThan(0.1);
    expect(found.details.harmonics[5].frequencyHz).toBeCloseTo(1e6 * (1 - (7 * cycles) / 8192), 0);
    expect(found.details.harmonics.filter(({ aliased }) => aliased)[0].order).toBe(5);
    const thdDb = 10 * Math.log10(1e-7 + 1e-6 + 10 ** -6.6);
    expect(found).toMatchObject({
      thdDb: expect.closeTo(thdDb, 1),
      sndrDb: expect.closeTo(-thdDb, 1),
      sineFitSndrDb: expect.closeTo(-thdDb, 1),
      sfdrDb: expect.closeTo(60, 1),
      signalDbfs: expect.closeTo(-6.02, 2),
      enobFullScale: expect.closeTo(found.enob + 1, 2),
    });
    expect(Math.abs(found.snrDb - (6.02 * 15 + 1.76))).toBeLessThan(0.3);
  },
);

test('an interleaving spur sets SFDR and counts as noise, also at half the rate', () => {
  const samples = quantisedSine({ bits: 16, level: 0.5 }).map(
    (code, at) => code + (at % 2 ? 16 : -16),
  );
  const { sfdrDb, snrDb, metrics } = analyse(samples, 16);
  expect(sfdrDb).toBeCloseTo(10 * Math.log10(16_384 ** 2 / 2 / 256), 1);
  expect(snrDb).toBeCloseTo(sfdrDb, 1);
  expect(metrics.thdDb.qualifier).toBe('atMost');
});

test("a window's leakage is named, and a few cycles are left to the fit", () => {
  expect(analyse(quantisedSine({ cycles: 500.5 }), 12, { window: 'hann' }).warnings[0]).toMatch(
    /leakage/,
  );
  const { metrics } = analyse(quantisedSine({ cycles: 3.4 }), 12);
  expect(metrics.enob).toMatchObject({ value: expect.closeTo(12, 1), qualifier: 'fitted' });
  expect(metrics.sfdrDb).toMatchObject({
    value: null,
    reason: expect.stringMatching(/too few cycles/),
  });
});

const random = new Random(1, 'noise');
let walk = 0;
test.each([
  [/clipping/, quantisedSine({ level: 1.002 })],
  [/clipping/, quantisedSine({ level: 2, cycles: 100.3 })],
  [/clipping/, quantisedSine({ level: 0.8 }).map((code) => Math.min(code, 3500))],
  [/no tone/, new Float64Array(4096).fill(7)],
  [/no tone/, new Float64Array(4096).map(() => Math.round(2000 + 5 * random.normal()))],
  [/no tone/, new Float64Array(4096).map(() => Math.round(2000 + (walk += random.normal())))],
  [/no tone/, new Float64Array(4096).map((_, at) => at)],
])('%s gives no number', (reason, samples) => {
  const { metrics, warnings, figures } = analyse(samples, 12);
  for (const name of ['sndrDb', 'snrDb', 'sfdrDb', 'thdDb', 'enob'])
    expect(metrics[name]).toMatchObject({ value: null, reason: expect.stringMatching(reason) });
  expect(warnings[0]).toMatch(reason);
  expect(figures[0].series[0].y.every(Number.isFinite)).toBe(true);
});

test('compression is no clipping, and a harmonic on the tone gives no THD', () => {
  expect(analyse(quantisedSine({ level: 0.9, harmonics: { 3: -30 } }), 12).sfdrDb).toBeCloseTo(
    30,
    1,
  );
  expect(analyse(quantisedSine({ cycles: 2048, level: 0.9 }), 12).metrics.thdDb.reason).toMatch(
    /harmonic 3/,
  );
});

test('a coherent frequency has a number of cycles prime to the length', () => {
  expect(
    [1e3, 1250.1, 0.01].map((hz) => (coherentFrequencyHz(hz, 20e3, 16_384) * 16_384) / 20e3),
  ).toEqual([819, 1025, 1]);
  expect(coherentFrequencyHz(105.2, 1000, 1000)).toBe(107);
});

test('the resolution bandwidth is where SNDR has lost 3 dB', () => {
  const { metrics } = analyse(quantisedSine(), 12);
  const points = [60, 59, 55].map((value, at) => ({
    at: 100 ** at,
    metrics: { ...metrics, sndrDb: { ...metrics.sndrDb, value } },
  }));
  expect(sweepFindings('frequency', points).metrics.resolutionBandwidthHz.value).toBeCloseTo(
    1000,
    6,
  );
});
