import { expect, test } from 'vitest';
import { Random } from './random';
import { realDft } from './realDft';

test.each([2, 3, 4, 6, 7, 64, 90, 100, 101, 125, 154, 202, 243, 268, 1000])(
  'equals the sum, for %i samples',
  (length) => {
    const random = new Random(length, 'dft');
    const samples = new Float64Array(length).map(() => random.normal());
    const bins = realDft(samples);
    expect(bins).toHaveLength(2 * (length >> 1) + 2);
    bins.forEach((value, at) => {
      const part = at % 2 ? Math.sin : Math.cos;
      const terms = samples.map(
        (sample, n) => sample * part((-2 * Math.PI * (at >> 1) * n) / length),
      );
      expect(value).toBeCloseTo(
        terms.reduce((total, term) => total + term),
        9,
      );
    });
  },
);
