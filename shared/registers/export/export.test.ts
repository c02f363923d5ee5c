import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parsers } from 'prettier/plugins/markdown';
import { describe, expect, test } from 'vitest';
import { loadChip } from '@main/chips/catalogue';
import { RegisterFile } from '@main/virtual/registerFile';
import { scratchFolder } from '../../../test/support/scratch';
import { indices } from '../../math/arrays';
import { Random } from '../../math/random';
import { bitsOfCode, codeOfBits, extractField, partsOf } from '../bits';
import { toBigInt } from '../code';
import { fieldNamed } from '../map';
import { parseMap } from '../parseMap';
import { formatCHeader } from './cHeader';
import { formatMarkdown } from './markdown';
import { formatVerilog } from './verilog';

const TEXT =
  'verilator */ #error /* a|b <i>c</i> `d` [e](f) &amp; *g* µ ??/\n`include "h" \u202e\\';
const PLAIN_TEXT = TEXT.replace('\n', ' ').replace('\u202e', '');
const loadedThrough = { index: 'slot', data: 'level', enable: 'go' };
const awkward = parseMap(
  JSON.stringify({
    chip: '8051.x-y',
    title: TEXT,
    description: `- ${TEXT}`,
    registers: [
      [
        {
          name: 'a.b',
          bits: '1:0',
          description: TEXT,
          enum: { mask: 0, '-6': 1, 6: 2, [TEXT]: 3 },
        },
        { name: 'a_b', bits: '7:4', unit: TEXT },
        { name: 'module', bits: 8, access: 'wo' },
        { name: 'wb_dat', bits: '12:9', access: 'w1c', onRead: 'clear' },
        { name: 'wb_dat_set', bits: 13, access: 'ro' },
        { name: 'clk', bits: '17:14', onRead: 'set' },
        { name: 'int', bits: '21:18', access: 'ro', onRead: 'other' },
      ],
      [{ name: 'lowest', bits: '31:0', signed: true, reset: -(2 ** 31) }],
      [
        { name: 'slot', bits: 0, access: 'wo' },
        { name: 'level', bits: '6:3', access: 'wo', signed: true },
        { name: 'go', bits: '9:8', access: 'self-clearing' },
      ],
      [
        { name: 'narrower', bits: '1:0' },
        { name: 'wider', bits: '15:8', signed: true, minimum: -8, maximum: 7 },
      ],
      [{ name: 'longest', bits: '63:0', signed: true, reset: '-0x8000000000000000' }],
      [
        { name: 'flags', bits: '47:0', access: 'w1c' },
        { name: 'pulses', bits: '95:48', access: 'self-clearing' },
      ],
    ].map((fields, index) => ({
      name: TEXT,
      address: 16 * index,
      fields,
      ...{ 3: { loadedThrough }, 4: { words: { count: 2 } }, 5: { words: { count: 3 } } }[index],
    })),
  }),
);
const MAPS = [
  awkward,
  ...['examples/tiny-dac.map.yaml', 'examples/synthesiser.map.yaml', 'lbcs8', 'mpf-pll'].map(
    (name) => loadChip(name).map,
  ),
];

/** Writes the files, runs the commands beside them, and returns the last one's lines. */
function runOn(files, ...commands) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const outputs = commands.map((command) => {
    const [program, ...words] = command.split(' ');
    return execFileSync(program, words, { cwd, encoding: 'utf8' });
  });
  return outputs.at(-1).trim().split('\n');
}

/** The name that an export gave each field, from the line after the field's comment. */
const namesIn = (text, pattern) =>
  new Map([...text.matchAll(pattern)].map(([, field, name]) => [field, name]));

describe.each(MAPS)('$chip', (map) => {
  test('in C, the macros take from each word what the virtual board does', () => {
    const header = formatCHeader(map);
    const stems = namesIn(header, /^\/\* Field (\S+): .*\n#define (\w+)_(?:ADDRESS|PARTS) /gm);
    const random = new Random(8, 'words');
    const [lines, expected] = [[], []];
    const print = (format, expression, value) => {
      lines.push(`printf("${format}\\n", ${expression});`);
      expected.push(String(value));
    };
    for (const field of map.fields) {
      const stem = stems.get(field.name);
      partsOf(field).forEach(({ address, fieldBit }, index, parts) => {
        const name = parts.length > 1 ? `${stem}_PART${index}` : stem;
        print('%u', `${name}_ADDRESS`, address);
        if (parts.length > 1) print('%d', `${name}_FIELD_BIT`, fieldBit);
        for (const word of [0xffffffff, random.uniform(0, 2 ** 32) >>> 0]) {
          const bits = bitsOfCode(field, extractField(field, word, address)) >> BigInt(fieldBit);
          print('%u', `(${word}u & ${name}_MASK) >> ${name}_SHIFT`, bits);
        }
      });
      const reset = toBigInt(field.reset);
      if (field.widthBits > 64)
        print('%u', `(unsigned[])${stem}_RESET[1]`, (reset >> 32n) % 2n ** 32n);
      else if (field.signed) print('%lld', `(long long)${stem}_RESET`, reset);
      else print('%llu', `(unsigned long long)${stem}_RESET`, reset);
    }
    const main = `#include "chip.h"\n#include <stdio.h>\nint main(void) {\n${lines.join('\n')}\n}\n`;
    const compile = 'gcc -std=c99 -pedantic -Wall -Wextra -Werror main.c -o main';
    expect(runOn({ 'chip.h': header, 'main.c': main }, compile, './main')).toEqual(expected);
  });

  test('in Verilog, random bus cycles do what they do on the virtual board', () => {
    const verilog = formatVerilog(map);
    const stems = namesIn(verilog, /^ +\/\* Field (\S+): .*\n.* (\w+)_[io],?$/gm);
    const ports = [...verilog.matchAll(/^ +(input|output) \w+ (.*?)(\w+),?$/gm)];
    const port = (field, ending) => stems.get(field.name) + ending;
    const file = new RegisterFile(map);
    const random = new Random(8, 'bus cycles');
    const draw = (count) => Math.floor(random.uniform(0, count));
    const drawBits = (field) =>
      BigInt.asUintN(
        field.widthBits,
        indices(8).reduce((bits) => (bits << 32n) | BigInt(draw(2 ** 32)), 0n),
      );
    const ofKind = (...kinds) => map.fields.filter(({ access }) => kinds.includes(access));
    const [steps, expected] = [[], []];
    const show = (expression, value) => {
      steps.push(`$display("%0d", ${expression});`);
      expected.push(String(value));
    };
    for (const step of indices(300)) {
      // The first cycles see the reset values.
      const isWrite = step > 20 && draw(2) === 1;
      for (const field of step % 7 === 6 ? ofKind('ro', 'w1c') : []) {
        const [bits, isFlag] = [drawBits(field), field.access === 'w1c'];
        const input = port(field, isFlag ? '_set_i' : '_i');
        steps.push(`${input} = ${field.widthBits}'d${bits};`, isFlag ? `#2 ${input} = 0;` : '');
        const before = isFlag ? toBigInt(file.values[field.name]) : 0n;
        file.values[field.name] = codeOfBits(field, before | bits);
      }
      const address = map.registers[draw(map.registers.length + 1)]?.address ?? 0x80000000;
      const word = draw(2 ** 32);
      steps.push(`{wb_cyc_i, wb_stb_i, wb_we_i} = ${6 + isWrite}; wb_adr_i = 32'd${address};`);
      steps.push(`wb_dat_i = 32'd${word}; #0.5;`);
      for (const field of map.fields.filter(({ onRead }) => onRead)) {
        show(port(field, '_read_o'), Number(!isWrite && field.address === address));
      }
      steps.push('#1.5;');
      const answer = isWrite ? file.write(address, word) : file.read(address);
      show('{wb_err_o, wb_ack_o}', answer === undefined || answer === false ? 2 : 1);
      if (!isWrite) show('wb_dat_o', answer ?? 0);
      for (const field of ofKind('self-clearing')) {
        const isHit = isWrite && partsOf(field).some((part) => part.address === address);
        show(port(field, '_o'), isHit ? toBigInt(extractField(field, word, address)) : 0);
      }
      for (const field of map.fields.filter(({ parts, access }) => parts && access !== 'ro')) {
        show(port(field, '_written_o'), Number(isWrite && field.addresses.at(-1) === address));
      }
      // A classic master still holds its strobe at the edge at which it sees the answer.
      steps.push('#2 {wb_cyc_i, wb_stb_i} = 0;');
      show('{wb_err_o, wb_ack_o}', 0);
      for (const field of ofKind('self-clearing')) show(port(field, '_o'), 0);
      for (const field of step % 10 === 0 ? ofKind('rw', 'wo', 'w1c') : []) {
        show(port(field, '_o'), toBigInt(file.values[field.name]));
      }
    }
    const bench = [
      '`timescale 1ns/100ps',
      'module bench;',
      ...ports.map(([, way, type, name]) =>
        way === 'input' ? `reg ${type}${name} = 0;` : `wire ${type}${name};`,
      ),
      `${/^module (\w+)/m.exec(verilog)[1]} block(${ports.map((each) => each[3]).join(', ')});`,
      'always #1 clk = !clk;',
      'initial begin rst = 1; #2 rst = 0;',
      ...ofKind('ro').map(
        (field) => `${port(field, '_i')} = ${field.widthBits}'d${bitsOfCode(field, field.reset)};`,
      ),
      ...steps,
      '$finish(0); end endmodule',
    ];
    const files = { 'block.v': verilog, 'bench.v': bench.join('\n') };
    const lint =
      'verilator --lint-only -Wall -Wno-DECLFILENAME --default-language 1364-2005 block.v';
    const compile = 'iverilog -g2005 -o bench bench.v block.v';
    expect(runOn(files, lint, compile, 'vvp -n bench')).toEqual(expected);
  });
});

test('names that would collide get a number, and others stay as they are', () => {
  const header = formatCHeader(awkward);
  for (const line of [
    'A_B_MASK 0x00000003u',
    'A_B_2_MASK 0x000000F0u',
    'A_B_MASK_2 0x0u',
    'A_B_MINUS_6 0x1u',
  ]) {
    expect(header).toContain(`#define CHIP_8051_X_Y_${line}\n`);
  }
  expect(formatVerilog(awkward)).toMatch(/ module_o,[^]* wb_dat_2_o,/);
});

test("in Markdown, a parser finds users' text as text", async () => {
  const { children } = await parsers.markdown.parse(formatMarkdown(awkward), {});
  expect(children.map(({ type }) => type).join()).toBe(
    'html,heading,paragraph,paragraph,paragraph,table',
  );
  const rows = children.at(-1).children;
  expect(rows.map((row) => row.children.length)).toEqual(Array(awkward.fields.length + 1).fill(7));
  const cell = rows[1 + awkward.fields.indexOf(fieldNamed(awkward, 'a.b'))].children[6];
  for (const { children: pieces } of [children[2], cell]) {
    expect(pieces.every(({ type }) => type === 'text')).toBe(true);
    expect(pieces.map(({ value }) => value).join('')).toBe(PLAIN_TEXT);
  }
});
