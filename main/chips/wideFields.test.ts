import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toBigInt, toCode } from '@shared/registers/code';
import { fieldNamed } from '@shared/registers/map';
import { parseMap } from '@shared/registers/parseMap';
import { formatProfile, parseProfile } from '@shared/registers/profile';
import { parseFieldValue } from '@shared/registers/values';
import { fieldsReadWith } from '@shared/registers/wordOrder';
import { openBoard, run } from '../../test/support/bench';
import { RegisterFile } from '../virtual/registerFile';
import { loadChip } from './catalogue';
import { Chip } from './chip';

const definition = loadChip('examples/synthesiser.map.yaml');
const { map } = definition;
const mapOf = (registers, registerBits = 32) =>
  parseMap(JSON.stringify({ chip: 'wide', registerBits, registers }));

/** A chip on plain memory, which knows nothing of fields. */
function onMemory(map) {
  const memory = new Map();
  const cycles = [];
  const execute = async (operations) =>
    operations.flatMap(({ kind, address, value }) => {
      cycles.push(`${kind[0]}${address.toString(16)}`);
      if (kind === 'read') return [memory.get(address) ?? 0];
      memory.set(address, value);
      return [];
    });
  return { chip: new Chip(map, { execute, port: 'memory' }, () => {}), memory, cycles };
}

test('any width, place, sign and endianness lands where long arithmetic says', async () => {
  const cases = fc.record({
    registerBits: fc.constantFrom(8, 16, 24, 32),
    low: fc.integer({ min: 1, max: 70 }),
    width: fc.oneof(fc.integer({ min: 1, max: 300 }), fc.constantFrom(32, 33, 53, 54, 64)),
    signed: fc.boolean(),
    endian: fc.constantFrom('little', 'big'),
    bytes: fc.uint8Array({ minLength: 38, maxLength: 38 }),
  });
  const property = fc.asyncProperty(cases, async (given) => {
    const { registerBits, low, width, signed, endian, bytes } = given;
    const count = Math.ceil((low + width) / registerBits);
    const fields = [
      { name: 'keep', bits: 0 },
      { name: 'value', bits: `${low + width - 1}:${low}`, signed },
    ];
    const words = { count, stride: 1, endian };
    const map = mapOf([{ name: 'r', address: 0, words, fields }], registerBits);
    const pattern = BigInt.asUintN(width, BigInt(`0x${Buffer.from(bytes).toString('hex')}`));
    const value = signed ? BigInt.asIntN(width, pattern) : pattern;
    const { chip, memory } = onMemory(map);
    await chip.write({ keep: 1 }, 'test');
    const { values } = parseProfile(`value: ${value}`, map);
    const readBack = await chip.write(JSON.parse(JSON.stringify(values)), 'test');
    expect(toBigInt(readBack.value)).toBe(value);

    const digits = [...Array(count).keys()].map((address) =>
      memory.get(address).toString(2).padStart(registerBits, '0'),
    );
    if (endian === 'little') digits.reverse();
    expect(BigInt(`0b${digits.join('')}`)).toBe((pattern << BigInt(low)) | 1n);
    const file = new RegisterFile(map);
    memory.forEach((word, address) => file.write(address, word));
    expect(file.values).toEqual({ keep: 1, value: readBack.value });
    memory.forEach((word, address) => expect(file.read(address)).toBe(word));
    expect(parseProfile(formatProfile({ values }, map), map).values).toEqual(values);
  });
  await fc.assert(property, { seed: 8, numRuns: 200 });
});

test('words go in the order of the map, whatever the order of the request', async () => {
  const { chip, cycles, memory } = onMemory(map);
  await chip.write({ amplitude: 1, dither: 1, offset: -2 }, 'test');
  expect(cycles.filter((cycle) => cycle[0] === 'w')).toEqual(['w44', 'w40', 'w4', 'w0']);
  expect([memory.get(0x44), memory.get(0x40)]).toEqual([0xf0, 0xfe000001]);

  const fields = [{ name: 'count', bits: '15:0', readOrder: 'reversed' }];
  const words = { count: 2, order: 'descending' };
  const timer = onMemory(mapOf([{ name: 't', address: 4, words, fields }], 8));
  await timer.chip.write({ count: 0x1234 }, 'test');
  expect(timer.cycles.slice(2)).toEqual(['w5', 'w4', 'r4', 'r5']);
});

test('typed values are exact, and rounded ones are refused', () => {
  const parse = (name, typed) => parseFieldValue(fieldNamed(map, name), typed);
  expect(parse('tuning', '10 MHz')).toBe(Math.round(2 ** 48 / 100));
  expect(toBigInt(parse('start_time', '1700000000.3 s'))).toBe(1700000000300000000n);
  expect(parse('start_time', "64'h8000_0000_0000_0000")).toBe('-0x8000000000000000');
  expect(parse('start_time', '9007199254740993')).toBe('0x20000000000001');
  expect(parse('offset', '-2.048 V')).toBe(-2048);
  expect(fieldNamed(map, 'serial').reset).toBe('0xC0FFEE0123456789AB');
  expect(() => parse('start_time', '9223372036854775808')).toThrow('−2^63 to 2^63 − 1');
  expect(() => parseProfile('start_time: 9007199254740993.0', map)).toThrow('rounded');
});

test('reg test finds one stuck bit in 256', async () => {
  const { session, device } = await openBoard({ definition });
  const pattern = toCode(2n ** 255n + 1n);
  await session.chip.write({ hop_pattern: pattern }, 'test');
  expect((await run('reg.test', {}, { session })).run.outcome).toBe('pass');
  expect(await session.snapshot()).toMatchObject({ hop_pattern: pattern, offset: -5 });

  const write = device.registers.write.bind(device.registers);
  device.registers.write = (address, word) => write(address, address === 0x34 ? word & ~2 : word);
  const [failed, ...others] = (await run('reg.test', {}, { session })).run.details.failed;
  expect([toBigInt(failed.written) ^ toBigInt(failed.read), others]).toEqual([1n << 161n, []]);
});

test('a side effect in one word keeps the whole register from being polled', async () => {
  const fields = [
    { name: 'level', bits: '3:0' },
    { name: 'events', bits: '15:8', access: 'ro', onRead: 'clear' },
  ];
  const map = mapOf([{ name: 'r', address: 0, words: { count: 2 }, fields }], 8);
  const { chip, cycles } = onMemory(map);
  await chip.read();
  await chip.write({ level: 3 }, 'test');
  expect(cycles).toEqual(['w0', 'w1']);
  expect(fieldsReadWith(map, 0)).toEqual(map.fields);
});

const piece = (address, field) => ({ name: `r${address}`, address, fields: [field].flat() });
const low = { name: 'a', bits: '3:0', part: '3:0' };
const high = { name: 'a', bits: '3:0', part: '7:4' };
const other = { name: 'b', bits: '7:4', readOrder: 'reversed' };
test.each([
  [[piece(0, { name: 'a', bits: '63:0' })], 'needs more "words"'],
  [[piece(0, high)], 'no part of a holds its bit 0'],
  [[piece(0, low), piece(4, low)], 'two parts of a hold its bit 0'],
  [[piece(0, { ...low, part: '7:0' })], 'not as wide'],
  [[piece(0, low), piece(4, { ...high, signed: true })], 'signed of a belongs with'],
  [[piece(0, [low, { ...low, ...other }]), piece(4, [high, { ...high, ...other }])], 'disagree'],
  [[{ ...piece(0, low), words: { count: 2 } }, piece(4, high)], 'share the address'],
  [[{ ...piece(0, low), words: { count: 129 } }], 'limit of 4096 bits'],
  [[{ ...piece(0, { name: 'a', bits: '63:0', role: 'x' }), words: { count: 2 } }], '53 bits'],
])('a faulty layout is named: %#', (registers, message) => {
  expect(() => mapOf(registers)).toThrow(message);
});
