import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../math/random';
import { regulationFindings } from './regulation';

function lineRegulation(topV, noiseV, seed) {
  const random = new Random(seed, 'noise');
  const rows = Array.from({ length: 17 }, (_, step) => {
    const inputV = topV - 0.04 * step;
    const outputV = Math.min(0.95 + 0.0375 * inputV, inputV - 0.12) + noiseV * random.normal();
    return { inputV, loadA: 1e-3, outputV };
  });
  return regulationFindings(rows).metrics.lineRegulationMvPerV.value;
}

test('wherever the knee of dropout falls, regulation is right or absent', () => {
  const property = fc.property(fc.integer({ min: 900, max: 2000 }), (topMv) => {
    const found = lineRegulation(topMv / 1000, 5e-6, topMv);
    if (found !== null || topMv > 1250) expect(found).toBeCloseTo(37.5, 0);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('noise is not taken for dropout', () => {
  for (let seed = 1; seed <= 50; seed++) {
    expect(Math.abs(lineRegulation(2, 0.5e-3, seed) - 37.5)).toBeLessThan(2.5);
  }
});
