import { expect, test } from 'vitest';
import { z } from 'zod';
import { fitSineAt } from '@shared/converter/sineFit';
import { indices } from '@shared/math/arrays';
import { openBoard, run } from '../../../test/support/bench';
import { defineProcedure } from '../procedure';
import { TEST_BENCH, withTestBench } from './testBench';

const SINE = { shape: 'sine', frequencyHz: 1013, peakToPeakV: 0.4, offsetV: 0 };

async function onBench(board, use) {
  const procedure = defineProcedure({
    name: 'test.bench',
    title: 'Test',
    summary: '',
    ...TEST_BENCH,
    needsBoard: true,
    metrics: {},
    parameters: z.object({}),
    run: async (context) =>
      context.report({ details: { result: await withTestBench(context, use) } }),
  });
  return (await run(procedure, {}, board)).run;
}

test.each([undefined, 2e6])(
  'a sine arrives at its level, and all goes back, at %s baud',
  async (baud) => {
    const board = await openBoard({ baud });
    const { details, registers, error } = await onBench(board, async (bench) => {
      await bench.drive('adc', SINE);
      const records = await bench.capture(indices(16), 2000);
      return {
        passes: bench.passesFor(indices(16)),
        amplitudes: records.map((codes) => fitSineAt(codes, 1013 / 20_000).amplitude),
      };
    });
    expect(error).toBeUndefined();
    expect(details.result).toEqual({
      passes: baud ? 4 : 1,
      amplitudes: indices(16).map(() => expect.closeTo((0.2 / 0.53) * 1024, -0.5)),
    });
    expect({ ...registers.after, 'board.sample_count': 0 }).toEqual(registers.before);
    expect(await board.session.instruments[0].scpi.number('OUTP1?')).toBe(0);
  },
);

test("a level beyond the map's limit never reaches the generator", async () => {
  const board = await openBoard();
  await expect(
    onBench(board, (bench) => bench.drive('adc', { ...SINE, offsetV: -0.31 })),
  ).rejects.toThrow(/cannot bear an input peak of 510 mV/);
  expect(await board.session.instruments[0].scpi.number('SOUR1:VOLT?')).toBe(0.1);
});

test('a port too slow for one raw channel is named, and so is a cable that keeps breaking the record', async () => {
  const capture = async (bench) => {
    await bench.drive('adc', SINE);
    await bench.capture([0], 100_000);
  };
  await expect(onBench(await openBoard({ baud: 1e6 }), capture)).rejects.toThrow(
    /needs 1\.\d+ Mbaud/,
  );
  expect(
    (await onBench(await openBoard({ faults: ['corrupt=1e-4'] }), capture)).error.message,
  ).toMatch(/unbroken record/);
});
