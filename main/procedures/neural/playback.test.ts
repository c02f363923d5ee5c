import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cancelledError } from '@shared/errors';
import { ROW_PRESETS } from '@shared/neural/presets';
import { metricsOf, openBoard, run } from '../../../test/support/bench';
import { dataFile } from '../../../test/support/data';
import { buildEdf, tones } from '../../../test/support/edf';
import { scratchFolder } from '../../../test/support/scratch';
import { withRecording } from '../../files/recordings';

function save(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

const signal = (label, values) => ({ label, perRecord: 500, values });
const twoTones = () =>
  save('tones.edf', buildEdf({ signals: [signal('a', tones(4000)), signal('b', tones(4000, 1))] }));
const play = async (parameters, board, options) =>
  run('neural.playback', parameters, { session: (await openBoard(board)).session, ...options });

// The figures are NumPy's.
test.concurrent.for([
  ['seeg_98ch_1khz', 20.78, 24.39],
  ['ecog_78ch_1khz', 19.87, 23.2],
  ['zurich_ieeg_2khz', 33.88, 35.93],
])('%s scores as the reference does', async ([name, linearDb, learnedDb], { skip }) => {
  const file = dataFile(`neural/ieeg/${name}.edf`, skip);
  const [linear, learned] = await Promise.all([play({ file }), play({ file, decoder: 'learned' })]);
  expect(Math.abs(metricsOf(linear).snrDb - linearDb)).toBeLessThan(0.01);
  expect(Math.abs(metricsOf(learned).snrDb - learnedDb)).toBeLessThan(0.01);
  expect(linear.run).toMatchObject({ outcome: 'done', source: 'simulated' });
  expect(metricsOf(linear)).toMatchObject({
    mismatchedWords: 0,
    lostWindows: 0,
    effectiveCompressionRatio: 5,
  });
});

describe('the result follows from the registers', () => {
  test('a band-pass LUT loses a slow signal', async () => {
    const stored = await play({ file: twoTones(), rows: 'band-pass-3' });
    expect(stored.run.details.rows).toEqual([ROW_PRESETS[3].rows, ROW_PRESETS[3].rows]);
    expect(metricsOf(stored).snrDb).toBeLessThan(0.5);
  });

  test('a raw channel keeps all but the quantisation noise, and a profile outranks learning', async () => {
    const profile = save('p.yaml', 'fields: { ch0.mode: raw, ch1.lut7: 63 }');
    const { channels, rows } = (await play({ file: twoTones() }, {}, { profile })).run.details;
    // The tones' RMS is 697 of a peak near 1330, and rounding adds 1/√12 of a code.
    expect(channels[0].snrDb).toBeCloseTo(20 * Math.log10((697 / 1330) * 511 * Math.sqrt(12)), 0);
    expect(rows[1]).toEqual([0, 32, 48, 16, 24, 56, 40, 63]);
  });

  test('a saved decoder scores as the one learned on the spot', async () => {
    const file = twoTones();
    const { paths } = await run('neural.learn', { file });
    const fromProfile = await play({ file, decoder: 'learned' }, {}, { profile: paths.profile });
    expect(metricsOf(fromProfile).snrDb).toBe(
      metricsOf(await play({ file, decoder: 'learned' })).snrDb,
    );
  });

  test("the board's rows go with the decoder that was loaded with them", async () => {
    const { session } = await openBoard();
    const white = Array.from({ length: 128 }, (_, lag) => (lag === 0 ? 1 : 0));
    session.learnedDecoder = {
      trainedOn: 'noise.edf',
      sampleRateHz: 500,
      autocovariance: [white, white],
    };
    const again = (parameters) =>
      run('neural.playback', { file: twoTones(), ...parameters }, { session });
    const loaded = await again({ rows: 'board', decoder: 'learned' });
    expect(loaded.run.details.decoderTrainedOn).toBe('noise.edf');
    expect(metricsOf(loaded).snrDb).toBeCloseTo(metricsOf(await again({ rows: 'board' })).snrDb, 4);
    expect((await again({ decoder: 'learned' })).run.details.decoderTrainedOn).toBe('tones.edf');
  });

  test('one wrong bit from the chip fails the run, and is located', async () => {
    const tamper = (device) => {
      const nextWindow = device.nextWindow.bind(device);
      let counter = 0;
      device.nextWindow = (injected) => {
        const data = nextWindow(injected);
        // After the 2 bytes of the mask, bit 160 is the first of word 16: channel 1, word 3.
        if (counter++ === 40) data[2 + 20] ^= 0x80;
        return data;
      };
    };
    const stored = await play({ file: twoTones() }, { tamper });
    expect(stored.run).toMatchObject({
      outcome: 'fail',
      details: { firstMismatch: { window: 40, channel: 1, word: 3 } },
    });
    expect(metricsOf(stored).mismatchedWords).toBe(1);
  });
});

describe('bad input and bad links', () => {
  test('lost windows are gaps, and the rest is still bit-exact', async () => {
    const stored = await play(
      { file: twoTones(), decoder: 'learned' },
      { faults: ['corrupt=5e-4'] },
    );
    const { lostWindows, mismatchedWords, comparedWords } = metricsOf(stored);
    expect(lostWindows).toBeGreaterThan(0);
    expect({ mismatchedWords, comparedWords }).toEqual({
      mismatchedWords: 0,
      comparedWords: (62 - lostWindows) * 16 * 13,
    });
    const [original] = withRecording(stored.paths.comparison, (recording) =>
      recording.read([0], 0, 62 * 64),
    );
    expect(original.filter(Number.isNaN)).toHaveLength(64 * lostWindows);
    expect(tones(62 * 64).filter((value, at) => Math.abs(original[at] - value) > 0.1)).toEqual([]);
  });

  test('a flat channel has no SNR, and nothing is NaN', async () => {
    const flat = { ...signal('flat', new Array(4000).fill(3)), physical: [-100.3, 70.7] };
    const stored = await play({
      file: save('f.edf', buildEdf({ signals: [flat, signal('a', tones(4000))] })),
      decoder: 'learned',
    });
    const [first, second] = stored.run.details.channels;
    expect(first).toMatchObject({ snrDb: null, reason: 'the signal is flat' });
    expect(metricsOf(stored).snrDb).toBe(second.snrDb);
    expect(stored.figures.at(-1).lanes[0].traces[1].low).not.toContain(null);

    const allFlat = await play({ file: save('f.edf', buildEdf({ signals: [flat] })) });
    expect(allFlat.run.metrics.snrDb).toMatchObject({ value: null, reason: 'the signal is flat' });
  });

  test("a file's gaps keep their place in the comparison", async () => {
    const lists = [0, 1, 1000, 1001].map((onset) => `+${onset}\x14\x14\0`);
    const stored = await play({
      file: save(
        'd.edf',
        buildEdf({ signals: [signal('a', tones(2000))], variant: 'EDF+D', lists }),
      ),
    });
    expect(stored.run.details.testStartS).toBe(1000);
    expect(withRecording(stored.paths.comparison, ({ info }) => info.gaps)).toEqual([
      { startS: expect.closeTo(1.92), endS: 1000 },
    ]);
  });

  test('a recording that is too short is refused before anything is written', async () => {
    const { session, writes } = await openBoard();
    const file = save(
      's.edf',
      buildEdf({ signals: [{ label: 'a', perRecord: 100, values: tones(100) }] }),
    );
    await expect(run('neural.playback', { file }, { session })).rejects.toThrow(
      '1 whole window of 64 samples',
    );
    expect(writes).toEqual([]);
  });

  test('cancelling gives no SNR, and leaves the board ready', async () => {
    const { session } = await openBoard();
    const controller = new AbortController();
    const onProgress = ({ step }) => step === 'Playing' && controller.abort(cancelledError());
    const cancelled = await run(
      'neural.playback',
      { file: twoTones() },
      { session, signal: controller.signal, onProgress },
    );
    expect(cancelled.run.outcome).toBe('cancelled');
    expect(cancelled.run.metrics).toEqual({});
    expect(
      metricsOf(await run('neural.playback', { file: twoTones() }, { session })).mismatchedWords,
    ).toBe(0);
  });
});
