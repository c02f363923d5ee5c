import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadChip } from '@main/chips/catalogue';
import { cancelledError } from '@shared/errors';
import { metricsOf, openBoard, run } from '../../../test/support/bench';

/** A DAC whose revision field reads how close its two settings are to (2, -1). */
async function hill() {
  const board = await openBoard({ definition: loadChip('examples/tiny-dac.map.yaml') });
  const { registers } = board.device;
  const read = registers.read.bind(registers);
  registers.read = (address) => {
    registers.values.revision =
      9 - Math.abs(registers.values['dac0.trim'] - 2) - Math.abs(registers.values['dac1.trim'] + 1);
    return read(address);
  };
  return board;
}
const SHMOO = { axes: ['dac0.trim=0..3', 'dac1.trim=-2..0'], measure: 'reg sample revision' };

test('a shmoo has each point in its place, marks those that pass, and restores the fields', async () => {
  const stored = await run('sweep', { ...SHMOO, limit: '>= 8' }, await hill());
  expect(stored.figures[0]).toMatchObject({
    y: {
      categories: [
        expect.stringMatching(/^0/),
        expect.stringMatching(/^-/),
        expect.stringMatching(/^-/),
      ],
    },
    cells: [
      [6, 7, 8, 7],
      [7, 8, 9, 8],
      [6, 7, 8, 7],
    ],
  });
  expect(stored.figures[0].marks.cells).toHaveLength(5);
  expect(metricsOf(stored)).toEqual({ best: 9, points: 12, passingPoints: 5 });
  expect(stored.run.details.best.fields).toEqual({ 'dac0.trim': 2, 'dac1.trim': -1 });
  expect(stored.run.registers.after).toEqual(stored.run.registers.before);
  expect(readFileSync(stored.paths.points, 'utf8').trim().split('\n')).toHaveLength(13);
  expect(readdirSync(stored.run.folder)).not.toContain('runs');
});

test('it can leave the best point, and a cancel keeps the points so far', async () => {
  const left = await run('sweep', { ...SHMOO, leave: 'best' }, await hill());
  expect(left.run.registers.after).toMatchObject({ 'dac0.trim': 2, 'dac1.trim': -1 });
  const controller = new AbortController();
  const onProgress = ({ fraction }) => fraction >= 0.5 && controller.abort(cancelledError());
  const cancelled = await run('sweep', SHMOO, {
    ...(await hill()),
    signal: controller.signal,
    onProgress,
  });
  expect(cancelled.run).toMatchObject({
    outcome: 'cancelled',
    registers: { after: cancelled.run.registers.before },
  });
  expect(metricsOf(cancelled).points).toBeOneOf([6, 7]);
});

test("a procedure's own option is swept, and a point that fails is a gap", async () => {
  const parameters = {
    axes: ['option.level=2m,3m,30m'],
    measure: 'amplifier.response --from 500 --to 1k',
    with: ['chip-channels=0'],
    metric: 'GAINDB',
  };
  const {
    run: { details, warnings },
  } = await run('sweep', parameters, await openBoard());
  expect(details.points).toMatchObject([
    { value: expect.closeTo(40.1, 0) },
    { value: expect.closeTo(40.1, 0) },
    { value: null, reason: expect.stringMatching(/clips/) },
  ]);
  expect(warnings).toEqual([expect.stringMatching(/1 point gave no result/)]);
});

test("an instrument's setting is swept within the map's limits, and its output ends up off", async () => {
  const board = await openBoard();
  await board.chip.write(
    { 'power.route': board.chip.map.fields.find(({ name }) => name === 'power.route').enums.core },
    'test',
  );
  const parameters = {
    axes: ['source-meter.voltage=0.9..1.1V:0.1', 'sourceMeter.limit=0.5mA'],
    measure: 'reg sample ch0.gain',
    metric: 'sourceMeterCurrentA',
  };
  const {
    run: { details },
  } = await run('sweep', parameters, board);
  const currentsA = details.points.map(({ value }) => value);
  // The published front end and compressor, with the radio off.
  expect(currentsA[1]).toBeCloseTo(16 * (0.65e-6 + 1.83e-6), 5);
  expect(currentsA[2]).toBeGreaterThan(currentsA[0]);
  expect(
    await board.session.instruments.find(({ kind }) => kind === 'sourceMeter').scpi.number('OUTP?'),
  ).toBe(0);
});

test.each([
  [['ch0.gain=0..3'], 'adc spectrun', /did you mean "adc spectrum"/],
  [['ch0.gian=0..3'], 'adc spectrum', /did you mean ch0.gain/],
  [['ch0.gain=0..4'], 'adc spectrum', /ch0.gain/],
  [['board.sample_count=0..3'], 'adc spectrum', /holds no setting/],
  [['ch0.gain=all', 'ch1.gain=all', 'ch2.gain=all'], 'adc spectrum', /3 moving axes/],
  [['ch0.gain=all'], 'neural record', /until stopped/],
  [['ch0.gain=all'], 'neural budget', /does not look at the board/],
  [['functionGenerator.level=0.1,0.2'], 'adc spectrum', /sets the function generator itself/],
  [
    ['sourceMeter.voltage=1,1.5', 'sourceMeter.limit=1e-4'],
    'reg test',
    /cannot bear a supply of 1.5 V/,
  ],
  [['sourceMeter.voltage=0.9,1'], 'reg test', /needs its limit too/],
])('%j with %s is refused before any write', async (axes, measure, message) => {
  const board = await openBoard();
  await expect(run('sweep', { axes, measure }, board)).rejects.toThrow(message);
  expect(board.writes).toEqual([]);
});
