import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fieldNamed, registerAt } from '@shared/registers/map';
import { dataFile } from '../../test/support/data';
import { SHEET } from '../../test/support/foreignMaps';
import { scratchFolder } from '../../test/support/scratch';
import { kindOfFile } from '../files/kind';
import { readProfile } from '../files/profiles';
import { loadChip } from './catalogue';
import { importFile } from './importFile';

const real = (name, skip) => dataFile(`bench/registers/${name}`, skip);
const noChip = () => undefined;

// The XML files' counts are those of test/reference/svd.py, or of the elements in the file.
test.for([
  ['litex_csr.csv', 56, 56],
  ['litex_csr.svd', 58, 75],
  ['caliptra_mbox_csr.rdl', 10, 16],
  ['caliptra_sha256_reg.rdl', 49, 67],
  ['ipxact_memory_controller.1.0.xml', 15, 20],
  ['e310x.svd', 236, 981],
])('%s opens directly, and the same once saved', ([name, registers, fields], { skip }) => {
  const [path, out] = [real(name, skip), join(scratchFolder(), 'map.yaml')];
  expect(kindOfFile(path)).toBe('register-map');
  expect(importFile(path, out, noChip)).toMatchObject({ registers, fields });
  expect(kindOfFile(out)).toBe('register-map');
  expect(loadChip(out).map).toEqual(loadChip(path).map);
});

test("LiteX's three exports of one design agree", ({ skip }) => {
  const [csv, json, svd] = ['csv', 'json', 'svd'].map(
    (extension) => loadChip(real(`litex_csr.${extension}`, skip)).map,
  );
  expect(json).toEqual(csv);
  for (const { name, address } of csv.registers) {
    expect(registerAt(svd, address).name).toBe(name.replace('.word', ''));
  }
  expect(fieldNamed(csv, 'timer0_uptime_cycles').widthBits).toBe(64);
  for (const map of [csv, svd]) expect(fieldNamed(map, 'ctrl_scratch').reset).toBe(0x12345678);
});

test('a TICS Pro file gives a plain map, and then its values', ({ skip }) => {
  const [dump, folder] = [real('ticspro_HexRegisterValues.txt', skip), scratchFolder()];
  expect(kindOfFile(dump)).toBe('register-dump');
  importFile(dump, join(folder, 'map.yaml'), noChip);
  const { map } = loadChip(join(folder, 'map.yaml'));
  importFile(dump, join(folder, 'profile.yaml'), () => map);
  const lines = [...readFileSync(dump, 'utf8').matchAll(/(R\d+)\t0x..(....)/g)];
  expect(readProfile(join(folder, 'profile.yaml'), map).values).toEqual(
    Object.fromEntries(lines.map(([, name, hex]) => [name, parseInt(hex, 16)])),
  );
});

test("neither the source nor another tool's map is overwritten", () => {
  const [first, second] = ['a.csv', 'b.csv'].map((name) => join(scratchFolder(), name));
  for (const path of [first, second]) writeFileSync(path, SHEET);
  expect(() => importFile(first, first, noChip)).toThrow('is the file to import');
  expect(() => importFile(first, second, noChip)).toThrow("another tool's map");
  expect(readFileSync(second, 'utf8')).toBe(SHEET);
});
