import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indices } from '../math/arrays';
import { NO_LEVEL, patchesOfLevel } from './cells';
import { curvePath } from './curve';
import { lineKey, lineMarks } from './lineMarks';
import { readCell, readPoint } from './readout';
import { seriesShapes } from './seriesShapes';
import { frameOf } from './shapes';
import { PAPER } from './svg/parts';

const BOX = { left: 0, top: 0, right: 100, bottom: 100 };
const AXES = { x: { label: 'Phase', unit: 'UI' }, y: { label: 'BER', unit: '', scale: 'log' } };
/** Ten pixels to a unit across, and to a decade down. */
const FRAME = frameOf(AXES, { x: [0, 10], y: [1e-10, 1] }, BOX);
const figure = (...series) => ({ kind: 'line', title: '', ...AXES, series });
const paths = (...series) => seriesShapes(figure(...series), FRAME, PAPER).map(({ path }) => path);

test('series keep their own x; a null or a zero is a gap, and the plot clips the rest', () => {
  expect(
    paths(
      { style: 'line', x: [0, 2, 4, 6, 8, 9], y: [1, 0.1, null, 0.1, 0, 1] },
      { style: 'dashed', x: [1, 5], y: [1e-5, 1e-15] },
      { style: 'points', x: [1, 11], y: [1e-11, 0.1] },
    ),
  ).toEqual(['M0 0L20 10M60 10h0.1M90 0h0.1', 'M10 50L30 100']);
});

test('a dense curve is thinned, and keeps its spur', () => {
  const path = curvePath(
    indices(50_000).map((at) => [at / 500, at === 25_003 ? 7 : 50]),
    BOX,
  );
  expect(path).toContain('L50 7L');
  expect(path.length).toBeLessThan(5000);
});

test('an interval that reaches zero runs off the plot, without a cap', () => {
  const interval = { low: [0], high: [0.1] };
  expect(paths({ style: 'points', x: [5], y: [0.01], interval })[0]).toBe('M50 10V100M47.5 10h5');
});

test('a bound is open where a point is filled, and colours can be shared', () => {
  const series = ['points', 'atMost'].map((style) => ({ style, x: [1], y: [1], colour: 3 }));
  const [point, bound] = seriesShapes(figure(...series), FRAME, PAPER);
  expect([point.fill, bound.stroke, bound.fill]).toEqual([
    PAPER.series[3],
    PAPER.series[3],
    undefined,
  ]);
});

test('bars stand side by side only where they would cover each other', () => {
  const bars = (x, y) => ({ style: 'bars', x, y });
  expect(paths(bars([2, 4], [0.1, null]), bars([2], [0.01]))).toEqual([
    'M12.4 10H20V100H12.4z',
    'M20 20H27.6V100H20z',
  ]);
  expect(paths(bars([2], [0.1]), bars([4], [0.1]))[0]).toBe('M12.4 10H27.6V100H12.4z');
});

test('the key leaves out what has no name or no points, and names a span once', () => {
  const series = (label, y, style = 'line') => ({ label, style, x: [1], y });
  const key = (given) => lineKey(given, PAPER).map(({ label }) => label);
  const spans = [1, 3].map((from) => ({ from, to: from + 1, label: 'Open' }));
  const mixed = figure(series('A', [1]), series('', [1]), series('B', [null]), series('C', []));
  expect(key({ ...mixed, spans })).toEqual(['A', 'Open']);
  expect(key(figure(series('A', [1])))).toEqual([]);
  expect(key(figure(series('Fit', [1], 'dashed')))).toEqual(['Fit']);
});

test('labels of guides stay in the plot and off each other', () => {
  const guides = [9.8, 9.9, 20].map((value) => ({ axis: 'x', value, label: 'Edge' }));
  const words = lineMarks({ ...figure(), guides }, FRAME, PAPER).filter(({ text }) => text);
  expect(words.map(({ at }) => at[1])).toEqual([7.5, 22.5]);
  for (const { at } of words) expect(at[0] + PAPER.widthOf('Edge')).toBeLessThan(98);
});

test('the read-out prefers a point to its fit, and says what kind of value it is', () => {
  const interval = { low: [5e-4], high: [2e-3] };
  const bathtub = figure(
    { label: 'Fit', style: 'dashed', x: [2.1, 4], y: [1e-3, 1e-6] },
    { label: 'Lane 0', style: 'points', x: [2], y: [1e-3], interval },
    { label: '', style: 'atMost', x: [6], y: [3e-9] },
  );
  const read = (...at) => readPoint(bathtub, FRAME, at).text;
  expect(read(22, 30)).toBe('2 UI: 0.001 (0.0005 to 0.002) · Lane 0');
  expect(read(40, 60)).toBe('4 UI: 1e-6 (fit or prediction) · Fit');
  expect(read(70, 90)).toBe('6 UI: ≤ 3e-9');
});

test('the read-out of a surface counts rows from the bottom', () => {
  const surface = {
    x: AXES.x,
    y: { label: '', unit: 'V' },
    value: AXES.y,
    columns: [0, 1],
    rows: [0, 0.01],
    cells: [
      [1e-9, 0.5],
      [null, 0.25],
    ],
    atMost: [
      [1, 0],
      [0, 0],
    ],
    emptyLabel: 'Not scanned',
  };
  const frame = frameOf(surface, { x: [-0.5, 1.5], y: [-0.005, 0.015] }, BOX);
  const read = (...at) => readCell(surface, frame, at)?.text;
  expect(read(10, 90)).toBe('0 UI, 0 V: BER ≤ 1e-9');
  expect(read(10, 10)).toBe('0 UI, 10 mV: Not scanned');
  expect(read(90, 10)).toBe('1 UI, 10 mV: BER 0.25');
  expect(read(110, 10)).toBeUndefined();
});

test('patches painted in order give each cell its level, over those of its lower neighbours', () => {
  const row = fc.array(fc.integer({ min: NO_LEVEL, max: 3 }), { minLength: 6, maxLength: 6 });
  const property = fc.property(fc.array(row, { maxLength: 6 }), (levels) => {
    const coats = levels.map((cells) => cells.map(() => [NO_LEVEL]));
    for (const level of indices(4)) {
      for (const { column, row: first, width, height } of patchesOfLevel(levels, level)) {
        for (const cells of coats.slice(first, first + height)) {
          for (const cell of cells.slice(column, column + width)) cell.push(level);
        }
      }
    }
    expect(coats.map((cells) => cells.map((cell) => cell.at(-1)))).toEqual(levels);
    levels.forEach((cells, y) =>
      cells.forEach((level, x) => {
        const around = [cells[x - 1], cells[x + 1], levels[y - 1]?.[x], levels[y + 1]?.[x]];
        expect(coats[y][x]).toEqual(expect.arrayContaining(around.filter((at) => at < level)));
      }),
    );
  });
  fc.assert(property, { seed: 1 });
});
