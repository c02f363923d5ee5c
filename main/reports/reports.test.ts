import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { afterEach, expect, test, vi } from 'vitest';
import { indices, sum } from '@shared/math/arrays';
import { bathtub } from '../../test/support/figures';
import { limited, madeUpDie, madeUpRun } from '../../test/support/runs';
import { scratchFolder } from '../../test/support/scratch';
import { histogramOf } from './histogram';
import { systemFontFiles } from './pdfFonts';
import { writeReport } from './writeReport';

const AWKWARD = ['<b>', '=1+1', '../x', '试样 µ'];
const PAGE_RIGHT = 556;

afterEach(() => vi.unstubAllEnvs());

async function report(runs, name, { figures = [], depth } = {}) {
  const folder = scratchFolder();
  const path = join(folder, name);
  await writeReport(
    runs.map((run) => ({ run, figures })),
    path,
    depth,
  );
  expect(readdirSync(folder)).toEqual([name]);
  return path;
}
const textOf = (path) => readFileSync(path, 'utf8');
const pdfText = (path, ...options) =>
  execFileSync('pdftotext', [...options, path, '-'], { encoding: 'utf8' });
const pagesOf = (path) => pdfText(path, '-layout').split('\f').slice(0, -1);
const rowsOf = (path) => Papa.parse(textOf(path), { header: true, skipEmptyLines: true }).data;
const awkwardRuns = () =>
  AWKWARD.map((text, index) => madeUpDie(index, 1, { die: text, note: text }));

test('die ids and notes stay text in every format', async () => {
  vi.stubEnv('CHIPBENCH_PDF_FONTS', '');
  const [runs, options] = [awkwardRuns(), { figures: [bathtub()] }];
  const html = textOf(await report(runs, 'r.html', options));
  expect(html).not.toContain('<b>');
  for (const text of ['&#60;b&#62;', ...AWKWARD.slice(1)])
    expect(html).toContain(`<td>${text}</td>`);
  const pdf = pdfText(await report(runs, 'r.pdf', options));
  for (const text of [...AWKWARD.slice(0, 3), '[U+8BD5][U+6837] µ'])
    expect(pdf).toContain(`die ${text}`);
  expect(rowsOf(await report(runs, 'r.csv')).map(({ die, note }) => [die, note])).toEqual(
    ['<b>', "'=1+1", '../x', '试样 µ'].map((text) => [text, text]),
  );
  expect(JSON.parse(textOf(await report(runs, 'r.json'))).runs.map(({ die }) => die)).toEqual(
    AWKWARD,
  );
});

test.skipIf(systemFontFiles(0x8bd5).length === 0 || process.platform !== 'linux')(
  'a font of the machine sets Chinese, in text and in plots',
  async () => {
    const pdf = pdfText(await report(awkwardRuns().slice(2), 'r.pdf', { figures: [bathtub()] }));
    expect(pdf).toMatch(/die 试样 µ/);
    expect(pdf).toMatch(/B: 试样 µ ·/);
    expect(pdf).not.toContain('U+');
  },
);

test('a font file that is none falls back to code points', async () => {
  vi.stubEnv('CHIPBENCH_PDF_FONTS', 'package.json');
  expect(pdfText(await report(awkwardRuns().slice(3), 'r.pdf'))).toContain('[U+8BD5]');
});

test('just the pages with simulated data are marked, and sources have their own yields', async () => {
  const runs = indices(12).map((index) =>
    madeUpDie(index, 1, { source: index < 6 ? 'measured' : 'simulated' }),
  );
  const [summary, ...pages] = pagesOf(await report(runs, 'r.pdf', { depth: 'summary' }));
  expect(summary).toContain('CONTAINS SIMULATED DATA');
  const firstSimulated = pages.findIndex((page) => page.includes('6 simulated dies'));
  expect(pages[0]).toContain('6 measured dies');
  expect(firstSimulated).toBeGreaterThan(0);
  pages.forEach((page, index) =>
    expect(page.includes('SIMULATED DATA')).toBe(index >= firstSimulated),
  );
});

test('the specification tells a missed limit from one never measured or not proven', async () => {
  const metrics = {
    a: limited(0.35),
    b: limited(0.2),
    c: limited(null),
    d: limited(0.2, undefined, { qualifier: 'atLeast' }),
  };
  const [page] = pagesOf(await report([madeUpRun(0, { outcome: 'fail', metrics })], 'r.pdf'));
  expect(page).toContain('4 limits: 1 met, 1 not met, 1 not proven, 1 not measured.');
  expect(page).toMatch(/≥ 0.3 UI +0.35 UI +0.05 UI +met/);
  expect(page).toMatch(/0.2 UI +[-−]0.1 UI +NOT MET/);
  const plan = madeUpRun(0, { outcome: 'fail', details: { verdict: 'unmeasured' } });
  expect(textOf(await report([plan], 'r.html'))).toContain('INCOMPLETE');
});

test('no table leaves the page or loses a cell, and no heading ends a page', async () => {
  const table = (title, width, height, cell) => ({
    kind: 'table',
    title,
    columns: indices(width).map((column) => `Column ${column}`),
    rows: indices(height).map((row) => indices(width).map((column) => cell(row, column))),
  });
  const figures = [
    table('Wide', 25, 2, (row, column) => `cell-${row}-${column}`),
    table('Words', 4, 1, () => 'W'.repeat(150)),
    ...indices(14).map((index) => table('Heading', 2, 25 + index, () => 'x')),
  ];
  const note = `${'long '.repeat(3000)}END`;
  const path = await report([madeUpRun(0, { note })], 'r.pdf', { figures });
  const rights = [...pdfText(path, '-bbox').matchAll(/xMax="([\d.]+)"/g)].map(([, x]) => Number(x));
  expect(Math.max(...rights)).toBeLessThan(PAGE_RIGHT);
  const pages = pagesOf(path);
  expect(pages.join().match(/cell-\d-\d+/g)).toHaveLength(2 * 27);
  expect(pages.join().match(/\blong\b/g)).toHaveLength(3000);
  for (const page of pages) expect(page).not.toMatch(/(Heading|Column 1)\s+chipbench report/);
});

test('a histogram holds every sample, and shows its limit', () => {
  for (const samples of [
    [1, 2, 2, 40],
    [0.31, 0.32, 0.5],
  ]) {
    const spread = { samples, minimum: samples[0], maximum: samples.at(-1), mean: 1, unit: '' };
    const { series, x } = histogramOf({ ...spread, limits: { minimum: -5 } });
    expect(sum(series[0].y)).toBe(samples.length);
    expect(x.range[0]).toBeLessThan(-5);
  }
});

test.each([
  [{ minimum: 0.3 }, [0.21, 0.299, 0.3, 0.301, 0.5], 2],
  [{ maximum: 0.3 }, [0.21, 0.299, 0.3, 0.301, 0.5], 3],
  [{ maximum: 2.5 }, [1, 2, 3, 3, 30], 2],
])('no bar reaches across the limit %o', (limits, samples, below) => {
  const spread = { samples, minimum: samples[0], maximum: samples.at(-1), mean: 1, unit: '' };
  const [{ x, y }] = histogramOf({ ...spread, limits }).series;
  expect(sum(y.filter((_, bar) => x[bar] < (limits.minimum ?? limits.maximum)))).toBe(below);
});

test('the statistics as CSV count a run that is named twice once', async () => {
  const runs = indices(3).map((index) => madeUpDie(index, 2));
  const rows = rowsOf(await report([...runs, runs[0]], 'r.csv', { depth: 'summary' }));
  expect(rows).toMatchObject(
    [0, 1].map((lane) => ({ metric: `lane${lane}.eyeWidthUi`, samples: '3' })),
  );
  await expect(report([runs[0]], 'r.csv', { depth: 'summary' })).rejects.toThrow('two dies');
});
