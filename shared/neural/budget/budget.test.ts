import { expect, test } from 'vitest';
import { ARCHITECTURES, costOf } from './architectures';
import { DEFAULT_BUDGET, parseConstant } from './constants';
import { budgetFindings } from './findings';
import { spikeCostOf } from './spikeProcessor';

const cost = (name, changes) => costOf(name, { ...DEFAULT_BUDGET, ...changes });
const spike = (changes) => spikeCostOf({ ...DEFAULT_BUDGET, ...changes });
const CHIP = { channels: 16, compression: 4 };

// P_ADC = 100 fJ × 256 × 4 kHz = 0.1024 µW, P_TX = 3 nJ × 8 × 4 kHz = 96 µW, A_ADC = 6400 µm².
test.each([
  ['conventional', 16 * (9.4 + 0.1024 + 96), 16 * 56_400],
  ['tdm', 16 * (9.4 + 0.1024 + 96), 806_400],
  ['acs', 16 * (9.4 + 96.1024 / 4 + 50 * 0.056), 16 * (50_000 + 50 * 6400) + 800 * 5400],
  ['dcs', 16 * (9.4 + 0.1024 + 24), 16 * 56_400 + 800 * 2060],
  [
    'mcs',
    16 * (9.4 + 4 * (1 / 4 + 1 / 16) * 0.1024) + (10 / 8) * 5 * 96 + 5 * 3.04,
    800_000 + 12_800 + 8400,
  ],
])('%s follows its equations', (name, microwatts, squareMicrons) => {
  expect(1e6 * cost(name, CHIP).powerW).toBeCloseTo(microwatts, 9);
  expect(1e6 * cost(name, CHIP).areaMm2).toBeCloseTo(squareMicrons, 6);
});

test("equation 4 describes the chip's ADC and stream: 10 bits at 20 kS/s", () => {
  const { converters, transmitter } = cost('mcs', CHIP).power;
  expect(converters / (100e-15 * 1024 * 20e3)).toBeCloseTo(1, 12);
  expect(transmitter / (3e-9 * 10 * 20e3)).toBeCloseTo(1, 12);
});

test("the architectures rank as in Shoaran's text", () => {
  const all = Object.fromEntries(Object.keys(ARCHITECTURES).map((name) => [name, cost(name)]));
  const ranked = (pick) => Object.keys(all).sort((a, b) => pick(all[a]) - pick(all[b]));
  expect(ranked(({ powerW }) => powerW).slice(3)).toEqual(['conventional', 'tdm']);
  expect(ranked(({ areaMm2 }) => areaMm2)).toEqual(['tdm', 'mcs', 'conventional', 'dcs', 'acs']);
  expect(ranked(({ powerW, areaMm2 }) => powerW * areaMm2)[0]).toBe('mcs');
});

test("digital CS's lead in power shrinks with the array, but never ends", () => {
  const ratio = (channels) => cost('mcs', { channels }).powerW / cost('dcs', { channels }).powerW;
  expect([5, 20, 100, 1000].map((channels) => ratio(channels).toFixed(2))).toEqual([
    '1.91',
    '1.42',
    '1.35',
    '1.46',
  ]);
  const ratios = Array.from({ length: 2000 }, (_, step) => ratio(5 + step));
  expect(Math.min(...ratios)).toBeGreaterThan(1.3);
});

test("Park's 0.025 µW needs ten samples that are not zero; one whole spike takes more", () => {
  expect(spike().registers).toBeCloseTo(50 * (10 + Math.log2(5)) + 66 + 100, 9);
  expect([spike().compressorW, spike().powerW].map((watts) => (1e6 * watts).toFixed(3))).toEqual([
    '0.025',
    '0.525',
  ]);
  expect((1e6 * spike({ sparsity: 95 }).compressorW).toFixed(3)).toBe('0.041');
  expect(spike({ sparsity: 100 }).registers).toBe(566);
});

test('less than one measurement is no number', () => {
  const { metrics } = budgetFindings({ ...DEFAULT_BUDGET, channels: 4, window: 10 });
  expect([metrics.mcsPowerW.value, metrics.spikePowerW.value]).toEqual([null, null]);
});

test('constants are read in their units, and refused outside their range', () => {
  expect([parseConstant('stepEnergy', '50 fJ'), parseConstant('amplifierArea', '2k um2')]).toEqual([
    50e-15, 2000,
  ]);
  expect(() => parseConstant('amplifierArea', '0.1 mm²')).toThrow('not a number in µm²');
  expect(() => parseConstant('channels', '2.5')).toThrow('whole number');
});
