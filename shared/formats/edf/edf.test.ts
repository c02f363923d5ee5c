import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dataFile } from '../../../test/support/data';
import { buildEdf, sourceOf, tones } from '../../../test/support/edf';
import { succeedsOrRefuses } from '../../../test/support/errors';
import { EdfReader } from './reader';
import { EdfWriter } from './writer';

const open = (bytes) => new EdfReader(sourceOf(bytes));
const ramp = { label: 'ramp', perRecord: 4, values: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12] };
const onsets = (...seconds) => seconds.map((onset) => `+${onset}\x14\x14\0`);

describe('reading', () => {
  test('every public sample matches its expected values', ({ skip }) => {
    const expected = JSON.parse(
      readFileSync(dataFile('neural/formats/expected.json', skip), 'utf8'),
    );
    const names = Object.keys(expected).filter((name) => /\.[eb]df$/.test(name));
    expect(names).toHaveLength(10);
    for (const name of names) {
      const recording = open(readFileSync(dataFile(`neural/formats/${name}`, skip)));
      const { format, channels, annotations, gaps } = recording.info;
      const head = channels.length > 0 ? [...recording.read([0], 0, 5)[0]] : [];
      const { channel0_first5: first, ...facts } = expected[name];
      expect({ gaps_between_records: 0, ...facts }, name).toMatchObject({
        format,
        channel_count: channels.length,
        first_channel_names: channels.slice(0, 3).map((channel) => channel.name),
        sample_rate_hz: channels.map(({ rateHz }) => rateHz),
        samples: channels.map(({ samples }) => samples),
        channel0_unit: channels[0]?.unit ?? null,
        annotation_count: annotations.length,
        first_annotations: annotations.slice(0, 3).map(({ text }) => text),
        gaps_between_records: gaps.length,
      });
      expect(head, name).toEqual(first.map((value) => expect.closeTo(value, 4)));
    }
  });

  test('annotations count from the first sample, also where a separator is missing', ({ skip }) => {
    const annotationsOf = (name) =>
      open(readFileSync(dataFile(`neural/${name}`, skip))).info.annotations;
    expect(annotationsOf('ieeg/ecog_78ch_1khz.edf')).toEqual([
      { onsetS: 10.22874, durationS: 0, text: 'eeg sz start' },
    ]);
    expect(annotationsOf('formats/edfplus_d_nihon_kohden.edf').at(-1)).toMatchObject({
      onsetS: 1.14,
      text: 'A1+A2 OFF',
    });
  });

  test('gaps in EDF+D stay gaps', () => {
    const recording = open(
      buildEdf({ signals: [ramp], variant: 'EDF+D', lists: onsets(10, 11, 12.5) }),
    );
    expect(recording.info).toMatchObject({
      durationS: 3.5,
      gaps: [{ startS: 2, endS: 2.5 }],
      channels: [{ samples: 12 }],
    });
    expect([...recording.read([0], 6, 9)[0]]).toEqual([7, 8, NaN, NaN, 9, 10, 11, 12, NaN]);
  });

  test('any piece equals that part of the whole, in 16 and 24 bits', () => {
    fc.assert(
      fc.property(
        fc.constantFrom(2, 3),
        fc.constantFrom(1, 7, 210),
        fc.nat(209),
        fc.nat(209),
        (bytes, perRecord, a, b) => {
          const scale = bytes === 3 ? 5000 : 1;
          const signals = [0, 1].map((phase) => ({
            label: 's',
            perRecord,
            values: tones(210, phase).map((value) => value * scale + 0),
          }));
          const [second] = open(buildEdf({ signals, bytes })).read(
            [1],
            Math.min(a, b),
            Math.abs(a - b),
          );
          expect([...second]).toEqual(signals[1].values.slice(Math.min(a, b), Math.max(a, b)));
        },
      ),
    );
  });

  test('a huge record is read in small pieces', () => {
    const values = tones(700_000);
    const source = sourceOf(
      buildEdf({ signals: [{ label: 's', perRecord: values.length, values }] }),
    );
    let largest = 0;
    const watched = {
      ...source,
      read: (offset, length) => (
        (largest = Math.max(largest, length)),
        source.read(offset, length)
      ),
    };
    expect([...new EdfReader(watched).read([0], 600_000, 100)[0]]).toEqual(
      values.slice(600_000, 600_100).map((value) => value + 0),
    );
    expect(largest).toBeLessThanOrEqual(256);
  });

  test('decimal commas, a legacy micro sign and an inverted range are understood', () => {
    const signal = { ...ramp, unit: 'µV', physical: ['3276,8', '-3276,7'] };
    const recording = open(buildEdf({ signals: [signal], recordDurationS: '0,5' }));
    expect(recording.info.channels[0]).toMatchObject({ unit: 'µV', rateHz: 8 });
    expect(recording.read([0], 2, 1)[0][0]).toBeCloseTo(-0.3, 9);
  });

  const whole = buildEdf({ signals: [ramp], lists: onsets(0, 1, 2) });
  test.each([
    [whole.subarray(0, -1), 'holds 2 of its 3 records'],
    [whole.subarray(0, 300), 'cut short inside its header'],
    [Buffer.from('time,volts\n0,1\n'), 'not an EDF'],
    [Buffer.alloc(0), 'not an EDF'],
    [buildEdf({ signals: [ramp], recordDurationS: 0 }), 'rate is unknown'],
    [
      buildEdf({ signals: [ramp], variant: 'EDF+D', lists: onsets(0, 1, 1.5) }),
      'record 3 overlaps',
    ],
  ])('refusal %#', (bytes, message) => expect(() => open(bytes)).toThrow(message));

  test('a damaged file gives a result or a refusal', () => {
    const file = buildEdf({ signals: [ramp], variant: 'EDF+D', lists: onsets(0, 1, 5) });
    const edits = fc.array(
      fc.tuple(
        fc.nat(file.length - 1),
        fc.constantFrom(...Buffer.from('09-+.e \0\x14\xff', 'latin1')),
      ),
      { maxLength: 40, size: 'max' },
    );
    fc.assert(
      fc.property(edits, (changes) => {
        const bytes = Buffer.from(file);
        for (const [at, byte] of changes) bytes[at] = byte;
        succeedsOrRefuses(() => {
          const recording = open(bytes);
          if (recording.info.channels.length > 0) recording.read([0], 0, 30);
        });
      }),
      { numRuns: 2000 },
    );
  });
});

describe('writing', () => {
  function startWriter(annotationBytes = 400) {
    const file = { bytes: Buffer.alloc(0), history: [] };
    const sink = {
      write(offset, bytes) {
        file.bytes = Buffer.concat(
          [file.bytes],
          Math.max(file.bytes.length, offset + bytes.length),
        );
        file.bytes.set(bytes, offset);
        file.history.push(file.bytes);
      },
    };
    const channels = [
      { label: 'a', unit: 'µV', physicalMinimum: -32767, physicalMaximum: 32767, note: '' },
    ];
    const plan = {
      channels,
      samplesPerRecord: 10,
      recordDurationS: 0.0005,
      annotationBytes,
      startedAt: new Date(),
      equipment: 'test',
      simulated: true,
    };
    return { file, writer: new EdfWriter(sink, plan) };
  }

  test('samples and gaps come back in place, and a crash at any point leaves a true prefix', () => {
    const samples = fc.array(fc.integer({ min: -32767, max: 32767 }), { maxLength: 25 });
    fc.assert(
      fc.property(fc.array(fc.oneof(samples, fc.nat(25))), (steps) => {
        const { file, writer } = startWriter();
        const expected = steps.flatMap((step) =>
          Array.isArray(step) ? step : new Array(step).fill(NaN),
        );
        for (const step of steps) {
          if (Array.isArray(step)) writer.append([Float64Array.from(step)]);
          else writer.appendGap(step);
        }
        writer.close();
        while (expected.length % 10 > 0) expected.push(NaN);
        for (const bytes of file.history) {
          const recording = open(bytes);
          const { samples: length } = recording.info.channels[0];
          expect([...recording.read([0], 0, length)[0]]).toEqual(expected.slice(0, length));
        }
        expect(open(file.bytes).info).toMatchObject({
          warnings: [],
          simulated: true,
          channels: [{ samples: expected.length, rateHz: 20_000 }],
        });
      }),
    );
  });

  test('late annotations find room in earlier records, and stay text', () => {
    const { file, writer } = startWriter(60);
    writer.append([new Float64Array(30)]);
    for (const text of ['试样 µ one', 'two\x14\0+9\x14', 'x'.repeat(100)])
      writer.annotate({ onsetS: 0.001, durationS: 0, text });
    expect(writer.close()).toBe(1);
    expect(open(file.bytes).info.annotations.map(({ text }) => text)).toEqual([
      '试样 µ one',
      'two +9 ',
    ]);
  });
});
