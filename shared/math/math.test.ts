import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indices, sum } from './arrays';
import { Envelope } from './envelope';
import { hadamardSign, hadamardTransform, sequencyOrder } from './hadamard';
import { Random } from './random';

/** Sylvester's construction: H₂ₙ = [H H; H −H]. */
let matrix = [[1]];
while (matrix.length < 64) {
  matrix = [
    ...matrix.map((row) => [...row, ...row]),
    ...matrix.map((row) => [...row, ...row.map((entry) => -entry)]),
  ];
}

test("the parity rule gives Sylvester's matrix", () => {
  expect(indices(64).map((row) => indices(64).map((column) => hadamardSign(row, column)))).toEqual(
    matrix,
  );
});

test('the fast transform equals the matrix product', () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: -512, max: 511 }), { minLength: 64, maxLength: 64 }),
      (samples) => {
        const fast = Float64Array.from(samples);
        hadamardTransform(fast);
        expect([...fast]).toEqual(
          matrix.map((row) => sum(row.map((sign, at) => sign * samples[at]))),
        );
      },
    ),
  );
});

test('sequency order counts sign changes', () => {
  const changes = (row) => row.filter((sign, at) => at > 0 && sign !== row[at - 1]).length;
  expect(sequencyOrder(64).map((row) => changes(matrix[row]))).toEqual(indices(64));
  expect(sequencyOrder(64).slice(0, 8)).toEqual([0, 32, 48, 16, 24, 56, 40, 8]);
});

test('an envelope holds the extremes of each bucket, however the samples arrive', () => {
  const sample = fc.oneof(fc.integer({ min: -99, max: 99 }), fc.constant(NaN));
  fc.assert(
    fc.property(
      fc.array(sample, { size: 'medium' }),
      fc.integer({ min: 1, max: 9 }),
      fc.integer({ min: -20, max: 20 }),
      fc.nat(50),
      (samples, width, start, cut) => {
        const envelope = new Envelope(8, width);
        envelope.add(start + cut, Float64Array.from(samples.slice(cut)));
        envelope.add(start, Float64Array.from(samples.slice(0, cut)));
        const buckets = indices(8).map((bucket) =>
          samples.filter(
            (value, at) => Math.floor((start + at) / width) === bucket && !Number.isNaN(value),
          ),
        );
        expect([...envelope.low]).toEqual(
          buckets.map((values) => (values.length ? Math.min(...values) : NaN)),
        );
        expect([...envelope.high]).toEqual(
          buckets.map((values) => (values.length ? Math.max(...values) : NaN)),
        );
      },
    ),
  );
});

test('random numbers repeat with their seed, and have the moments they claim', () => {
  const draw = (seed, purpose) => {
    const random = new Random(seed, purpose);
    return indices(20_000).map(() => random.normal());
  };
  const values = draw(1, 'a');
  expect(draw(1, 'a')).toEqual(values);
  for (const other of [draw(2, 'a'), draw(1, 'b')]) {
    expect(
      Math.abs(sum(other.map((value, at) => value * values[at])) / values.length),
    ).toBeLessThan(0.03);
  }
  expect(sum(values) / values.length).toBeCloseTo(0, 1);
  expect(sum(values.map((value) => value ** 2)) / values.length).toBeCloseTo(1, 1);
});
