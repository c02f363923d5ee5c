import fc from 'fast-check';
import { expect, test } from 'vitest';
import { succeedsOrRefuses } from '../../../test/support/errors';
import {
  DUMP,
  ipxact,
  LITEX_CSV,
  LITEX_JSON,
  RDL,
  SHEET,
  SVD,
} from '../../../test/support/foreignMaps';
import { parseMap } from '../parseMap';
import { foreignFormatOf } from './identify';
import { importDump, mapOfDump } from './importDump';
import { importMap } from './importMap';

const RUNS = { seed: 8, numRuns: 300 };
const AWKWARD = [
  '',
  '0',
  '-1',
  '33',
  '70',
  '4294967296',
  '9'.repeat(30),
  '__proto__',
  'null',
  'é',
  '"',
  '{',
  '[',
  ',',
  '\n',
];

/** Replaces a few words or marks with awkward ones, or with others from the same text. */
function damaged(text) {
  const pieces = text.match(/\w+|[^]/g);
  const edit = fc.tuple(
    fc.nat(),
    fc.oneof(fc.constantFrom(...AWKWARD), fc.constantFrom(...pieces)),
  );
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
    const copy = [...pieces];
    for (const [place, piece] of edits) copy[place % copy.length] = piece;
    return copy.join('');
  });
}

test.each(Object.entries({ RDL, SVD, IPXACT: ipxact(2022), LITEX_CSV, LITEX_JSON, SHEET }))(
  'damaged %s gives a valid map or a refusal',
  (_, text) => {
    const format = foreignFormatOf(text);
    let opened = 0;
    const property = fc.property(damaged(text), (changed) => {
      let imported;
      foreignFormatOf(changed);
      succeedsOrRefuses(() => (imported = importMap(changed, format)));
      if (!imported) return;
      opened++;
      expect(parseMap(imported.mapText)).toEqual(imported.map);
    });
    fc.assert(property, RUNS);
    expect(opened).toBeGreaterThan(5);
  },
  30_000,
);

test('a damaged dump gives a result or a refusal', () => {
  const map = parseMap(importMap(SHEET, 'spreadsheet').mapText);
  const property = fc.property(damaged(DUMP), (changed) => {
    succeedsOrRefuses(() => importDump(changed, map));
    succeedsOrRefuses(() => parseMap(mapOfDump(changed, 'x').mapText));
  });
  fc.assert(property, RUNS);
});

const steps = (line) => Array.from({ length: 25 }, (_, n) => line(n, n + 1)).join('\n');
const device = (inner) =>
  `<device><peripherals><peripheral><name>P</name><baseAddress>0</baseAddress><registers>${inner}</registers></peripheral></peripherals></device>`;
const cluster =
  '<cluster><dim>60000</dim><dimIncrement>0</dimIncrement><name>c%s</name><addressOffset>0</addressOffset>';

test.each([
  [
    'a huge array',
    'addrmap a { reg { field {} f; } r[60000][60000]; };',
    /more than a map can hold/,
  ],
  [
    'doubling types',
    `regfile t0 {};\n${steps((n, m) => `regfile t${m} { t${n} a, b; };`)} addrmap a { t25 x; };`,
    /more than a map/,
  ],
  [
    'doubling macros',
    `addrmap a {\n\`define M0\n${steps((n, m) => `\`define M${m} \`M${n} \`M${n}`)}\n\`M25 };`,
    /more than a map/,
  ],
  ['a type within itself', 'regfile t { t x; }; addrmap a { t x; };', /nested over 32/],
  ['deep components', 'addrmap a {'.repeat(9999), /nested over 32/],
  ['deep brackets', `addrmap a { reg { field {} f[${'('.repeat(9999)}`, /nested over 32/],
  ['a huge power', 'addrmap a { reg { field {} f = 9 ** 4000 ** 4000; } r; };', /shift or power/],
  [
    'empty arrays of arrays',
    device(`${cluster.repeat(3)}${'</cluster>'.repeat(3)}`),
    /more than a map/,
  ],
  ['deep XML', device('<cluster>'.repeat(99_999)), /nested too deeply/],
  [
    'a circle of derivedFrom',
    device(
      '<register derivedFrom="b"><name>a</name></register><register derivedFrom="a"><name>b</name></register>',
    ),
    /refers to itself/,
  ],
  ['a circle of parameters', ipxact(2014).replace('value>16', 'value>base'), /refers to itself/],
  ['a huge LiteX register', 'csr_register,a,0,99999999999,rw', /make it 1 to 128/],
])(
  '%s is refused',
  (_, text, message) => {
    expect(() => importMap(text, foreignFormatOf(text))).toThrow(message);
  },
  30_000,
);

test('entities are never expanded', () => {
  const entities = steps((n, m) => `<!ENTITY e${m} "&e${n};&e${n};">`);
  const register =
    '<register><name>r</name><description>&e25;</description><addressOffset>0</addressOffset></register>';
  const { mapText } = importMap(
    `<!DOCTYPE device [<!ENTITY e0 "x">${entities}]>${device(register)}`,
    'svd',
  );
  expect(parseMap(mapText).fields[0].description).toBe('&e25;');
});
