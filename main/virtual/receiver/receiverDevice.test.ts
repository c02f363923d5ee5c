import { describe, expect, test } from 'vitest';
import { correlate } from '@main/chips/receiver/correlator';
import { countAtEach } from '@main/chips/receiver/checker';
import { Lane } from '@main/chips/receiver/lane';
import { zeroTaps } from '@main/procedures/serdes/common';
import { run } from '../../../test/support/bench';
import { compareErrorRatios, conditionsOf, prbs, simulate } from '../../../test/support/bitByBit';
import { bundleOf, DRIVER, openReceiver } from '../../../test/support/receiver';

async function calibrated(board, parameters = {}) {
  const bench = await openReceiver(bundleOf(board));
  await run('serdes.calibrate', parameters, bench);
  const lane = new Lane(DRIVER, 3, bench.chip, 'test', new AbortController().signal);
  return { ...bench, lane };
}

describe('against a bit-by-bit simulation', () => {
  test('whose patterns are of maximal length', () => {
    for (const [order, tap] of [
      [7, 6],
      [11, 9],
    ]) {
      const pattern = prbs(order, tap);
      const words = pattern.map((_, at) => [...pattern, ...pattern].slice(at, at + order).join());
      expect(new Set(words).size).toBe(2 ** order - 1);
    }
  });

  test.each(['ch1', 'ch2'])('the error counts of %s agree near 1e-4 and 1e-5', async (board) => {
    const bench = await calibrated(board, { aggressors: 'nearest' });
    const { points } = (
      await run('serdes.bathtub', { aggressors: 'nearest', ber: 1e-8, scan: 'full' }, bench)
    ).run.details;
    await bench.chip.write(DRIVER.transmit(3, [2, 4]), 'test');
    const rows = await compareErrorRatios(bench, points, 4e6);
    expect(rows.length).toBeGreaterThanOrEqual(2);
    for (const { board: counted, ideal, real } of rows) {
      expect(Math.abs(Math.log2(ideal / counted))).toBeLessThan(1);
      // Wrong decisions fed back make bursts, which the board leaves out.
      expect(real / ideal).toBeGreaterThan(1);
      expect(real / ideal).toBeLessThan(3);
    }
  });

  test('the correlations agree, with the taps half undone', async () => {
    const { lane, device, chip } = await calibrated('ch2', { aggressors: 'nearest' });
    const { 'lane3.dfe1': first } = await chip.read(['lane3.dfe1']);
    await lane.set({
      ...DRIVER.transmit(3, [2, 4]),
      ...zeroTaps(lane, [4]),
      'lane3.dfe1': first - 6,
      'lane3.amp_threshold': 75,
    });
    const answers = await correlate(
      lane,
      [3, 2, 4].map((fromLane) => ({ fromLane, postcursors: 8 })),
    );
    const levelV = device.pathOf(3).thresholdV('amplitude');
    const { correlations } = simulate({ ...conditionsOf(device, 3), levelV, bits: 520_000 });
    const [board, simulated] = [
      answers.flatMap((answer) => answer.correlations),
      correlations.flat(),
    ];
    expect(board.filter((value) => Math.abs(value) > 0.1).length).toBeGreaterThan(3);
    board.forEach((value, index) => expect(Math.abs(value - simulated[index])).toBeLessThan(0.03));
  });
});

test('counts scatter as Poisson counts do, and follow the registers', async () => {
  const { lane, chip } = await calibrated('ch2');
  const { 'board.phase': centre } = await chip.read(['board.phase']);
  const count = (steps, times, bits) =>
    countAtEach(
      lane,
      Array.from({ length: times }, () => ({ values: DRIVER.phaseValue(centre + steps), bits })),
    );
  const errors = (await count(7, 400, 7e6)).map((each) => each.errors);
  const mean = errors.reduce((a, b) => a + b) / errors.length;
  const variance = errors.reduce((total, each) => total + (each - mean) ** 2, 0) / errors.length;
  expect(mean).toBeGreaterThan(5);
  expect(Math.abs(variance / mean - 1)).toBeLessThan(0.25);

  expect(await count(0, 1, 7e9)).toEqual([{ bits: 7e9, errors: 0, status: 'counted' }]);
  await lane.set({ 'lane3.dfe1': 0 });
  expect((await count(0, 1, 7e9))[0].errors).toBeGreaterThan(100);
  await lane.set({ 'board.tx3': 1 });
  expect((await count(0, 1, 7e6))[0].status).toBe('unlocked');
});
