import { expect, test } from 'vitest';
import { indices } from '../math/arrays';
import { Random } from '../math/random';
import { fitSine, fitSineAt } from './sineFit';

test.each(indices(20))('a sine comes back from a guess that is off, seed %i', (seed) => {
  const random = new Random(seed, 'sine');
  const length = Math.round(random.uniform(100, 5000));
  const truth = {
    amplitude: random.uniform(1, 500),
    phase: random.uniform(-3, 3),
    offset: random.uniform(-99, 99),
    cyclesPerSample: random.uniform(0.03, 0.47),
  };
  const samples = indices(length).map(
    (at) =>
      truth.offset +
      truth.amplitude * Math.cos(2 * Math.PI * truth.cyclesPerSample * at + truth.phase),
  );
  const wanted = Object.fromEntries(
    Object.entries({ ...truth, residualRms: 0 }).map(([name, value]) => [
      name,
      expect.closeTo(value, 5),
    ]),
  );
  expect(fitSineAt(samples, truth.cyclesPerSample)).toEqual(wanted);
  expect(fitSine(samples, truth.cyclesPerSample + random.uniform(-0.45, 0.45) / length)).toEqual(
    wanted,
  );
});

test('there is no fit at DC, at half the rate, or to a constant', () => {
  const samples = indices(64).map((at) => at % 2);
  expect([
    fitSineAt(samples, 0),
    fitSineAt(samples, 0.5),
    fitSine(new Float64Array(64), 0.1),
  ]).toEqual([undefined, undefined, undefined]);
});
