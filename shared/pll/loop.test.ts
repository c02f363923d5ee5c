import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sum } from '../math/arrays';
import { decibels } from '../math/complex';
import { shapeOf } from './bandwidth';
import { designOf } from './design';
import { simulateEdges } from './edges';
import { closedLoop, phaseMargin, secondOrder, secondOrderTransfer } from './linearLoop';
import { detectorsFor } from './loop';
import { simulateLoop } from './multitone';
import { contributionsAt } from './noise';
import { shapeOfLoop } from './search';
import { referenceSpurs } from './spurs';

const REFERENCE_HZ = 781.25e6;
const loopWith = (count, parts = {}) => ({
  referenceHz: REFERENCE_HZ,
  divider: 8,
  vcoHzPerV: 36e9,
  detectors: detectorsFor(count),
  currentA: 80e-6,
  resistanceOhm: 600,
  c1F: 10e-12,
  c2F: 100e-15,
  delayS: 60e-12,
  ...parts,
});
const DENSE_HZ = Array.from({ length: 6001 }, (_, step) => 1e4 * 10 ** (step / 1000));
const shapeFrom = (transfer) =>
  shapeOf(
    DENSE_HZ,
    DENSE_HZ.map((hz) => decibels(transfer(hz))),
  );

test('equations 4.3 and 4.5 are the corners of 4.1 and 4.4, and 4.1 is the loop without C₂ and delay', () => {
  for (const currentA of [3e-6, 30e-6, 150e-6]) {
    const loop = loopWith(2, { currentA, c2F: 0, delayS: 0 });
    const second = secondOrder(loop);
    const { bandwidthHz, peakingDb } = shapeFrom((hz) => closedLoop(loop, hz));
    expect(second.bandwidthHz / bandwidthHz.value).toBeCloseTo(1, 4);
    expect(second.peakingDb).toBeCloseTo(peakingDb.value, 3);
    expect(decibels(secondOrderTransfer(second, second.vcoCornerHz, 'vco'))).toBeCloseTo(
      -3.0103,
      3,
    );
    const { damping: z } = second;
    const marginRadians = Math.atan(2 * z * Math.sqrt(2 * z * z + Math.sqrt(4 * z ** 4 + 1)));
    expect(phaseMargin(loop).marginDegrees).toBeCloseTo((180 * marginRadians) / Math.PI, 3);
  }
  const { crossoverHz, marginDegrees } = phaseMargin(loopWith(4, { delayS: 0 }));
  expect(phaseMargin(loopWith(4)).marginDegrees).toBeCloseTo(
    marginDegrees - 360 * crossoverHz * 60e-12,
    6,
  );
});

test('edge by edge agrees with the s domain within 5 % below 0.05 f_ref', () => {
  const loops = fc.record({
    count: fc.constantFrom(1, 2, 4),
    currentA: fc.integer({ min: 5, max: 120 }).map((tenths) => tenths * 1e-7),
    resistanceOhm: fc.integer({ min: 400, max: 800 }),
    c2F: fc.constantFrom(0, 100e-15, 400e-15),
    delayS: fc.constantFrom(0, 60e-12, 300e-12),
  });
  const property = fc.property(loops, ({ count, ...parts }) => {
    const loop = loopWith(count, parts);
    const linear = shapeFrom((hz) => closedLoop(loop, hz));
    fc.pre(linear.bandwidthHz.value < 0.05 * REFERENCE_HZ);
    expect(
      Math.abs(shapeOfLoop(loop).bandwidthHz.value / linear.bandwidthHz.value - 1),
    ).toBeLessThan(0.05);
  });
  fc.assert(property, { numRuns: 20, seed: 4 });
});

/** The circuit stepped by Euler's method, with one tone on the reference: volts, amperes and seconds. */
function steppedGainDb(loop, toneHz) {
  const stepS = 1 / REFERENCE_HZ / 4000;
  const [cycles, amplitude] = [160, 0.004];
  const history = new Float64Array(4000 * cycles);
  const delaySteps = Math.round(loop.delayS / stepS);
  let [controlV, capacitorV, phase, re, im] = [0, 0, -0.1, 0, 0];
  for (let step = 0; step < history.length; step++) {
    const angle = 2 * Math.PI * toneHz * step * stepS;
    const reference = REFERENCE_HZ * step * stepS + amplitude * Math.sin(angle);
    history[step] = phase;
    const isHigh = (turns) => turns - Math.floor(turns) < 0.5;
    const feedback = history[Math.max(0, step - delaySteps)];
    let pumpA = 0;
    for (const k of loop.detectors)
      pumpA += (isHigh(reference) !== isHigh(feedback - k / 8) ? 1 : -1) * loop.currentA;
    const resistorA = (controlV - capacitorV) / loop.resistanceOhm;
    controlV += ((pumpA - resistorA) * stepS) / loop.c2F;
    capacitorV += (resistorA * stepS) / loop.c1F;
    phase += (REFERENCE_HZ + (loop.vcoHzPerV * controlV) / loop.divider) * stepS;
    const edge = Math.floor(8 * phase);
    if (edge === Math.floor(8 * history[step]) || edge < 8 * 70 || edge >= 8 * 150) continue;
    const lateCycles = (step + 1 - (phase - edge / 8) / (phase - history[step])) / 4000 - edge / 8;
    re += lateCycles * Math.cos((2 * Math.PI * toneHz * edge) / (8 * REFERENCE_HZ));
    im += lateCycles * Math.sin((2 * Math.PI * toneHz * edge) / (8 * REFERENCE_HZ));
  }
  return 20 * Math.log10(Math.hypot(re, im) / (4 * 80) / amplitude);
}

test.each([1, 2, 4])(
  'far above that, it agrees with the circuit stepped in time, for M = %i',
  (count) => {
    const loop = loopWith(count, { c2F: 400e-15 });
    const { frequenciesHz, transfer } = simulateLoop(loop);
    for (const toneHz of [0.2, 0.45, 0.85].map((share) => share * REFERENCE_HZ)) {
      const above = frequenciesHz.findIndex((hz) => hz > toneHz);
      const share =
        (toneHz - frequenciesHz[above - 1]) / (frequenciesHz[above] - frequenciesHz[above - 1]);
      const gainDb =
        (1 - share) * decibels(transfer[above - 1]) + share * decibels(transfer[above]);
      expect(Math.abs(gainDb - steppedGainDb(loop, toneHz))).toBeLessThan(0.3);
    }
  },
);

test.each([1, 2, 4])(
  'the spur at 2 f_ref is the ripple of the simulated edges, for M = %i',
  (count) => {
    const loop = loopWith(count, { currentA: 10e-6, c2F: 400e-15 });
    const last = simulateEdges(loop, { referenceError: () => 0, cycles: 3000 }).subarray(-8);
    const along = (axis) =>
      last.reduce((total, time, edge) => total + time * axis((Math.PI * edge) / 2), 0);
    const radians = (2 * Math.PI * Math.hypot(along(Math.cos), along(Math.sin))) / 4;
    expect(Math.abs(20 * Math.log10(radians / 2) - referenceSpurs(loop)[0].dbc)).toBeLessThan(0.7);
  },
);

test.each([
  [1, [-90.04, -97.07, -104.81, -113.76, -114.51], 0.84],
  [2, [-90.28, -97.21, -104.68, -114.18, -115.44], 0.79],
  [4, [-90.94, -97.4, -105.04, -114.67, -115.99], 0.75],
])('the fitted noise stays near Table 5.1, for M = %i', (count, levelsDb, jitterPs) => {
  const loop = loopWith(count, { currentA: 77.5e-6, c2F: 400e-15 });
  const simulated = simulateLoop(loop);
  levelsDb.forEach((levelDb, decade) => {
    const total = sum(Object.values(contributionsAt(loop, simulated, 1e4 * 10 ** decade)));
    expect(Math.abs(10 * Math.log10(total) - levelDb)).toBeLessThan(1);
  });
  expect(Math.abs(designOf(loop).metrics.rmsJitterPs.value / jitterPs - 1)).toBeLessThan(0.1);
});

test('a crossing outside the sweep is a bound', () => {
  expect(shapeOf([1, 2, 3], [0, 1, -2])).toEqual({
    bandwidthHz: { value: 3, qualifier: 'atLeast' },
    peakingDb: { value: 1, qualifier: 'atLeast' },
  });
  expect(shapeOf([1, 2, 3], [-4, -6, -8]).bandwidthHz).toEqual({ value: 1, qualifier: 'atMost' });
  expect(shapeOf([1, 2, 8], [0, 1.9897, -8.0103]).bandwidthHz.value).toBeCloseTo(4, 3);
});

test('warns past 0.1 f_ref, and gives an unstable loop no bandwidth', () => {
  expect(designOf(loopWith(1, { currentA: 10e-6 })).warnings).toEqual([]);
  expect(designOf(loopWith(1)).warnings.join()).toMatch(/over 0.1 f_ref/);
  const { metrics, warnings } = designOf(loopWith(4, { delayS: 600e-12 }));
  expect(metrics.phaseMarginDegrees.value).toBeLessThan(0);
  expect([metrics.bandwidthHz.value, metrics.rmsJitterPs.value]).toEqual([null, null]);
  expect(warnings[0]).toMatch(/unstable/);
});
