import fc from 'fast-check';
import { expect, test } from 'vitest';
import { succeedsOrRefuses } from '../../../test/support/errors';
import { parseHeading } from './headings';
import { parseTable } from './table';

const valuesOf = (text) => parseTable(text).columns.map(({ values }) => [...values]);

test('reads the same numbers in every dialect', () => {
  const number = fc.double({ min: -1e6, max: 1e6, noNaN: true }).map((value) => value + 0);
  const rows = fc
    .integer({ min: 1, max: 9 })
    .chain((width) =>
      fc.array(fc.array(number, { minLength: width, maxLength: width }), { minLength: 2 }),
    );
  const style = fc.record({
    separator: fc.constantFrom(',', ';', '\t', ' ', '   ', ', '),
    mark: fc.constantFrom('.', ','),
    quoted: fc.boolean(),
    trailing: fc.boolean(),
    ending: fc.constantFrom('\n', '\r\n', '\r', '\n\n'),
    title: fc.constantFrom('', 'Bench 3, lane 2\n\n'),
  });
  fc.assert(
    fc.property(rows, style, (rows, { separator, mark, quoted, trailing, ending, title }) => {
      fc.pre(mark === '.' || !separator.includes(',') || (quoted && separator === ','));
      const line = (cells) =>
        cells.map((cell) => (quoted ? `"${cell}"` : cell)).join(separator) +
        (trailing ? separator : '') +
        ending;
      const names = rows[0].map((_, column) => `c${column}`);
      const body = rows.map((row) => line(row.map((value) => `${value}`.replace('.', mark))));
      const { columns } = parseTable(title + line(names) + body.join(''));
      expect(columns.map(({ name, values }) => [name, ...values])).toEqual(
        names.map((name, column) => [name, ...rows.map((row) => row[column])]),
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ['t,v\n0,1.5\n1,oops\n2,1.5\n3,1.5', /^Line 3 has "oops" in column 2/],
  ['t,v\n0,1.5\n\n1,\n2,1.5\n3,1.5', /^Line 4 has no value in column 2/],
  ['t,v\n0,1.5\n,2.5\n2,1.5\n3,1.5', /^Line 3 has no value in column 1/],
  ['t,v\n0,NaN\n1,1.5\n2,1.5', /^Line 2 has "NaN"/],
  ['t,v\n0,NaN\n1,NaN\n2,1.5\n3,1.5', /^Line [23] has "NaN"/],
  ['t,v\n#REF!,1.5\n1,1.5\n2,1.5', /^Line 2 has "#REF!"/],
  ['t,v\n0,1.5\n1,1.5\n2', /^Line 4 has no value/],
  ['t,v\n0,1.5\n1,1.5\n2,1.5e', /^Line 4 has "1.5e"/],
  ['t,v\n0,1.5\n1,1,5\n2,1.5', /^Line 3 has "5" beyond the 2 columns/],
  ['t,v\n0,1.5\nt,v\n0,1.5', /^Line 3 has "t"/],
  ['1.5\n1e999\n2.5', /^Line 2 has "1e999"/],
  ['3,5\n1,25\n2,75', /^Line 1: "3,5" could be one number or two/],
  ['only words', /No line of it/],
])('refuses %j', (text, message) => {
  expect(() => parseTable(text)).toThrow(message);
});

test('tells a decimal comma from a separator', () => {
  expect(valuesOf('-0,5\n0,25\n1,5')).toEqual([[-0.5, 0.25, 1.5]]);
  expect(valuesOf('Volt\n3,5\n1,25')).toEqual([[3.5, 1.25]]);
  expect(valuesOf('0,35\n1,25').map((column) => column[1])).toEqual([1, 25]);
  expect(valuesOf('a,b\n3,5\n1,25').map((column) => column[1])).toEqual([1, 25]);
});

test('says what it left out', () => {
  expect(parseTable('t,v\n0,\n1,1.5\n2,1.5\n3,').warnings).toEqual([
    expect.stringMatching(/2 rows .* line 2/),
  ]);
  expect(parseTable('t,v\n1,1.5\n2,1.5\nEnd').warnings).toEqual([
    expect.stringMatching(/line 4, "End"/),
  ]);
  expect(parseTable('1.5\n\n2.5').warnings).toEqual([expect.stringMatching(/^Line 2 is empty/)]);
});

test.each([
  ['Time (ns)', 'Time', 's', 1e-9],
  ['TIME [US]', 'TIME', 's', 1e-6],
  ['time_ps', 'time', 's', 1e-12],
  ['t / µs', 't', 's', 1e-6],
  ['Time in ms', 'Time', 's', 1e-3],
  ['timeNs', 'time', 's', 1e-9],
  ['mV', '', 'V', 1e-3],
  ['CH1(V)', 'CH1', 'V', 1],
  ['Offset (MHz)', 'Offset', 'Hz', 1e6],
  ['V(a)', 'V(a)', undefined, 1],
  ['Channel A', 'Channel A', undefined, 1],
  ['Samples', 'Samples', undefined, 1],
])('reads the heading %s', (text, name, unit, scale) => {
  expect(parseHeading(text)).toEqual({ name, unit, scale });
});

test('reads or refuses any text', () => {
  const text = fc.string({ unit: fc.constantFrom(...'01.,;e-" \t\n\rx#('), maxLength: 60 });
  fc.assert(
    fc.property(text, (typed) => succeedsOrRefuses(() => parseTable(typed))),
    { seed: 1, numRuns: 500 },
  );
});
