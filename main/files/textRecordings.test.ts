import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readWhole, saveFiles } from '../../test/support/recordings';
import { kindOfFile } from './kind';
import { openFactsOf } from './recordings';

const save = (text) => saveFiles({ 'a.csv': text });
const read = (text, facts = '') => readWhole(save(text) + facts);
const rows = (length, rowOf) => Array.from({ length }, (_, at) => `${rowOf(at)}\n`).join('');
const A = [0.5, 1.5, -2.5, 3.5, 0.25, 5.5];
const B = [7, 3, 9, 1, 8, 2];
const body = (timeOf) => rows(6, (at) => `${timeOf(at)}${A[at]},${B[at]}`);
const CLEAN = `Time (ms),Fp1 (uV),EMG [mV]\n${body((at) => `${4 * at},`)}`;

test.each([
  ['a clean table', CLEAN],
  ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
  [
    'UTF-16 with tabs',
    Buffer.from(`\uFEFF${CLEAN.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`, 'utf16le'),
  ],
  ['Windows-1252', Buffer.from(CLEAN.replace('uV', 'µV'), 'latin1')],
  ['a title and empty rows', `Rat 7, day 2\n\n${CLEAN.replace('\n8,', '\n,,\n8,')},,\n`],
  ['a row of units', CLEAN.replace(/.*/, 'time,Fp1,EMG\nms,uV,mV')],
  ['an index from pandas', `,t_ms,Fp1_uV,EMG_mV\n${body((at) => `${at},${4 * at},`)}`],
  [
    'dates and times',
    `timestamp,Fp1 (uV),EMG (mV)\n${body((at) => `2024-03-01 12:00:00.${`${4 * at}`.padStart(3, '0')},`)}`,
  ],
  ['a rate above the header', `# Sample rate = 250 Hz\nFp1 (uV),EMG (mV)\n${body(() => '')}`],
])('reads %s', (_, text) => {
  expect(read(text)).toMatchObject({
    rateHz: 250,
    names: ['Fp1', 'EMG'],
    units: ['µV', 'mV'],
    values: [A, B],
    gaps: [],
    warnings: [],
  });
  expect([kindOfFile(save(text)), openFactsOf(save(text)).unit]).toEqual(['recording', undefined]);
});

test.each([
  ['no header', body(() => '')],
  ['an index', `sample,a,b\n${body((at) => `${at},`)}`],
  ["pandas' numbers for names", `,0,1\n${body((at) => `${at},`)}`],
  ['whole numbers under "time"', `time,a,b\n${body((at) => `${4 * at},`)}`],
])('guesses no rate with %s', (_, text) => {
  expect(() => read(text)).toThrow('--sample-rate');
  expect(openFactsOf(save(text))).toHaveProperty('sampleRate');
  expect(read(text, '?sample-rate=250')).toMatchObject({
    rateHz: 250,
    values: [A, B],
    warnings: [],
  });
});

test('finds the rate behind rounded times, and the rows that are missing', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(100, 128, 256, 400, 512, 2048, 30_000),
      fc.integer({ min: 1, max: 2990 }),
      fc.integer({ min: 2, max: 99 }),
      (rateHz, before, lost) => {
        const timeOf = (at) =>
          (7 + (at < before ? at : at + lost) / rateHz).toFixed(Math.ceil(Math.log10(3 * rateHz)));
        const { gaps, ...info } = read(`time,a\n${rows(3000, (at) => `${timeOf(at)},${at}`)}`);
        expect([info.rateHz, gaps]).toEqual([
          rateHz,
          [{ startS: before / rateHz, endS: (before + lost) / rateHz }],
        ]);
        expect(info.values[0].slice(before + lost - 1, before + lost + 1)).toEqual([NaN, before]);
      },
    ),
    { seed: 1, numRuns: 20 },
  );
});

test('refuses times out of order or of two rates, unless the rate is stated', () => {
  const table = (timeOf) => `time (s),a\n${rows(5000, (at) => `${timeOf(at) / 1000},1`)}`;
  const backwards = table((at) => at % 3000);
  expect(() => read(backwards)).toThrow('Line 3002 is no later');
  expect(() => read(table((at) => Math.max(at, 1.25 * at - 750)))).toThrow('step changes');
  expect(read(backwards, '?sample-rate=1k').warnings[0]).toContain('taken as evenly spaced');
});

test('empty cells and NaN are gaps, and an empty column keeps its number', () => {
  const { gaps, channels, values } = read(
    'dead,a,b,last\n,1,2,\n,,,\n,3,NaN,\n,4,5,\n,6,7,\n,8,9,\n,,,\n',
    '?sample-rate=1',
  );
  expect(gaps).toEqual([{ startS: 1, endS: 3 }]);
  expect(channels.map(({ isSignal }) => isSignal)).toEqual([false, true, true, false]);
  expect(values[1]).toEqual([1, NaN, 3, 4, 6, 8]);
});

test('a column of words becomes annotations', () => {
  const { names, annotations } = read(
    `t (s),a,state\n${rows(6, (at) => `${at / 2},${A[at]},${at < 4 ? 'rest' : 'run'}`)}`,
  );
  expect([names, annotations.map(({ onsetS, text }) => [onsetS, text])]).toEqual([
    ['a'],
    [
      [0, 'rest'],
      [2, 'run'],
    ],
  ]);
});

test.each([
  [CLEAN.replace('3.5', '3.x'), 'Line 5 has "3.x" in column 2'],
  [CLEAN.replace('0.5', '0.5x'), 'Line 2 has "0.5x"'],
  [CLEAN.replace('\n0,', '\n#DIV/0!,'), 'Line 2 has "#DIV/0!" in column 1'],
  [CLEAN.replace('3.5', 'oops'), 'Line 5 has "oops"'],
  [CLEAN.replace('3.5', '3,5'), 'Line 5 has 4 cells'],
  [CLEAN.slice(0, -3), 'Line 7 has 2 cells'],
  [CLEAN + CLEAN, 'Line 8, "Time'],
])('names a damaged row %#', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('reads long files in either direction alike', () => {
  const channels = [0, 1].map((channel) =>
    Array.from({ length: 70_000 }, (_, at) => at / 8 - channel),
  );
  const across = channels.map((values, channel) => `µ${channel};${values.join(';')}\r\n`).join('');
  const down = `a,b\r\n${rows(70_000, (at) => `${channels[0][at]},${channels[1][at]}\r`)}`;
  for (const text of [across, down]) {
    expect(read(text, '?sample-rate=1k').values.join()).toBe(channels.join());
  }
});

test("an oscilloscope's table stays a waveform", () => {
  expect(kindOfFile(save(`Time (ns),CH1,CH2\n${body((at) => `${at},`)}`))).toBe('waveform');
  expect(kindOfFile(save(`Time (ms),CH1 (V),CH2 (V)\n${body((at) => `${at},`)}`))).toBe('waveform');
  expect(kindOfFile(save(`Time (ms),ch1,ch2\n${body((at) => `${at},`)}`))).toBe('recording');
});
