import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { succeedsOrRefuses } from '../../test/support/errors';
import { writeCsv } from '../formats/csv';
import { decodeText } from './decode';
import { markup } from './markup';
import { formatRanges } from './phrases';
import { formatQuantity, parseQuantity } from './quantity';
import { parseIndexList } from './ranges';

describe('quantities', () => {
  test.each([
    ['7G', 'Hz', 7e9],
    ['6.25GHz', 'Hz', 6.25e9],
    ['781.25 MHz', 'Hz', 781.25e6],
    ['10k', '', 1e4],
    ['4mV', 'V', 0.004],
    ['5ps', 's', 5e-12],
    ['1e-12', '', 1e-12],
    ['0x1F', '', 31],
    ['0b1010', '', 10],
    ['2,5 µV', 'V', 2.5e-6],
    ['0,125', '', 0.125],
    ['−3 dB', 'dB', -3],
    ['5min', 's', 300],
    ['3 Mbps', 'baud', 3e6],
  ])('%s', (text, unit, value) => expect(parseQuantity(text, unit)).toBe(value));

  test.each([
    ['115,200', 'baud', /thousands or decimals/],
    ['10 mhz', 'Hz', /milli or mega/],
    ['4mV', 's', /not a number in s/],
    ['1e999', '', /not a number/],
    ['', '', /not a number/],
  ])('refuses %s', (text, unit, message) =>
    expect(() => parseQuantity(text, unit)).toThrow(message),
  );

  test('rounding up moves to the next prefix', () => {
    expect(formatQuantity(999_960, 'Hz')).toBe('1 MHz');
  });

  test('what is printed reads back to four digits', () => {
    fc.assert(
      fc.property(fc.double({ min: 1e-14, max: 1e13, noNaN: true }), (value) => {
        expect(parseQuantity(formatQuantity(value, 'V'), 'V') / value).toBeCloseTo(1, 2);
      }),
    );
  });

  test('any text gives a number or a refusal', () => {
    fc.assert(
      fc.property(fc.string(), (text) => succeedsOrRefuses(() => parseQuantity(text, 'Hz'))),
    );
  });
});

test('a list of indices reads back from its short form', () => {
  const bounds = { noun: 'row', first: 0, last: 63 };
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(63)), (list) => {
      list.sort((a, b) => a - b);
      expect(parseIndexList(formatRanges(list), bounds)).toEqual(list);
    }),
  );
  expect(() => parseIndexList('0-999999999999', bounds)).toThrow('There is no row 999999999999');
});

test('text is the same in every encoding', () => {
  const text = 'gain: 3 µV';
  const wide = Buffer.from(text, 'utf16le');
  const marked = Buffer.from(`\uFEFF${text}`, 'utf16le');
  const encodings = [
    Buffer.from(text),
    Buffer.from(`\uFEFF${text}`),
    Buffer.from(text, 'latin1'),
    wide,
    marked,
  ];
  encodings.push(Buffer.from(wide).swap16(), Buffer.from(marked).swap16());
  for (const bytes of encodings) expect(decodeText(bytes)).toBe(text);
});

test("users' text stays text in markup and in a spreadsheet", () => {
  expect(markup`<p title="${'"x'}">${['<b>', markup`<br>`]}</p>`.source).toBe(
    '<p title="&#34;x">&#60;b&#62;<br></p>',
  );
  expect(writeCsv([['=1+1\n2', -1.5, null]])).toBe(`\uFEFF"'=1+1\n2",-1.5,\r\n`);
});
