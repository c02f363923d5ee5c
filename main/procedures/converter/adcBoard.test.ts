import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMPARATOR_NOISE_LSB } from '@main/virtual/analog/sarConverter';
import { indices, sum } from '@shared/math/arrays';
import { gaussianTail } from '@shared/math/gaussian';
import { metricsOf, openBoard, run } from '../../../test/support/bench';

const CHANNEL = 5;
const edgesOf = ({ device }) => device.frontEnd.converters[CHANNEL].transitionsLsb;

/** From the die's edges alone: the mean and mean square of the code at each phase, under Gaussian noise. */
function trueFigures(edges, amplitude) {
  const phases = indices(4096).map((at) => (2 * Math.PI * (at + 0.5)) / 4096);
  const moments = phases.map((phase) => {
    const input = amplitude * Math.cos(phase);
    const first = edges.findIndex((edge) => edge > input - 4) - 1;
    const above = (code) => gaussianTail((edges[code] - input) / COMPARATOR_NOISE_LSB);
    const codes = indices(12).map((step) => first + step);
    return [1, 2].map((power) =>
      sum(codes.map((code) => code ** power * (above(code) - above(code + 1)))),
    );
  });
  const mean = (term) => sum(moments.map(term)) / moments.length;
  const power = (order) => 2 * mean(([code], at) => code * Math.cos(order * phases[at])) ** 2;
  const rest = mean(([, square]) => square) - mean(([code]) => code) ** 2 - power(1);
  const distortion = sum(indices(9).map((at) => power(at + 2)));
  return {
    sndrDb: 10 * Math.log10(power(1) / rest),
    thdDb: 10 * Math.log10(distortion / power(1)),
  };
}

test.each([1, 2, 3])(
  'the spectrum is that of die %i, and its saved codes give it again',
  async (seed) => {
    const board = await openBoard({ seed });
    const { run: stored } = await run('adc.spectrum', { channel: CHANNEL }, board);
    const truth = trueFigures(edgesOf(board), 512 * 10 ** (-1 / 20));
    expect(Math.abs(stored.metrics.sndrDb.value - truth.sndrDb)).toBeLessThan(0.15);
    // The noise in the harmonics' own bins scatters their sum.
    const sigmaDb = 8.69 * Math.sqrt(10 ** (-(truth.sndrDb + truth.thdDb) / 10) / 16_384);
    expect(Math.abs(stored.metrics.thdDb.value - truth.thdDb)).toBeLessThan(4 * sigmaDb);
    expect(stored).toMatchObject({ warnings: [], details: { coherent: true } });
    const { run: again } = await run('adc.spectrum', {
      file: join(stored.folder, stored.files.codes),
      bits: 10,
    });
    expect([again.source, again.metrics.enobFullScale]).toEqual([
      'simulated',
      stored.metrics.enobFullScale,
    ]);
  },
);

test.each([
  [1, 'sine'],
  [2, 'ramp'],
])('every code of die %i is found within the uncertainty by a %s', async (seed, stimulus) => {
  const board = await openBoard({ seed });
  const stored = await run('adc.linearity', { channel: CHANNEL, stimulus }, board);
  const { dnlUncertaintyLsb, inlUncertaintyLsb, maxInlLsb } = metricsOf(stored);
  const edges = edgesOf(board).subarray(1, -1);
  const lsb = (edges.at(-1) - edges[0]) / (edges.length - 1);
  const rows = readFileSync(join(stored.run.folder, 'linearity.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  expect(rows).toHaveLength(1022);
  rows.forEach((row, at) => {
    const [, , dnl, , inl] = row.split(',').map(Number);
    expect(Math.abs(dnl - ((edges[at + 1] - edges[at]) / lsb - 1))).toBeLessThan(dnlUncertaintyLsb);
    expect(Math.abs(inl - ((edges[at] - edges[0]) / lsb - at))).toBeLessThan(inlUncertaintyLsb);
  });
  expect(inlUncertaintyLsb).toBeLessThan(maxInlLsb);
});

test('sweeps follow the die, and a clipped point is a gap', async () => {
  const board = await openBoard();
  const options = { channel: CHANNEL, points: 3 };
  const byLevel = await run('adc.sweep', { ...options, from: '-41', to: '1dBFS' }, board);
  const [small, middle, clipped] = byLevel.run.details.points;
  for (const { at, sndrDb } of [small, middle])
    expect(
      Math.abs(sndrDb - trueFigures(edgesOf(board), 512 * 10 ** (at / 20)).sndrDb),
    ).toBeLessThan(0.3);
  expect(clipped.sndrDb).toBeNull();
  expect(metricsOf(byLevel).dynamicRangeDb).toBeCloseTo(
    (small.sndrDb + 41 + middle.sndrDb + 20) / 2,
    0,
  );
  const { run: byFrequency } = await run('adc.sweep', { ...options, over: 'frequency' }, board);
  expect(byFrequency.metrics.resolutionBandwidthHz.qualifier).toBe('atLeast');
});

test('the amplifier costs SNDR, and a level beyond the limit is refused', async () => {
  const board = await openBoard();
  const sndrOf = async (input) => metricsOf(await run('adc.spectrum', { input }, board)).sndrDb;
  expect(await sndrOf('amplifier')).toBeLessThan(await sndrOf('adc'));
  await expect(run('adc.sweep', { to: 6 }, board)).rejects.toThrow(/cannot bear/);
});
