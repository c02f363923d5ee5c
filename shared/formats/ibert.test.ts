import fc from 'fast-check';
import { expect, test } from 'vitest';
import { succeedsOrRefuses } from '../../test/support/errors';
import { ibertScan } from '../../test/support/ibert';
import { parseIbertScan } from './ibert';

const text = ibertScan(
  (phaseUi, row) => (phaseUi === 0 && row === 8 ? 0 : 0.25),
  [8, 0, -8, -16],
  32,
);

test('reads a scan from the bottom up, however it was saved', () => {
  for (const saved of [
    text,
    text.replaceAll(',', ';').replaceAll('.', ',').replaceAll('\n', ';;\r\n\r\n'),
    text.toUpperCase(),
  ]) {
    const scan = parseIbertScan(saved);
    expect(scan).toMatchObject({
      phasesUi: [-0.5, -0.25, 0, 0.25, 0.5],
      rowCodes: [-16, -8, 0, 8],
      floorBer: 1e-8,
      warnings: [],
    });
    expect(scan.bers[3]).toEqual([0.25, 0.25, 1e-8, 0.25, 0.25]);
  }
});

test('scales the codes by the horizontal range', () => {
  expect(parseIbertScan(text.replaceAll('0.500', '0.250')).phasesUi).toEqual([
    -0.25, -0.125, 0, 0.125, 0.25,
  ]);
  expect(parseIbertScan(text.replace('-64,-32,0,32,64', '-60,-30,0,30,60')).codesPerUi).toBe(128);
});

test.each([
  [text.slice(0, -20), /cut short at line 9/],
  [text.replace('\n0,0.25', '\n0,x'), /^Line 7 has "x" in column 2/],
  [text.replace('\n0,0.25', '\n0'), /^Line 7 has 4 points where the scan has 5/],
  [text.replace('\n0,0.25', '\n0,25'), /^Line 7 .* no bit error ratio/],
  [text.replace(/\n-8,.*/, ''), /^Line 8 breaks the even steps/],
  ['time,v\n0,1', /no eye scan/],
])('names the fault %#', (damaged, message) => {
  expect(() => parseIbertScan(damaged)).toThrow(message);
});

test('reads or refuses a scan with any piece missing', () => {
  fc.assert(
    fc.property(fc.nat(text.length), fc.nat(60), (at, length) =>
      succeedsOrRefuses(() => parseIbertScan(text.slice(0, at) + text.slice(at + length))),
    ),
    { seed: 1, numRuns: 500 },
  );
});
