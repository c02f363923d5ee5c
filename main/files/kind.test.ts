import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dataFile, SEEG } from '../../test/support/data';
import { saveFiles } from '../../test/support/recordings';
import { kindOfFile } from './kind';

test.for([
  ['scope', 'waveform'],
  ['eye-scan', 'eye-scan'],
  ['touchstone/formats', 's-parameters'],
])('tells each file in %s as %s', ([name, kind], { skip }) => {
  const folder = dataFile(`bench/${name}`, skip);
  const files = readdirSync(folder).filter((file) => file !== 'expected.json');
  expect(new Set(files.map((file) => kindOfFile(`${folder}/${file}`)))).toEqual(new Set([kind]));
});

test('takes no other file for a waveform', ({ skip }) => {
  expect(kindOfFile('examples/tiny-dac.map.yaml')).toBe('register-map');
  expect(kindOfFile('test/fixtures/format-1/profile.yaml')).toBe('profile');
  for (const path of ['README.md', 'package-lock.json', 'docs/images/learn.png']) {
    expect(kindOfFile(path), path).toBeUndefined();
  }
  expect(kindOfFile(dataFile(SEEG, skip))).toBe('recording');
  for (const name of ['registers/litex_csr.csv', 'registers/ticspro_HexRegisterValues.txt']) {
    expect(kindOfFile(dataFile(`bench/${name}`, skip)), name).not.toBe('waveform');
  }
});

test.for([
  'keysight_N9000B_Trace_0000.csv',
  'rs_FSWP26_62p5MHz_File_001.CSV',
  'timelab_53100A_mmcm_125_high_bw.tim',
])('tells %s as phase noise', (name, { skip }) => {
  expect(kindOfFile(dataFile(`bench/phase-noise/${name}`, skip))).toBe('phase-noise');
});

test('tells time errors over time from a waveform', () => {
  const path = saveFiles({ 'a.csv': 'Time (s),Time error (ps)\n0,1.5\n0.01,-3\n0.02,2.5\n' });
  expect(kindOfFile(path)).toBe('time-record');
});
