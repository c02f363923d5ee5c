import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indices, sum } from './arrays';
import { cosineBasis, hadamardBasis } from './bases';
import { hadamardSign } from './hadamard';
import { LagSums } from './lagSums';

const ENTRIES = new Map([
  [hadamardBasis, hadamardSign],
  [
    cosineBasis,
    (row, column, size) =>
      Math.sqrt((row ? 2 : 1) / size) * Math.cos((Math.PI * row * (column + 0.5)) / size),
  ],
]);

test.each([2, 4, 8, 16, 32, 128])('both bases of size %i equal their matrices', (size) => {
  const x = indices(size).map((n) => Math.sin(n * n + 1));
  for (const [create, entry] of ENTRIES) {
    const basis = create(size);
    const values = Float64Array.from(x);
    basis.analyse(values);
    values.forEach((value, row) => {
      expect(value).toBeCloseTo(sum(x.map((sample, n) => sample * entry(row, n, size))), 10);
    });
    basis.synthesise(values);
    values.forEach((value, n) => expect(value / basis.rowEnergy).toBeCloseTo(x[n], 10));
  }
});

test('lag sums equal the direct ones, however the signal is cut or broken', () => {
  const samples = fc.array(fc.integer({ min: -511, max: 511 }), { maxLength: 80, size: 'max' });
  fc.assert(
    fc.property(fc.array(fc.tuple(samples, fc.boolean())), (pieces) => {
      const lagSums = new LagSums(4);
      for (const [values, afterBreak] of pieces) lagSums.add(Float64Array.from(values), afterBreak);
      const x = pieces.flatMap(([values, afterBreak]) => [
        ...Array(4 * afterBreak).fill(0),
        ...values,
      ]);
      lagSums.result().forEach((total, lag) => {
        expect(total).toBeCloseTo(sum(x.map((value, n) => value * (x[n - lag] ?? 0))), 4);
      });
    }),
    { seed: 1 },
  );
});
