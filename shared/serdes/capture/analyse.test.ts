import { expect, test } from 'vitest';
import { serialData } from '../../../test/support/serialData';
import { qOfTail } from '../../math/gaussian';
import { Random } from '../../math/random';
import { analyseCapture } from './analyse';

/** At 1 Gb/s. */
function analyse(signal, options = {}) {
  const samples = serialData({ bits: 12_000, ...signal });
  return analyseCapture(samples, 1e-9 / (signal.samplesPerBit ?? 7.3), {
    ber: 1e-12,
    clock: 'pll',
    ...options,
  });
}

function expectWithin(value, expected, tolerance) {
  expect(Math.abs(value - expected)).toBeLessThanOrEqual(tolerance);
}

test.each([
  { rj: 0.02 },
  { rj: 0.02, dj: 0.1 },
  { rj: 0.01, dj: 0.3 },
  { rj: 0.01, dcd: 0.4 },
  { rj: 0.01, dcd: 0.05, samplesPerBit: 3.88, edgeUi: 0.25 },
  { rj: 0.01, pattern: '00111110101100000101' },
])('finds the rate and the jitter of %j', (signal) => {
  const { rj, dj = signal.dcd ?? 0 } = signal;
  const { bitRateHz, jitter, widthUi } = analyse(signal, { clock: 'constant' });
  expectWithin(bitRateHz, 1e9, 2e3);
  expectWithin(jitter.randomUi, rj, 0.1 * rj);
  expectWithin(jitter.deterministicUi, dj, dj ? 0.005 + 0.02 * dj : 0.6 * rj);
  // Half of the bits have an edge, and each Dirac has half of those.
  expectWithin(widthUi, 1 - dj - 2 * rj * qOfTail(1e-12 / (dj ? 0.25 : 0.5)), 0.02);
});

test('finds the levels, with under four samples in a bit', () => {
  const clean = analyse({
    samplesPerBit: 3.88,
    edgeUi: 0.25,
    swingV: 0.4,
    offsetV: 1.2,
    bits: 3000,
  });
  // A lone bit peaks 2 σ from both of its edges.
  expectWithin(clean.heightV, 0.4 * (1 - 4 * 0.02275), 0.001);
  expectWithin(clean.thresholdV, 1.2, 0.001);
  expect(clean.seenWidthUi).toBeGreaterThan(0.995);
});

test('a loop passes a tone above its corner, halves its power there, and follows one below', () => {
  const passed = (pjCyclesPerBit) => {
    const { jitter } = analyse({ rj: 0.005, pj: 0.1, pjCyclesPerBit }, { bandwidthHz: 2e6 });
    expectWithin(jitter.tones[0].cyclesPerBit, pjCyclesPerBit, 2e-5);

    return jitter.periodicUi / 0.1;
  };
  expectWithin(passed(0.04), 1, 0.03);
  expectWithin(passed(0.002), Math.SQRT1_2, 0.03);
  expectWithin(passed(0.001), 0.25 / Math.hypot(1, 0.25), 0.03);
});

test('keeps a tone out of the random jitter', () => {
  const { jitter } = analyse({ rj: 0.01, pj: 0.1 });
  expectWithin(jitter.randomUi, 0.01, 0.0005);
  // Two Diracs that match the tails of a sine lie inside its peaks.
  expectWithin(jitter.deterministicUi, 0.09, 0.01);
});

test('a loop follows a spread clock, which closes the eye on a constant one', () => {
  // 5000 ppm in 37,500 bits, as PCI Express sweeps it.
  const spread = { rj: 0.01, wanderUi: (bit) => (0.005 / 37_500 / 2) * bit * (bit - 12_000) };
  expect(analyse(spread).widthUi).toBeGreaterThan(0.82);
  expect(analyse(spread, { clock: 'constant' })).toMatchObject({
    widthUi: 0,
    warnings: [expect.stringMatching(/--clock pll/)],
  });
});

test('reads a BER that the capture reaches from its edges', () => {
  const { widthUi, isExtrapolated } = analyse({ rj: 0.02 }, { ber: 1e-3 });
  expect(isExtrapolated).toBe(false);
  expectWithin(widthUi, 1 - 2 * 0.02 * qOfTail(2e-3), 0.01);
});

test.each([{ rj: 0.22 }, { edgeUi: 0.8 }, { noiseV: 0.15 }])(
  'an eye closed by %j is a result',
  (signal) => {
    const result = analyse({ ...signal, bits: 6000 });
    expectWithin(result.bitRateHz, 1e9, 1e5);
    expect(result).toMatchObject({ widthUi: 0, heightV: 0, jitter: undefined });
  },
);

const random = new Random(1, 'no data');
let filtered = 0;
test.each([
  ['a level', () => 0.3, /flat|0 edges/],
  ['a step', (index) => Math.tanh(index - 500), /1 edge,/],
  ['white noise', () => random.normal(), /no bit rate/],
  ['filtered noise', () => (filtered = 0.9 * filtered + random.normal()), /no bit rate/],
  ['a flickering code', () => Math.round(0.5 + 0.3 * random.normal()), /no bit rate/],
  [
    'a noisy slow sine',
    (index) => Math.sin(index / 150) + 0.05 * random.normal(),
    /like a clock or a tone/,
  ],
  ['pulses', (index) => Number(index % 100 < 30), /repeats at 10 MHz/],
])('makes no eye of %s', (_, valueAt, message) => {
  const samples = new Float64Array(50_000).map((_, index) => valueAt(index));
  expect(() => analyseCapture(samples, 1e-9, { ber: 1e-12, clock: 'pll' })).toThrow(message);
});

test('checks a given rate against the edges', () => {
  const short = { rj: 0.01, bits: 5000 };
  expectWithin(analyse(short, { expectedRateHz: 1.01e9 }).bitRateHz, 1e9, 1e4);
  expect(analyse(short, { expectedRateHz: 2e9 }).warnings).toEqual([
    expect.stringMatching(/suggest 1 Gb/),
  ]);
  expect(() => analyse(short, { expectedRateHz: 0.7e9 })).toThrow(/but there is at 1 Gb/);
  expect(analyse({ ...short, pattern: '01' }, { expectedRateHz: 1e9 }).warnings).toEqual([
    expect.stringMatching(/like a clock/),
  ]);
});
