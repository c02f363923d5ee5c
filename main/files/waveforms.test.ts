import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { dataFile } from '../../test/support/data';
import { readWaveform } from './waveforms';

test('reads every public capture as its expected.json has it', ({ skip }) => {
  const { files } = JSON.parse(readFileSync(dataFile('bench/scope/expected.json', skip), 'utf8'));
  expect(Object.keys(files)).toHaveLength(13);
  for (const [name, expected] of Object.entries(files)) {
    const { channels, intervalS, startS, warnings } = readWaveform(
      dataFile(`bench/scope/${name}`, skip),
    );
    const hasTimeBase = !name.endsWith('.f32') && expected.sample_interval_s !== null;
    expect(intervalS, name).toBe(hasTimeBase ? expected.sample_interval_s : undefined);
    expect(startS, name).toBe(expected.first_time_s ?? 0);
    expect(warnings, name).toEqual([]);
    expect(
      channels.map(({ samples }) => [samples.length, ...samples.subarray(0, 3)]),
      name,
    ).toEqual(
      expected.first_values.map((values) => [
        expected.samples,
        ...values.map((value) => expect.closeTo(value, 7)),
      ]),
    );
  }
}, 30_000);
