import fc from 'fast-check';
import { expect, test } from 'vitest';
import { minorTicksOf, ticksOf } from './axes';
import { rangesOf, valueRangeOf } from './ranges';

const linear = (unit = '') => ({ label: 'A', unit });
const log = (unit = '') => ({ label: 'A', unit, scale: 'log' });
const labels = (...given) =>
  ticksOf(...given)
    .map(({ label }) => label)
    .join(' ');
const figure = (series, rest = {}) => ({
  kind: 'line',
  title: '',
  x: linear(),
  y: linear(),
  series,
  ...rest,
});

test.each([
  [log(), [1e-18, 1], 4, '10⁻¹⁸ 10⁻¹⁵ 10⁻¹² 10⁻⁹ 10⁻⁶ 10⁻³ 1'],
  [log('Hz'), [1, 1e9], 8, '1 10 100 1k 10k 100k 1M 10M 100M 1G'],
  [log('Hz'), [9e3, 2e5], 8, '10k 20k 50k 100k 200k'],
  [log('Hz'), [1e6, 1.4e6], 4, '1M 1.1M 1.2M 1.3M 1.4M'],
  [log(), [1e-6, 2e-5], 8, '10⁻⁶ 2×10⁻⁶ 5×10⁻⁶ 10⁻⁵ 2×10⁻⁵'],
  [log('UI'), [0.01, 10], 8, '0.01 0.1 1 10'],
  [linear('Hz'), [0, 2e9], 4, '0 500M 1G 1.5G 2G'],
  [linear('s'), [-1e-10, 1e-10], 4, '-100p -50p 0 50p 100p'],
  [linear('V'), [0, 0.4], 4, '0 0.1 0.2 0.3 0.4'],
  [linear('s'), [0, 20000], 2, '0 10000 20000'],
  [linear('dB'), [0, 0.002], 2, '0 0.001 0.002'],
])('ticks of %j over %j', (axis, range, wanted, expected) => {
  expect(labels(axis, range, wanted)).toBe(expected);
});

test('minor ticks fill a decade, or stand for the decades without a label', () => {
  expect(minorTicksOf(log(), [1, 10], 4)).toEqual([2, 3, 4, 5, 6, 7, 8, 9]);
  expect(minorTicksOf(log(), [1e-4, 1], 2)).toEqual([1e-4, 1e-3, 1e-2, 0.1, 1]);
  expect(minorTicksOf(linear(), [1, 10], 4)).toEqual([]);
});

test('any view of a log axis has distinct labels, inside it', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(
    between(-30, 12),
    between(0.005, 30),
    between(4, 12),
    (low, width, wanted) => {
      const ticks = ticksOf(log('Hz'), [10 ** low, 10 ** (low + width)], wanted);
      expect(ticks.length).toBeGreaterThan(1);
      expect(new Set(ticks.map(({ label }) => label)).size).toBe(ticks.length);
      for (const { value } of ticks) {
        expect(Math.abs(Math.log10(value) - low - width / 2)).toBeLessThan(width / 2 + 1e-8);
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a log range is whole decades around points, intervals and guides, and ignores zero', () => {
  const interval = { low: [0, 2e-7, null], high: [null, 0.02, null] };
  const series = [{ style: 'points', x: [1, 2, 3], y: [0, 3e-5, null], interval }];
  expect(rangesOf(figure(series, { y: log() })).y).toEqual([1e-7, 0.1]);
  const guides = [{ axis: 'y', value: 1e-12, label: '' }];
  expect(rangesOf(figure(series, { y: log(), guides })).y).toEqual([1e-12, 0.1]);
});

test('a fixed range holds, unless it cannot be drawn', () => {
  const series = [{ style: 'line', x: [1, 2, 3], y: [10, 20, 900] }];
  expect(rangesOf(figure(series, { x: { ...linear(), range: [0, 2] } }))).toEqual({
    x: [0, 2],
    y: [10, 20],
  });
  expect(rangesOf(figure(series, { y: { ...log(), range: [0, 1] } })).y).toEqual([10, 1000]);
});

test('bars, bounds and lone points get room on their own scale', () => {
  const bars = rangesOf(figure([{ style: 'bars', x: [1e-9, 2e-9], y: [3, 5] }]));
  expect(bars).toEqual({ x: [expect.closeTo(0.4e-9, 15), expect.closeTo(2.6e-9, 15)], y: [0, 5] });
  const bounds = [{ style: 'atMost', x: [0, 1], y: [1e-12, 1e-3] }];
  expect(rangesOf(figure(bounds, { y: log() })).y).toEqual([1e-13, 1e-3]);
  expect(rangesOf(figure([{ style: 'points', x: [0], y: [1e-9] }])).y[1]).toBeLessThan(2e-9);
  expect(rangesOf(figure([], { y: log() }))).toEqual({ x: [0, 1], y: [1, 10] });
});

test('a surface reaches the outer edges of its cells', () => {
  const surface = {
    kind: 'surface',
    x: linear(),
    y: linear(),
    value: log(),
    columns: [0, 2],
    rows: [1, 2],
    cells: [
      [3e-9, null],
      [0, 0.4],
    ],
  };
  expect(rangesOf(surface)).toEqual({ x: [-1, 3], y: [0.5, 2.5] });
  expect(valueRangeOf(surface)).toEqual([1e-9, 1]);
});
