import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lowerMedian, median } from './median';

test('an even count gives the mean of the middle two, or the lower', () => {
  expect([median([10, 1, 9, 2]), lowerMedian([10, 1, 9, 2])]).toEqual([5.5, 2]);
});

test('NaN is left out, and nothing else gives NaN', () => {
  expect([median([NaN, 3, 1, NaN, 2]), median([NaN]), lowerMedian([])]).toEqual([2, NaN, NaN]);
});

test('no more than half of the values lie on either side, and the input keeps its order', () => {
  fc.assert(
    fc.property(fc.array(fc.integer(), { minLength: 1 }), (values) => {
      const given = Float64Array.from(values);
      for (const middle of [median(given), lowerMedian(given)]) {
        const sides = [values.filter((v) => v < middle), values.filter((v) => v > middle)];
        for (const side of sides) expect(side.length).toBeLessThanOrEqual(values.length / 2);
      }
      expect([...given]).toEqual(values);
    }),
  );
});
