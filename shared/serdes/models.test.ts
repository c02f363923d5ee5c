import { expect, test } from 'vitest';
import { climb, finishClimb } from '../math/climb';
import { decibels } from '../math/complex';
import { BUILT_IN_BUNDLES } from './boards';
import { bitsToConfirm, confirms, intervalOf, upperBound } from './counts';
import { ctleResponse, FRONT_END_CODES } from './frontEnd';
import { LEAD_UI, PulseGrid } from './pulseGrid';

test.each([
  ['ch1', 30, 0],
  ['ch2', 28, 6],
])('%s has the published loss and crosstalk, and is causal', (name, lossDb, ratioDb) => {
  const bundle = BUILT_IN_BUNDLES.get(name)();
  expect(decibels(bundle.response(3, 3)(3.5e9))).toBeCloseTo(-lossDb, 2);
  expect(-lossDb - decibels(bundle.response(3, 4)(3.5e9)) - 6.02).toBeCloseTo(ratioDb, 1);
  expect(decibels(bundle.response(3, 3)(0))).toBeCloseTo(0, 6);

  // A loss without its phase would spread the pulse as far before its peak as after.
  const grid = new PulseGrid(7e9);
  const pulse = grid.toPulse(grid.sampleSymbol(bundle.response(3, 3), bundle.delayS));
  const peak = pulse.indexOf(Math.max(...pulse));
  expect(pulse[peak + 4 * 32]).toBeGreaterThan(0.15 * pulse[peak]);
  expect(Math.abs(pulse[(LEAD_UI - 5) * 32])).toBeLessThan(0.01 * pulse[peak]);
});

test("Ch1's crosstalk is the derivative of its signal", () => {
  const bundle = BUILT_IN_BUNDLES.get('ch1')();
  const grid = new PulseGrid(7e9);
  const [signal, crosstalk] = [3, 4].map((lane) =>
    grid.toPulse(grid.sampleSymbol(bundle.response(3, lane), bundle.delayS)),
  );
  const tauSamples = (0.5 / (2 * Math.PI * 3.5e9)) * 7e9 * 32;
  for (let at = 100; at < 600; at++) {
    expect(crosstalk[at]).toBeCloseTo((-tauSamples * (signal[at + 1] - signal[at - 1])) / 2, 3);
  }
});

test('the CTLE has the published peaking and gain at its highest codes', () => {
  const response = ctleResponse(FRONT_END_CODES);
  expect(decibels(response(0))).toBeCloseTo(-3.7, 2);
  expect(decibels(response(3.5e9)) - decibels(response(0))).toBeCloseTo(17, 0.9);
});

test('Poisson limits are those of the tables', () => {
  const count = (errors, bits = 1) => ({ errors, bits, status: 'counted' });
  const rounded = (values) => values.map((value) => Number(value.toFixed(3)));
  expect(rounded([0, 1, 2].map((errors) => upperBound(count(errors))))).toEqual([
    2.996, 4.744, 6.296,
  ]);
  expect(rounded([1, 10, 100].flatMap((errors) => intervalOf(count(errors))))).toEqual([
    0.025, 5.572, 4.795, 18.39, 81.364, 121.627,
  ]);
  expect(intervalOf(count(1e8))[1]).toBeCloseTo(1e8 + 1.959964e4 + 2, -1);
  const bits = bitsToConfirm(1e-12);
  expect(
    [count(0, bits), count(0, 0.999 * bits), count(1, bits)].map((each) => confirms(each, 1e-12)),
  ).toEqual([true, false, false]);
});

test('a climb finds the top of a ridge within its limits, and tries nothing twice', () => {
  const tried = [];
  const height = ({ a, b }) => tried.push(`${a},${b}`) && -((a - 20) ** 2) - 3 * (a + b - 14) ** 2;
  const moves = [{ a: 1 }, { b: 1 }, { a: 1, b: -1 }];
  expect(finishClimb(climb({ a: 0, b: 9 }, { a: 12, b: 12 }, moves), height)).toEqual({
    a: 12,
    b: 2,
  });
  expect(new Set(tried).size).toBe(tried.length);
});
