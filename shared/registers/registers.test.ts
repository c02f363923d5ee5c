import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { succeedsOrRefuses } from '../../test/support/errors';
import { extractField, insertField } from './bits';
import { fieldNamed, fieldsMatching } from './map';
import { parseMap } from './parseMap';
import { formatProfile, parseProfile } from './profile';
import { diffValues, parseFieldValue } from './values';

const dacText = readFileSync('examples/tiny-dac.map.yaml', 'utf8');
const dac = parseMap(dacText);
const cht = parseMap(readFileSync('main/chips/cht16/map.yaml', 'utf8'));

/** The text with a few characters replaced. */
const mutationsOf = (text) =>
  fc
    .array(fc.tuple(fc.nat(text.length), fc.constantFrom(...'0-9:{}[]*&\n #x')), {
      minLength: 1,
      maxLength: 3,
    })
    .map((edits) =>
      edits.reduce(
        (mutated, [at, sign]) => mutated.slice(0, at) + sign + mutated.slice(at + 1),
        text,
      ),
    );

describe('maps', () => {
  test('expand arrays of registers and of fields', () => {
    expect(fieldNamed(cht, 'ch15.lut7')).toMatchObject({
      address: 0x1f8,
      lowestBit: 24,
      widthBits: 6,
      reset: 8,
      role: 'channel15.row7',
    });
    expect(fieldNamed(dac, 'DAC1.Code')).toMatchObject({ address: 0x11, reset: 512 });
    expect(fieldsMatching(cht, 'ch1*.m*e')).toHaveLength(7);
    expect(() => fieldNamed(cht, 'ch0.lut8')).toThrow(/did you mean ch0\.lut\d\?/);
  });

  test("give each LUT entry's true sequency", () => {
    const signOf = (row, column) =>
      [...(row & column).toString(2)].filter((bit) => bit === '1').length % 2;
    fieldNamed(cht, 'ch3.lut5').physical.table.forEach((sequency, row) => {
      let changes = 0;
      for (let column = 1; column < 64; column++)
        changes += signOf(row, column) ^ signOf(row, column - 1);
      expect(sequency).toBe(changes);
    });
  });

  test.each([
    ["bits: '2:1'", "bits: '3:1'", 'speed overlaps calibrate'],
    ["bits: '15:10'", "bits: '16:10'", 'dac0.trim runs past 16 bits'],
    ['stride: 1', 'stride: 0', 'dac0 and dac1 share the address 0x0010'],
    ['name: overload', 'name: ENABLE', 'share the name enable'],
    ['fast: 3', 'fast: 4', 'does not fit its 2 bits'],
    ['[0, 512]', '[0]', 'none for dac1.code'],
    ['count: 2', 'count: 60000', 'the limit is 65536'],
    ['signed: true', 'singed: true', 'singed'],
    ['format: 1', 'format: 2', 'update chipbench'],
  ])('refuse %s changed to %s', (from, to, message) => {
    expect(() => parseMap(dacText.replace(from, to))).toThrow(message);
  });

  test('read the same with their numbers in quotes', () => {
    expect(parseMap(dacText.replace(/: (\d[\dx.]*)(?=[,\s])/g, ': "$1"'))).toEqual(dac);
  });

  test('give a result or a refusal when damaged', () => {
    fc.assert(fc.property(mutationsOf(dacText), (text) => succeedsOrRefuses(() => parseMap(text))));
  });
});

test('a field goes in and out of a word, and touches no other bit', () => {
  const fields = fc.constantFrom(
    ...dac.fields,
    fieldNamed(cht, 'board.scratch'),
    fieldNamed(cht, 'ch0.lut3'),
  );
  fc.assert(
    fc.property(fields, fc.integer({ min: 0, max: 2 ** 32 - 1 }), fc.nat(), (field, word, pick) => {
      const code = field.minimum + ((2 * pick) % (field.maximum - field.minimum + 1));
      const changed = insertField(field, word, code);
      const mask = ((1n << BigInt(field.widthBits)) - 1n) << BigInt(field.lowestBit);
      expect(extractField(field, changed)).toBe(code);
      expect(BigInt(changed) & ~mask).toBe(BigInt(word) & ~mask);
    }),
  );
});

describe('typed values', () => {
  const parse = (map, name, text) => parseFieldValue(fieldNamed(map, name), text);
  test.each([
    [dac, 'dac0.code', '600 mV', 600],
    [dac, 'dac0.trim', '0x3F', -1],
    [dac, 'dac0.trim', '-32', -32],
    [dac, 'dac0.trim', "6'b11_1110", -2],
    [cht, 'ch0.lut0', "6'h2A", 42],
    [dac, 'speed', 'FAST', 3],
    [dac, 'enable', 'on', 1],
    [cht, 'ch0.gain', '37dB', 2],
    [cht, 'ch0.bias', '600n', 19],
    [cht, 'board.scratch', '0xFFFF_FFFF', 2 ** 32 - 1],
  ])('case %#', (map, name, text, code) => expect(parse(map, name, text)).toBe(code));

  test.each([
    [dac, 'speed', '2', 'use slow (0), normal (1) or fast (3)'],
    [dac, 'dac0.code', '0.6', 'use 0 to 1023 (0 V to 1.023 V)'],
    [dac, 'dac0.code', '2 V', 'use 0 to 1023'],
    [dac, 'dac0.trim', '32', 'use -32 to 31'],
    [dac, 'revision', '2', 'read-only'],
    [cht, 'ch0.gain', '35 dB', '30.8 dB, 33.9 dB, 37 dB or 40.1 dB'],
    [cht, 'ch0.lut0', '0x', 'ch0.lut0 cannot be "0x"; use 0 to 63.'],
    [cht, 'ch0.bias', '20', 'use 0 to 19'],
  ])('refusal %#', (map, name, text, message) =>
    expect(() => parse(map, name, text)).toThrow(message),
  );
});

describe('profiles', () => {
  test('read back as they were written', () => {
    const codes = {
      enable: fc.nat(1),
      speed: fc.constantFrom(0, 1, 3),
      'dac1.trim': fc.integer({ min: -32, max: 31 }),
    };
    const decays = fc.array(fc.double({ min: 0.01, max: 1, noNaN: true }), { maxLength: 2 });
    const lags = decays.map((list) => [
      [],
      ...list.map((decay) => Array.from({ length: 128 }, (_, lag) => decay ** lag)),
    ]);
    const decoder = fc.record({
      trainedOn: fc.string(),
      sampleRateHz: fc.constant(999.412),
      autocovariance: lags,
    });
    fc.assert(
      fc.property(fc.record({ values: fc.record(codes), decoder }), (profile) => {
        expect(parseProfile(formatProfile(profile, dac), dac)).toEqual(profile);
      }),
    );
  });

  test.each([
    'Format: 1\r\nCHIP: CHT16\r\nFields:\r\n\r\n  CH0.Mode: RAW  \r\n  ch0.lut1: 0b101\r\n',
    'fields:\n\tch0:\n\t\tmode: raw\n\t\tlut1: "5"\n',
    '# mine\nch0.mode: 0\nch0.lut1:\u00A00x05\n',
    '{"fields": {"ch0.mode": "raw", "ch0.lut1": 5}}',
  ])('read as people write them: case %#', (text) => {
    expect(parseProfile(text, cht).values).toEqual({ 'ch0.mode': 0, 'ch0.lut1': 5 });
  });

  test.each([
    ['chip: rx8\nfields: { ch0.lut0: 1 }', 'is for "rx8", not cht16'],
    ['fields:\n  ch0.lut0: 1\n  ch0.lut0: 2', 'line 3'],
    ['fields: { ch0.lut0: 1, CH0.LUT0: 2 }', 'sets ch0.lut0 twice'],
    ['fields:\n  ch0.lut0: 1\nch0.lut1: 2', 'stands outside "fields"'],
    ['fields:\n  ch0.lut0:', 'needs a single value'],
    ['fields: &a { ch0: *a }', 'no field'],
    [
      'ch0.lut0: 1\ndecoder: { trainedOn: a, sampleRateHz: 1, autocovariance: [[1]] }',
      'not an autocovariance',
    ],
    ['', 'not a profile'],
  ])('refusal %#', (text, message) => expect(() => parseProfile(text, cht)).toThrow(message));

  test('give a result or a refusal when damaged', () => {
    const text = formatProfile({ values: { enable: 1, speed: 3, 'dac0.code': 77 } }, dac);
    fc.assert(
      fc.property(mutationsOf(text), (mutated) =>
        succeedsOrRefuses(() => parseProfile(mutated, dac)),
      ),
    );
  });

  test('differ where values differ or are missing', () => {
    expect(diffValues({ a: 1, b: 2 }, { b: 2, c: 0 })).toEqual([
      { field: 'a', a: 1, b: null },
      { field: 'c', a: null, b: 0 },
    ]);
  });
});
