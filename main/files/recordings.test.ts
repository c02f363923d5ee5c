import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { splitRecordingName, withFacts } from '@shared/formats/recordings/facts';
import { dataFile } from '../../test/support/data';
import { succeedsOrRefuses } from '../../test/support/errors';
import {
  buildNpy,
  buildRhd,
  buildVhdr,
  buildWav,
  bytesOf,
  interleave,
  readWhole,
  saveFiles,
  VMRK,
} from '../../test/support/recordings';
import { kindOfFile } from './kind';
import { checkRecording, filesOfRecording, openFactsOf, withRecording } from './recordings';

const ramp = (length, start) => Array.from({ length }, (_, at) => start + at);
const TWO = [ramp(5, -2), ramp(5, 100)];
const MAT = 'test/fixtures/recordings';

test.for(['../brainvision/test.vhdr', 'intan_sample.rhd'])(
  '%s holds what is expected',
  (name, { skip }) => {
    const expected = JSON.parse(
      readFileSync(dataFile('neural/formats/expected.json', skip), 'utf8'),
    )[name];
    const path = dataFile(`neural/formats/${name}`, skip);
    const { format, channels, names, values, annotations, warnings } = readWhole(path);
    expect([kindOfFile(path), format, warnings]).toEqual(['recording', expected.format, []]);
    expect(channels.map(({ rateHz }) => rateHz)).toEqual(expected.sample_rate_hz);
    expect(channels.map(({ samples }) => samples)).toEqual(expected.samples);
    expect([names.slice(0, 3), channels[0].unit]).toEqual([
      expected.first_channel_names,
      expected.channel0_unit,
    ]);
    expected.channel0_first5.forEach((value, at) => expect(values[0][at]).toBeCloseTo(value, 9));
    expect(annotations).toHaveLength(expected.annotation_count);
  },
);

test('facts travel with any path, and come back as typed', () => {
  fc.assert(
    fc.property(
      fc.constantFrom('/a/b.mat', 'C:\\a?b\\c=d', '/what?.csv'),
      fc.string({ minLength: 1 }),
      (path, variable) => {
        const name = withFacts(withFacts(path, { sampleRate: '1k', unit: 'V' }), {
          variable,
          unit: '',
        });
        expect(splitRecordingName(name)).toEqual({ path, typed: { sampleRate: '1k', variable } });
      },
    ),
    { seed: 1 },
  );
});

describe('WAV', () => {
  const open = (options) =>
    readWhole(saveFiles({ 'a.wav': buildWav({ channels: 2, sampleBytes: 2, ...options }) }));
  const body = bytesOf(Int16Array, interleave(TWO));

  test('reads 16 and 24 bits, past a chunk of odd length', () => {
    expect(open({ body })).toMatchObject({
      rateHz: 8000,
      values: TWO,
      units: ['counts', 'counts'],
    });
    const wide = Buffer.from([0xff, 0xff, 0x7f, 0x00, 0x00, 0x80]);
    expect(open({ body: wide, sampleBytes: 3 }).values).toEqual([[2 ** 23 - 1], [-(2 ** 23)]]);
  });

  test('tells a cut file from one that was never closed, and names compression', () => {
    expect(() => open({ body, size: 400 })).toThrow('5 of its 100 samples');
    expect(open({ body, size: 0 })).toMatchObject({
      values: TWO,
      warnings: [expect.stringContaining('never closed')],
    });
    expect(() => open({ body, tag: 2 })).toThrow('save it as PCM');
  });
});

describe('NumPy and raw binary', () => {
  test('any stretch of any layout reads as it was written', () => {
    const types = fc.constantFrom(
      ['i1', Int8Array],
      ['u2', Uint16Array],
      ['i4', Int32Array],
      ['f4', Float32Array],
      ['f8', Float64Array],
    );
    const flags = fc.tuple(fc.boolean(), fc.boolean(), fc.boolean());
    fc.assert(
      fc.property(
        types,
        flags,
        fc.integer({ min: 1, max: 4 }),
        fc.integer({ min: -3, max: 22 }),
        ([kind, Type], [inRows, fortran, big], count, first) => {
          const channels = ramp(count, 0).map((channel) => ramp(20, 20 * channel));
          const body = bytesOf(Type, inRows === fortran ? interleave(channels) : channels.flat());
          for (let at = 0; big && at < body.length; at += Type.BYTES_PER_ELEMENT)
            body.subarray(at, at + Type.BYTES_PER_ELEMENT).reverse();
          const path = saveFiles({
            a: buildNpy(
              (big ? '>' : '<') + kind,
              inRows ? [count, 20] : [20, count],
              body,
              fortran,
            ),
          });
          const [read] = withRecording(`${path}?sample-rate=3`, (recording) =>
            recording.read([count - 1], first, 6),
          );
          expect([...read]).toEqual(ramp(6, first).map((at) => channels[count - 1][at] ?? NaN));
        },
      ),
      { seed: 1 },
    );
  });

  test('asks for what it cannot know', () => {
    const body = bytesOf(Int16Array, ramp(9, 0));
    const square = saveFiles({ 'a.npy': buildNpy('<i2', [3, 3], body) });
    expect(() => checkRecording(square)).toThrow('--channels-in');
    expect(() => checkRecording(`${square}?channels-in=rows`)).toThrow(
      'state it with --sample-rate',
    );
    expect(readWhole(`${square}?sample-rate=1&channels-in=columns`).values[0]).toEqual([0, 3, 6]);
    expect(() => readWhole(saveFiles({ a: buildNpy('<c8', [1], body) }))).toThrow('"<c8"');
    expect(() => readWhole(saveFiles({ a: buildNpy('<i2', [30], body) }))).toThrow('cut short');

    const raw = saveFiles({ 'a.bin': bytesOf(Int16Array, [7, ...interleave(TWO)]) });
    expect(() => checkRecording(`${raw}?sample-type=int16`)).toThrow(
      '--sample-rate and --channel-count',
    );
    const stated = `${raw}?sample-rate=1k&sample-type=int16&channel-count=2`;
    expect(() => checkRecording(stated)).toThrow('no whole number of samples');
    expect(readWhole(`${stated}&header-bytes=2&unit=uV&scale=0.5&variable=x`)).toMatchObject({
      values: TWO.map((channel) => channel.map((count) => count / 2)),
      units: ['uV', 'uV'],
      warnings: [expect.stringContaining('--variable does not apply')],
    });
  });

  test('NaN and infinity are gaps, and a channel of NaN is left out', () => {
    const channels = [
      [1, 2, NaN, NaN, 5, 6, 7, 8],
      Array(8).fill(NaN),
      [1, 2, 3, 4, -Infinity, 6, 7, NaN],
    ];
    const path = saveFiles({ a: buildNpy('<f4', [3, 8], bytesOf(Float32Array, channels.flat())) });
    const read = readWhole(`${path}?sample-rate=2`);
    expect(read.gaps).toEqual([
      { startS: 1, endS: 2.5 },
      { startS: 3.5, endS: 4 },
    ]);
    expect(read.channels.map(({ isSignal }) => isSignal)).toEqual([true, false, true]);
    expect(read.values[2]).toEqual([1, 2, 3, 4, NaN, 6, 7, NaN]);
    expect(read.warnings[0]).toBe('Left out for being NaN throughout: "Channel 2".');
  });
});

describe('MAT-files, as SciPy writes them', () => {
  const values = [0, 10, 20].map((start) => ramp(40, 0).map((at) => start + at / 4 - 7));

  test('finds samples, rate and names in a compressed structure', () => {
    expect(readWhole(`${MAT}/eeglab.mat`)).toMatchObject({
      rateHz: 256,
      names: ['Fp1', 'Cz', 'Öz'],
      values,
    });
    expect(openFactsOf(`${MAT}/eeglab.mat`)).not.toHaveProperty('sampleRate');
  });

  test('has the user choose between rival arrays', () => {
    const path = `${MAT}/two-arrays.mat`;
    expect(() => checkRecording(path)).toThrow('raw (40 × 3) or lfp (40 × 3) with --variable');
    expect(openFactsOf(path).variable).toEqual(['raw', 'lfp']);
    expect(readWhole(`${path}?variable=lfp`)).toMatchObject({
      rateHz: 500,
      names: ['a', 'bb', 'c'],
      values,
    });
    expect(() => checkRecording(`${path}?variable=z`)).toThrow('no real array "z"');
  });

  test('never reads damaged compressed data as samples', () => {
    const whole = readFileSync(`${MAT}/eeglab.mat`);
    for (let at = 140; at < whole.length; at += 7) {
      const path = saveFiles({ a: whole.map((byte, index) => (index === at ? byte ^ 16 : byte)) });
      succeedsOrRefuses(() => expect(readWhole(path).values).toEqual(values));
    }
  });

  test('names version 7.3, and the way out', () => {
    const early = `${'MATLAB 7.0 MAT-file'.padEnd(124)}\0\x02IM`;
    expect(() => readWhole(saveFiles({ a: early }))).toThrow('version 7.3');
    expect(() => readWhole(saveFiles({ a: 'MATLAB 7.3 MAT-file'.padEnd(600) }))).toThrow(
      "save(name, '-v7')",
    );
    expect(() => readWhole(saveFiles({ a: bytesOf(Uint32Array, [0xd69127ac]) }))).toThrow(
      'Intan RHS',
    );
    expect(() => readWhole(saveFiles({ a: Buffer.from('\x89HDF\r\n\x1a\n', 'latin1') }))).toThrow(
      'HDF5',
    );
  });
});

describe('Intan RHD', () => {
  const channels = [ramp(1920, -900), ramp(1920, 3000)];
  const values = channels.map((counts) => counts.map((count) => 0.195 * count));

  test.each(['1.0', '1.1', '1.2', '1.3', '2.0', '3.3'])('reads version %s', (version) => {
    const path = saveFiles({ a: buildRhd({ version: version.split('.').map(Number), channels }) });
    expect(readWhole(path)).toMatchObject({
      rateHz: 25_000,
      names: ['a-000', 'a-001'],
      values,
      gaps: [],
      warnings: [],
    });
  });

  test('a jump of the timestamps is a gap', () => {
    const timestampOf = (sample) => sample - 50 + (sample >= 250 ? 25 : 0);
    const read = readWhole(saveFiles({ a: buildRhd({ version: [3, 0], channels, timestampOf }) }));
    expect(read.gaps).toEqual([{ startS: 0.01, endS: 0.011 }]);
    expect(read.values[1]).toEqual([
      ...values[1].slice(0, 250),
      ...Array(25).fill(NaN),
      ...values[1].slice(250),
    ]);
  });

  test('reads samples that lie beside the header', () => {
    const header = { 'info.rhd': buildRhd({ version: [3, 0], channels: [[], []] }) };
    const [first, second] = channels.map((counts) => bytesOf(Int16Array, counts));
    const together = { 'amplifier.dat': bytesOf(Int16Array, interleave(channels)), ...header };
    expect(readWhole(saveFiles(together)).values).toEqual(values);
    expect(
      readWhole(saveFiles({ ...header, 'amp-A-000.dat': first, 'amp-A-001.dat': second })).values,
    ).toEqual(values);
    expect(() => readWhole(saveFiles(header))).toThrow('only a header');
  });
});

describe('BrainVision', () => {
  const binary = (type, ...more) => ['[Binary Infos]', `BinaryFormat=${type}`, ...more];
  const ascii = (mark, lines, columns) => [
    '[ASCII Infos]',
    `DecimalSymbol=${mark}`,
    `SkipLines=${lines}`,
    `SkipColumns=${columns}`,
  ];
  const header = (format, orientation, rest) =>
    buildVhdr([`DataFormat=${format}`, `DataOrientation=${orientation}`], rest);
  const plain = header('BINARY', 'MULTIPLEXED', binary('INT_16'));
  const data = bytesOf(Int16Array, interleave(TWO));
  const expected = {
    rateHz: 500,
    names: ['Fp1,left', 'EMG'],
    units: ['µV', 'mV'],
    values: [TWO[0].map((count) => count / 2), TWO[1]],
    annotations: [
      { onsetS: 0, durationS: 0.002, text: 'New Segment' },
      { onsetS: 0.004, durationS: 0.004, text: 'Comment/eyes, open' },
    ],
  };

  test.each([
    ['int16', plain, data],
    [
      'a comment in another encoding',
      Buffer.concat([Buffer.from(plain), Buffer.from('; é', 'latin1')]),
      data,
    ],
    ['a header in Windows-1252', Buffer.from(plain, 'latin1'), data],
    [
      'big-endian',
      header('BINARY', 'MULTIPLEXED', binary('INT_16', 'UseBigEndianOrder=YES')),
      Buffer.from(data).swap16(),
    ],
    [
      'vectorised floats',
      header('BINARY', 'VECTORIZED', binary('IEEE_FLOAT_32')),
      bytesOf(Float32Array, TWO.flat()),
    ],
    [
      'text',
      header('ASCII', 'MULTIPLEXED', ascii('.', 1, 0)),
      `1 2\n${TWO[0].map((value, at) => ` ${value}.0  ${TWO[1][at]}\n`).join('')}`,
    ],
    [
      'vectorised text',
      header('ASCII', 'VECTORIZED', ascii(',', 0, 1)),
      TWO.map((row) => `7 ${row.join(',0 ')}\r\n`).join(''),
    ],
  ])('reads %s', (_, vhdr, eeg) => {
    expect(readWhole(saveFiles({ 'a.vhdr': vhdr, 'a.eeg': eeg, 'a.vmrk': VMRK }))).toMatchObject({
      ...expected,
      warnings: [],
    });
  });

  test.each(['vhdr', 'eeg', 'vmrk'])('opens from the .%s of renamed files', (extension) => {
    const files = { 'b.vhdr': plain, 'b.eeg': data, 'b.vmrk': VMRK };
    const path = saveFiles(files).replace(/vhdr$/, extension);
    expect(readWhole(path)).toMatchObject(expected);
    expect(readWhole(path).warnings[0]).toContain('"b.eeg" is read');
    expect(kindOfFile(path)).toBe('recording');
    expect(
      filesOfRecording(path)
        .map((file) => basename(file))
        .sort(),
    ).toEqual(Object.keys(files).sort());
  });

  test('names what is missing or cut', () => {
    expect(() => readWhole(saveFiles({ 'a.vhdr': plain }))).toThrow('"a.eeg" is missing');
    const longer = plain.replace('[Binary', 'DataPoints=6\n[Binary');
    expect(() => readWhole(saveFiles({ 'a.vhdr': longer, 'a.eeg': data }))).toThrow(
      '5 of its 6 samples',
    );
  });
});

test.each([
  ['WAV', buildWav({ channels: 2, sampleBytes: 2, body: Buffer.alloc(40) })],
  ['NumPy', buildNpy('<f4', [5, 2], Buffer.alloc(40))],
  ['Intan', buildRhd({ version: [1, 3], channels: [ramp(60, 0)] })],
  ['MATLAB', readFileSync(`${MAT}/two-arrays.mat`)],
  ['BrainVision', Buffer.from(buildVhdr(['DataFormat=BINARY'], []))],
  ['CSV', Buffer.from('fs=5\ntime,a,b\n0,1,2\n0.5,,4\n1,5,6\n1.5,7,8\n')],
])('a damaged %s file is read or refused', (_, whole) => {
  const changes = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { maxLength: 3 });
  fc.assert(
    fc.property(changes, fc.nat(4 * whole.length), (changed, length) => {
      const bytes = Buffer.from(whole.subarray(0, length));
      for (const [at, byte] of changed) bytes[at] = byte;
      const path = saveFiles({ a: bytes, 'a.eeg': Buffer.alloc(40) });
      succeedsOrRefuses(() => openFactsOf(path));
      succeedsOrRefuses(() =>
        withRecording(`${path}?sample-rate=1&variable=lfp`, ({ read }) => read([0], 0, 70)),
      );
    }),
    { seed: 1, numRuns: 200 },
  );
});
