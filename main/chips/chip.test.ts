import { expect, test } from 'vitest';
import { fieldNamed, resetValues } from '@shared/registers/map';
import { parseMap } from '@shared/registers/parseMap';
import { openBoard, run } from '../../test/support/bench';
import { loadChip } from './catalogue';

const definition = loadChip('examples/tiny-dac.map.yaml');

test('a write leaves the rest of its register alone, whatever the access', async () => {
  const { chip, device } = await openBoard({ definition });
  let calibrations = 0;
  device.registers.onTrigger(fieldNamed(definition.map, 'calibrate'), () => calibrations++);
  await chip.write({ unlock_key: 9, calibrate: 1 }, 'test');
  Object.assign(device.registers.values, { overload: 1, speed: 3 });

  expect(await chip.write({ enable: 1 }, 'test')).toEqual({ enable: 1 });
  expect(device.registers.values).toMatchObject({
    enable: 1,
    speed: 3,
    overload: 1,
    unlock_key: 9,
    revision: 2,
  });
  expect(calibrations).toBe(1);
  expect(await chip.write({ overload: 1, 'dac1.trim': -5 }, 'test')).toEqual({
    overload: 0,
    'dac1.trim': -5,
  });
  await expect(chip.read(['unlock_key'])).rejects.toThrow('write-only');
});

test('one bad value stops the whole write before anything is sent', async () => {
  const { chip, bridge, writes } = await openBoard();
  const { roundTrips } = bridge.statistics;
  await expect(chip.write({ 'ch0.lut0': 1, 'ch0.lut1': 64 }, 'test')).rejects.toMatchObject({
    kind: 'input',
  });
  expect(bridge.statistics.roundTrips).toBe(roundTrips);
  expect(writes).toEqual([]);
});

test('a stuck bit fails the read-back, and the log says so', async () => {
  const tamper = ({ registers }) => {
    const write = registers.write.bind(registers);
    registers.write = (address, word) => write(address, word & ~1);
  };
  const { chip, writes } = await openBoard({ tamper });
  await expect(chip.write({ 'ch0.lut0': 5, 'ch0.lut1': 5 }, 'test')).rejects.toThrow(
    'ch0.lut0 reads back 4 after 5',
  );
  expect(writes).toMatchObject([
    { field: 'ch0.lut0', before: 0, written: 5, readBack: 4, result: 'mismatch' },
    { field: 'ch0.lut1', before: 32, written: 5, result: 'verified' },
  ]);
});

test('a write that the link cut short is logged as unconfirmed', async () => {
  const { chip, boardEnd, writes } = await openBoard();
  await chip.read();
  await boardEnd.close();
  await expect(chip.sequence([{ write: { 'ch0.lut0': 5 } }], 'test')).rejects.toMatchObject({
    kind: 'bench',
  });
  expect(writes).toMatchObject([{ result: 'unconfirmed' }]);
});

test('a timed measurement is one round trip, and a whole profile two', async () => {
  const { chip, bridge } = await openBoard();
  await chip.read();
  const { roundTrips } = bridge.statistics;
  const count = { read: ['board.sample_count'] };
  const results = await chip.sequence(
    [
      { waitUs: 5e6 },
      { write: { 'board.clear_count': 1 } },
      { waitUs: 250_000 },
      count,
      { waitUs: 1e6 },
      count,
    ],
    'test',
  );
  expect(results).toEqual([{ 'board.sample_count': 5000 }, { 'board.sample_count': 25_000 }]);
  expect(bridge.statistics.roundTrips - roundTrips).toBe(1);

  await chip.write(resetValues(chip.map), 'test');
  expect(bridge.statistics.roundTrips - roundTrips).toBe(3);
});

test('a wait too long for 32 bits of microseconds is not cut short', async () => {
  const { chip } = await openBoard();
  const [values] = await chip.sequence(
    [{ waitUs: 7200e6 }, { read: ['board.sample_count'] }],
    'test',
  );
  expect(Math.abs(values['board.sample_count'] - 7200 * 20_000)).toBeLessThanOrEqual(1);
});

test('a register whose read has a side effect is read only by name', async () => {
  const mapText = `
    chip: irq
    registers:
      - { name: plain, address: 0, fields: [{ name: plain, bits: '7:0' }] }
      - name: events
        address: 4
        fields:
          - { name: pending, bits: '3:0', access: ro, onRead: clear, reset: 5 }
          - { name: mask, bits: '7:4' }
          - { name: level, bits: 8, reset: 1 }`;
  const { chip, device, session } = await openBoard({
    definition: { map: parseMap(mapText), mapText },
  });
  expect(await session.snapshot()).toEqual({ plain: 0 });
  expect((await run('reg.test', {}, { session })).run.outcome).toBe('pass');
  await expect(chip.write({ mask: 3 }, 'test')).rejects.toThrow(/Keeping level would take a read/);
  await chip.write({ mask: 3, level: 0 }, 'test');
  await chip.write({ mask: 9 }, 'test');
  expect(device.registers.values).toMatchObject({ pending: 5, mask: 9, level: 0 });
  expect([await chip.read(['pending']), await chip.read(['pending'])]).toEqual([
    { pending: 5 },
    { pending: 0 },
  ]);
});
