import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { metricsOf, openBoard, run } from '../../../test/support/bench';
import { tones } from '../../../test/support/edf';
import {
  buildNpy,
  buildVhdr,
  bytesOf,
  readWhole,
  saveFiles,
  VMRK,
} from '../../../test/support/recordings';

const TABLE = 't (ms),=1+1 (uV),"a,b"\n0,1,2\n10,3,\n20,5,6\n30,0.1,8\n40,9,10\n';

test('CSV keeps names as text and gaps as empty cells, and reads back the same', async () => {
  const file = saveFiles({ 'a.csv': TABLE });
  const out = join(dirname(file), 'b.csv');
  const exported = await run('neural.export', { file, out });
  expect(readFileSync(out, 'utf8').split('\r\n').slice(0, 3)).toEqual([
    `\uFEFFTime (s),"'=1+1 (µV)","a,b"`,
    '0,1,2',
    '0.01,3,',
  ]);
  expect(metricsOf(exported)).toEqual({
    samplesPerChannel: 5,
    channels: 2,
    sampleRateHz: 100,
    missingValues: 1,
  });
  expect(readWhole(out)).toEqual(readWhole(file));
});

test('NumPy gets the chosen channels and span', async () => {
  const file = saveFiles({ 'a.csv': TABLE });
  const out = join(dirname(file), 'b.npy');
  await run('neural.export', { file, out, channels: '2,1', from: '10ms', to: '40ms' });
  const bytes = readFileSync(out);
  expect(bytes.toString('latin1', 10, 128)).toContain("'shape': (3, 2)");
  expect(bytes.subarray(128)).toEqual(bytesOf(Float64Array, [NaN, 3, 6, 5, 8, 0.1]));
});

test('a refusal leaves every file as it was', async () => {
  const file = saveFiles({ 'a.csv': TABLE, 'b.csv': 'older' });
  const out = join(dirname(file), 'b.csv');
  await expect(run('neural.export', { file, out, from: '9s' })).rejects.toThrow(
    'no samples in that span',
  );
  await expect(run('neural.export', { file, out: file, sampleRate: 100 })).rejects.toThrow(
    'also the input',
  );
  await expect(run('neural.export', { file, out: `${out}.edf` })).rejects.toThrow('.csv or .npy');
  expect([readFileSync(out, 'utf8'), readdirSync(dirname(file))]).toEqual([
    'older',
    ['a.csv', 'b.csv'],
  ]);
});

test('a run hashes every file of a recording', async () => {
  const file = saveFiles({ 'a.eeg': '1 2\n3 4\n', 'a.vhdr': buildVhdr([], []), 'a.vmrk': VMRK });
  const { inputs } = (await run('neural.export', { file, out: `${file}.npy` })).run;
  expect(inputs.map(({ path, sha256 }) => [basename(path), sha256.length])).toEqual([
    ['a.eeg', 64],
    ['a.vhdr', 64],
    ['a.vmrk', 64],
  ]);
});

test('any procedure takes the facts, and no NaN reaches its score', async () => {
  const broken = [...tones(4000)].fill(NaN, 1000, 1100).fill(Infinity, 3000, 3001);
  const body = bytesOf(Float64Array, [...broken, ...Array(4000).fill(NaN)]);
  const file = saveFiles({ 'a.npy': buildNpy('<f8', [2, 4000], body) });
  await expect(run('neural.playback', { file })).rejects.toThrow('--sample-rate');
  const played = await run(
    'neural.playback',
    { file, sampleRate: '1k', channels: '1-2' },
    await openBoard(),
  );
  expect(played.run).toMatchObject({
    outcome: 'done',
    parameters: { file: `${file}?sample-rate=1k` },
    inputs: [{ path: file }],
  });
  expect(metricsOf(played).snrDb).toBeGreaterThan(10);
  expect(played.run.warnings.join()).toContain('NaN throughout: "Channel 2"');
});
