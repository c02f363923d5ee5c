import { expect, test } from 'vitest';
import { figureRows } from '../figures/table';
import { drawHeatMap } from '../figures/svg/heatMap';
import { parseMap } from '../registers/parseMap';
import { limitsIn, parseLimits, verdictOf } from './limits';
import { codesOf, quantitiesOf } from './range';
import { bestPoint, sweepFigure } from './sweep';

test.each([
  ['>= 9', '', { minimum: 9 }],
  ['≤ 800 fs', 'ps', { maximum: 0.8 }],
  ['<=0.8', 'ps', { maximum: 0.8 }],
  ['>= 0.02 V', 'mV', { minimum: 20 }],
  ['9..11 kHz', 'Hz', { minimum: 9000, maximum: 11_000 }],
  ['100..10 kHz', 'Hz', { minimum: 100, maximum: 10_000 }],
  ['-3.5..-1e-1 dB', 'dB', { minimum: -3.5, maximum: -0.1 }],
  ['0', '', { minimum: 0, maximum: 0 }],
])('the limit %s, for a metric in "%s"', (typed, unit, limits) => {
  expect(limitsIn(unit, parseLimits(typed))).toEqual(limits);
});

test.each(['low', '> 3', '5..2', '1,5', ''])('%j is no limit', (typed) => {
  expect(() => parseLimits(typed)).toThrow(/limit/);
});

test('a bound passes or fails only where all that it allows would', () => {
  const verdicts = (qualifier) =>
    [1, 5, 9, null].map((value) =>
      verdictOf({ value, qualifier, limits: { minimum: 3, maximum: 7 } }),
    );
  expect(verdicts()).toEqual(['fail', 'pass', 'fail', 'unmeasured']);
  expect(verdicts('atLeast')).toEqual(['unmeasured', 'unmeasured', 'fail', 'unmeasured']);
  expect(verdicts('atMost')).toEqual(['fail', 'unmeasured', 'unmeasured', 'unmeasured']);
});

const [trim, current, mode] = parseMap(`
  chip: x
  registers:
    - name: r
      address: 0
      fields:
        - { name: trim, bits: '4:0', signed: true }
        - { name: current, bits: '13:8', unit: A, scale: 2.5e-6 }
        - { name: mode, bits: '17:16', enum: { 'off': 0, slow: 1, fast: 3 } }`).fields;

test.each([
  [trim, '-2..1', [-2, -1, 0, 1]],
  [trim, '3-5', [3, 4, 5]],
  [trim, '5:3', [5, 4, 3]],
  [trim, '0:12:4', [0, 4, 8, 12]],
  [trim, '0:4:12', [0, 4, 8, 12]],
  [trim, '0x2..0xA:3pts', [2, 6, 10]],
  [trim, '7, -1', [7, -1]],
  [current, '5uA..10uA', [2, 3, 4]],
  [current, '20..80 uA:20 uA', [8, 16, 24, 32]],
  [mode, 'all', [0, 1, 3]],
  [mode, '0..3', [0, 1, 3]],
  [mode, 'fast,off', [3, 0]],
])('range %#', (field, typed, codes) => {
  expect(codesOf(field, typed)).toEqual(codes);
});

test('quantities step evenly or by ratio, and what is unclear or endless is refused', () => {
  expect(quantitiesOf('0.9..1.2V:0.1', 'V')).toEqual([0.9, 1, 1.1, 1.2]);
  expect(quantitiesOf('10..1k:3log', 'Hz')).toEqual([10, 100, 1000]);
  expect(quantitiesOf('1e-3,2e-3', 'V')).toEqual([0.001, 0.002]);
  for (const typed of ['-10:2:10', '0..1:0', '0..1:5log', '0..1:1e-9'])
    expect(() => quantitiesOf(typed, '')).toThrow(/FROM..TO/);
  expect(() => codesOf(trim, '0..99')).toThrow(/trim/);
});

test('the best point is the middle of a plateau, and never a failure or a bound the wrong way', () => {
  const points = [1, 5, 5, 5, null, [9, 'atMost']].map((entry, at) => ({
    at: [at],
    metric: { value: entry?.[0] ?? entry, qualifier: entry?.[1] },
  }));
  expect([bestPoint(points, 'max').at, bestPoint(points, 'min').at]).toEqual([[2], [0]]);
});

test("a shmoo's table names both settings of each cell, and which cells are bounds", () => {
  const metric = (value, qualifier) => ({ label: 'Bandwidth', unit: 'Hz', value, qualifier });
  const axes = [
    { name: 'current', unit: 'A', labels: ['20 µA', '40 µA'] },
    { name: 'mode', unit: '', labels: ['slow', 'fast'] },
  ];
  const points = [
    { at: [0, 0], metric: metric(1, 'atMost') },
    { at: [1, 0], metric: metric(2) },
    { at: [1, 1], metric: metric(9, 'atLeast') },
  ];
  const figure = sweepFigure(axes, points, metric(1), points[2]);
  expect(figureRows(figure)).toEqual([
    ['mode', 'current', 'Bandwidth (Hz)', 'Best', 'Kind'],
    ['fast', '20 µA', null, 0, 'no value'],
    ['fast', '40 µA', 9, 1, 'lower bound'],
    ['slow', '20 µA', 1, 0, 'upper bound'],
    ['slow', '40 µA', 2, 0, 'value'],
  ]);
  expect(JSON.stringify(drawHeatMap(figure).body).match(/[≥≤]/g)).toEqual(['≤', '≥']);
});

test('a curve breaks at a bound, which is drawn as one', () => {
  const axis = { name: 'current', unit: 'A', labels: ['1', '2', '3'], positions: [1, 2, 3] };
  const points = [[5], [6, 'atLeast'], [4]].map(([value, qualifier], at) => ({
    at: [at],
    metric: { label: 'Bandwidth', unit: 'Hz', value, qualifier },
  }));
  const { series } = sweepFigure([axis], points, points[0].metric);
  expect(series.map(({ style, x, y }) => [style, x, y])).toEqual([
    ['line', [1, 2, 3], [5, null, 4]],
    ['points', [1, 3], [5, 4]],
    ['atLeast', [2], [6]],
  ]);
});
