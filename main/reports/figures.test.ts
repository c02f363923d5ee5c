// Figures on their way out: stored, drawn and tabulated.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { figureSvg } from '@shared/figures/svg/figure';
import { figureRows } from '@shared/figures/table';
import { bathtub, eye, phaseNoise } from '../../test/support/figures';
import { scratchFolder } from '../../test/support/scratch';
import { figuresSchema } from '../runs/schema';
import { writeReport } from './writeReport';

const svgOf = (figure) => figureSvg(figure).source;

test('a stored figure keeps every key', () => {
  const stored = JSON.parse(JSON.stringify([bathtub(), eye(), phaseNoise(20)]));
  expect(figuresSchema.parse(stored)).toEqual(stored);
});

test('the SVG names what it shows', () => {
  for (const text of [
    '10⁻¹²',
    'No errors seen',
    'Dual-Dirac fit',
    'Target',
    'Open at the target',
  ]) {
    expect(svgOf(bathtub())).toContain(`>${text}</text>`);
  }
  for (const text of ['10⁻⁹', 'Upper bound only', 'Not scanned', 'Predicted 10⁻¹²', 'Mask']) {
    expect(svgOf(eye())).toContain(`>${text}</text>`);
  }
  expect(svgOf({ ...eye(), atMost: undefined })).not.toContain('Upper bound');
});

test('a long key wraps, and the plot moves down for it', () => {
  const long = bathtub(8);
  for (const series of long.series) series.label &&= `${series.label} with all aggressors on`;
  const places = [...svgOf(long).matchAll(/translate\((\d+) (\d+)\)"><path/g)];
  const lastRow = Number(places.at(-1)[2]);
  expect(lastRow).toBeGreaterThan(30);
  expect(Math.max(...places.map((place) => Number(place[1])))).toBeLessThan(600);
  expect(Number(/y="([\d.]+)"[^>]*>1<\/text>/.exec(svgOf(long))[1])).toBeGreaterThan(lastRow + 20);
});

test('users’ text stays text', () => {
  const hostile = (figure) =>
    JSON.parse(JSON.stringify(figure), (key, value) =>
      /label|title|unit/i.test(key) ? '"><b>&' : value,
    );
  for (const figure of [bathtub(), eye()]) {
    expect(svgOf(hostile(figure))).toContain('&#34;&#62;&#60;b&#62;&#38;');
    expect(svgOf(hostile(figure))).not.toContain('<b>');
  }
});

test('a figure with nothing in it yet, or one cell, still draws', () => {
  const figures = [
    { ...phaseNoise(), series: [] },
    { ...eye(), columns: [], rows: [], cells: [] },
    { ...eye(), cells: eye().cells.map((row) => row.map(() => null)) },
    { ...eye(), columns: [0], rows: [0], cells: [[1e-3]] },
  ];
  for (const figure of figures) expect(svgOf(figure)).not.toMatch(/NaN|Infinity|undefined/);
});

test('large figures stay small', () => {
  expect(svgOf(eye(129, 255)).length).toBeLessThan(150_000);
  expect(svgOf(phaseNoise(100_000)).length).toBeLessThan(80_000);
});

test('rows of plain values have three columns; bounds, fits and intervals add theirs', () => {
  const figure = (...series) => ({ ...phaseNoise(2), guides: [], spans: [], series });
  const series = (style, rest) => ({ label: 'A', style, x: [1], y: [2], ...rest });
  const header = ['Series', 'Offset (Hz)', 'Phase noise (dBc/Hz)'];
  expect(figureRows(figure(series('bars')))).toEqual([header, ['A', 1, 2]]);
  expect(figureRows(figure(series('dashed'), series('atLeast')))).toEqual([
    [...header, 'Kind'],
    ['A', 1, 2, 'fit or prediction'],
    ['A', 1, 2, 'lower bound'],
  ]);
  const interval = { low: [1], high: [3] };
  expect(figureRows(figure(series('points', { interval }), series('atMost')))).toEqual([
    [...header, 'Kind', 'Interval low (dBc/Hz)', 'Interval high (dBc/Hz)'],
    ['A', 1, 2, 'value', 1, 3],
    ['A', 1, 2, 'upper bound', null, null],
  ]);
});

test('rows of a surface tell bounds, empty cells and outlines from values', () => {
  const outlines = [{ label: 'Limit', style: 'mask', paths: [[[7, 8]]] }];
  const grid = { columns: [1, 2, 3], rows: [5], cells: [[0.5, 1e-9, null]], atMost: [[0, 1, 0]] };
  expect(figureRows({ ...eye(), ...grid, outlines })).toEqual([
    ['Phase (UI)', 'Offset (V)', 'BER', 'Kind', 'Outline', 'Path'],
    [1, 5, 0.5, 'value', null, null],
    [2, 5, 1e-9, 'upper bound', null, null],
    [3, 5, null, 'Not scanned', null, null],
    [7, 8, null, 'mask', 'Limit', 1],
  ]);
});

test('a CSV report says which metrics are bounds', async () => {
  const path = join(scratchFolder(), 'report.csv');
  const metrics = { ber: { value: 3e-13, unit: '', label: 'BER', qualifier: 'atMost' } };
  await writeReport([{ run: { metrics } }], path);
  expect(readFileSync(path, 'utf8')).toMatch(/,reason,qualifier,.*\r\n.*,ber,3e-13,,,atMost,/);
});
