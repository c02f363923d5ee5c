import { expect, test } from 'vitest';
import {
  DUMP,
  ipxact,
  LITEX_CSV,
  LITEX_JSON,
  RDL,
  SHEET,
  SVD,
} from '../../../test/support/foreignMaps';
import { composeWord } from '../bits';
import { countsOf, fieldNamed } from '../map';
import { parseMap } from '../parseMap';
import { looksLikeDump } from './dump';
import { foreignFormatOf } from './identify';
import { importDump } from './importDump';
import { importMap } from './importMap';

function open(text, options = {}) {
  const { mapText, warnings } = importMap(text, foreignFormatOf(text), options);
  const map = parseMap(mapText);
  const rows = map.fields.map(
    ({ name, address, lowestBit, widthBits, access, reset, onRead = '' }) =>
      `${name} ${address.toString(16)} ${lowestBit}+${widthBits} ${access} ${reset} ${onRead}`.trim(),
  );
  const wordsAtReset = map.registers.map((register) => [
    register.address,
    composeWord(register, (field) => field.reset),
  ]);
  return { map, rows, wordsAtReset, warnings: warnings.join('\n') };
}

const addressesIn = (text) => open(text).map.registers.map(({ address }) => address);

test('SystemRDL: parameters, lexical defaults, enums, arrays and a 64-bit register', () => {
  const { map, rows, wordsAtReset, warnings } = open(RDL);
  expect(rows).toEqual(
    expect.arrayContaining([
      'plain.gain 0 0+4 rw 3',
      'plain.hit 0 10+1 ro 0 clear',
      'wide.gain 10 0+6 rw 32',
      'wide.mode 10 8+2 rw 1',
      'lane0.irq.done 20 0+1 w1c 0',
      'lane0.irq.go 20 1+1 self-clearing 0',
      'lane0.irq.key 20 2+4 wo 0',
      // A lane is 20 bytes long. The array is aligned to 32, but its elements are packed.
      'lane1.tap1.gain 40 0+4 rw 3',
    ]),
  );
  expect(wordsAtReset.slice(2, 4)).toEqual([
    [0x18, 0x76543210],
    [0x1c, 0xfedcba98],
  ]);
  expect(countsOf(map)).toEqual({ registers: 9, fields: 25 });
  expect(fieldNamed(map, 'plain.mode').enums).toEqual({ off: 0, slow: 1, fast: 3 });
  expect(warnings).toContain('property owner (line 4), the property owner (line 20)');
  const big = open(RDL.replace('default sw = w;', 'bigendian;'));
  expect(big.wordsAtReset[2]).toEqual([0x18, 0xfedcba98]);
});

test.each([
  ['compact', [0, 4, 8, 12, 16, 20]],
  ['regalign', [0, 8, 12, 16, 20, 24]],
  ['fullalign', [0, 8, 12, 16, 20, 24]],
])('SystemRDL: %s addressing', (mode, addresses) => {
  const text = `addrmap a { addressing = ${mode}; default accesswidth = 32;
    reg { field {} f; } x; reg { regwidth = 64; field {} f[64]; } y; reg { field {} f; } z[3]; };`;
  expect(addressesIn(text)).toEqual(addresses);
});

test('SystemRDL: fullalign aligns a whole array, and includes are read once behind a guard', () => {
  const files = { 'lib/r.rdl': '`ifndef R\n`define R\nreg r_t { field {} f; };\n`endif' };
  const text = `\`include "lib/r.rdl"\n\`include "lib/r.rdl"
    addrmap a { addressing = fullalign; r_t x; r_t y[3]; r_t z %= 0x40; };`;
  const { map } = open(text, { readInclude: (name) => files[name] });
  expect(map.registers.map(({ address }) => address)).toEqual([0, 16, 20, 24, 64]);
});

test.each([
  ['<% for (1) { %>', /line 2: embedded Perl/],
  ['missing_t x;', /line 2: the type "missing_t" is not defined/],
  ['reg { field {} f; } r[2]; r[1].f->reset = 1;', /line 2: setting reset in one element/],
  ["reg { field {} f = bit'(1); } r;", /line 2: a cast/],
  ['reg { field {} f } r;', /line 2: expected ";"/],
])('SystemRDL names %s with its line', (line, message) => {
  expect(() => open(`addrmap a {\n${line}\n};`)).toThrow(message);
});

test('SVD: derivedFrom at each level, dim, clusters and inherited properties', () => {
  const { map, rows } = open(SVD);
  expect(rows).toEqual(
    expect.arrayContaining([
      'A.CTRL.DIV 1000 0+2 rw 1',
      'A.CTRL.PRE 1000 2+2 rw 0',
      'A.CTRL.ENB 1000 5+1 w1c 1',
      'A.CH1.FIFO 1034 0+32 rw 7 other',
      'B.CH0.PEEK 2028 0+32 ro 7 other',
    ]),
  );
  expect(countsOf(map)).toEqual({ registers: 10, fields: 18 });
  for (const name of ['DIV', 'PRE', 'POST']) {
    expect(fieldNamed(map, `A.CTRL.${name}`).enums).toEqual({ is_1: 0, two: 1 });
  }
});

test.each([2009, 2014, 2022])('IP-XACT %i', (year) => {
  expect(open(ipxact(year)).rows.sort()).toEqual([
    'bank.lut0.hit 124 0+1 ro 0 clear',
    'bank.lut0.level 124 4+3 rw 5',
    'bank.lut1.hit 128 0+1 ro 0 clear',
    'bank.lut1.level 128 4+3 rw 5',
  ]);
});

test('LiteX: 8-bit words in either order, and the same from CSV and JSON', () => {
  const { map, wordsAtReset } = open(LITEX_CSV);
  expect(open(LITEX_JSON).map).toEqual(map);
  expect(map).toMatchObject({ bridge: 'uartbone', registerBits: 8 });
  expect(wordsAtReset.slice(0, 4)).toEqual([
    [0xf0000004, 0x12],
    [0xf0000008, 0x34],
    [0xf000000c, 0x56],
    [0xf0000010, 0x78],
  ]);
  expect(fieldNamed(map, 'timer_cycles').widthBits).toBe(64);
  expect(fieldNamed(map, 'uart_rxtx').onRead).toBe('other');
  expect(fieldNamed(map, 'uart_ev_pending').access).toBe('w1c');
  const little = open(`${LITEX_CSV}constant,config_csr_ordering_little,None,,`);
  expect(little.wordsAtReset[0]).toEqual([0xf0000004, 0x78]);
});

test('a sheet with a title, merged cells, times of day for bits and a split field', () => {
  const { map, rows, warnings } = open(SHEET);
  expect(rows.sort()).toEqual([
    'CTRL.enable 10 7+1 rw 1',
    'CTRL.flag 10 0+1 ro 0 clear',
    'CTRL.mode 10 2+2 rw 2',
    'ID 1c 0+8 ro 90',
    `TRIM 1a 0+12 rw ${0x234}`,
  ]);
  expect(fieldNamed(map, 'CTRL.mode').enums).toEqual({ off: 0, fast: 2 });
  expect(warnings).toContain('row 8 ("Trimming")');
});

test.each([
  'Offset;Register;Field Name;MSB;LSB;Access;Reset Value\n0x4;A;x;5;4;RW;2\n0x4;A;y;0;0;RO;1',
  'ADDRESS\tREG\tFIELD\tOFFSET\tWIDTH\tTYPE\tPOR\n04h\tA\tx\t4\t2\tread-write\t0b10\n\t\ty\t0\t1\tR\t1',
  'Register,Address,Field,Bits,Access,Reset\nA,0x04,,31:0,RW,0x21\n,,x,5:4,,\n,,y,0,RO,',
  'Name,Address,Bits,Access,Reset\nA,0x04,,RW,0x21\nx,,5:4,,\ny,,0,RO,',
])('another layout of one sheet: %s', (text) => {
  expect(open(text).rows.sort()).toEqual(['A.x 4 4+2 rw 2', 'A.y 4 0+1 ro 1']);
});

test("a data sheet's grid of bits", () => {
  const text = 'Addr,Name,D7,D6,D5,D4,D3,D2,D1,D0,Default\n0x01,A,en,-,x[1:0],,0,y,,,0xA5';
  expect(open(text).rows.sort()).toEqual(['A.en 1 7+1 rw 1', 'A.x 1 4+2 rw 2', 'A.y 1 0+3 rw 5']);
});

test('a sheet says what it guessed or left out, and refuses a date', () => {
  const head = 'Address,Field,Bits,Owner\n';
  const { warnings } = open(`${head}10,a,3:0,x\n10,b,2,x`);
  expect(warnings).toMatch(
    /"Owner"[^]*addresses were read as decimal[^]*bits of another are left out: b/,
  );
  expect(() => open(`${head}1,a,4-Jul,x`)).toThrow(/row 2: the bits "4-Jul"/);
});

test('a dump loses its address bits, and gives whole fields', () => {
  const { map } = open(SHEET);
  const { values, warnings } = importDump(DUMP, map);
  expect(values).toEqual({ 'CTRL.enable': 1, 'CTRL.mode': 2, TRIM: 0xf56 });
  expect(warnings.join()).toMatch(
    /last is kept: 0x0010.*0x40 at 0x0010.*lacks are left out: 0x0005/,
  );
  for (const text of [
    'Address,Value\n1A,0F\n1B,56',
    'Board 2 3\nName;Value (hex);Address\nDAC;0F;0x1A\nADC;56;0x1B',
    '{0x1A, 0x0F}, // high\n{0x1B, 0x56},',
    'TRIM_H 26 = 15\nTRIM_L 27 = 86',
  ]) {
    expect(importDump(text, map).values).toEqual({ TRIM: 0xf56 });
  }
  expect(() => importDump('0x1A 0x123', map)).toThrow(/line 1 has more than the 8 bits/);
});

test('a dump with names is no spreadsheet map, and a profile is no dump', () => {
  const named = 'Register,Address,Value\nCTRL,0x10,0x80';
  expect([foreignFormatOf(named), looksLikeDump(named)]).toEqual([undefined, true]);
  expect(looksLikeDump('fields:\n  R1: 0x10')).toBe(false);
});

test('a register stays marked when the field with the side effect is left out', () => {
  const { rows } = open('Address,Field,Bits,Access\n0x1,a,3:0,RW\n0x1,b,2,RC');
  expect(rows).toEqual(['a 1 0+4 rw 0 other']);
});
