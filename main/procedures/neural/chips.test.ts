// lbcs8, mcs16 and spike-cs, through the pipeline that they share with cht16.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { indices, sum } from '@shared/math/arrays';
import { metricsOf, openBoard, run } from '../../../test/support/bench';
import { dataFile, SEEG } from '../../../test/support/data';
import { buildEdf, tones } from '../../../test/support/edf';
import { scratchFolder } from '../../../test/support/scratch';
import { loadChip } from '../../chips/catalogue';
import { withRecording } from '../../files/recordings';

function save(name, content) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

const toneFile = (channels, length = 4000) =>
  save(
    'tones.edf',
    buildEdf({
      signals: indices(channels).map((at) => ({
        label: `s${at}`,
        perRecord: 500,
        values: tones(length, at / 5),
      })),
    }),
  );
/** Its clock runs fast, so that playback takes no longer than the work. */
const open = (chip, options) =>
  openBoard({
    definition: loadChip(chip),
    tamper: (device) => (device.windowRateHz *= 20),
    ...options,
  });
const play = async (chip, parameters, options) =>
  run('neural.playback', parameters, { session: (await open(chip)).session, ...options });
const offline = (chip, name, parameters) => run(name, parameters, { definition: loadChip(chip) });

describe('lbcs8', () => {
  test('its LUT is loaded through RowIDX and Pr_en, and in no other way', async () => {
    const { chip, bridge, session } = await open('lbcs8');
    expect(await chip.write({ 'ch5.lut6': 41, 'ch0.lut0': 7 }, 'test')).toEqual({
      'ch5.lut6': 41,
      'ch0.lut0': 7,
    });
    await bridge.execute([{ kind: 'write', address: 0x104, value: 0 }]);
    await chip.write({ 'lut.slot': 8 * 2 + 3, 'lut.row_idx': 9 }, 'test');
    expect(await chip.read(['ch0.lut0', 'ch2.lut3'])).toEqual({ 'ch0.lut0': 7, 'ch2.lut3': 16 });
    await chip.write({ 'lut.pr_en': 1 }, 'test');
    expect(await chip.read(['ch2.lut3'])).toEqual({ 'ch2.lut3': 9 });
    expect((await run('reg.test', {}, { session })).run.outcome).toBe('pass');
  });

  test('the bit rate counts the masks', async () => {
    const file = toneFile(2);
    expect(metricsOf(await play('lbcs8', { file })).bitRateBps).toBe(
      (2 * (8 + 8 * 14) * 5000) / 64,
    );
    const profile = save('p.yaml', 'fields: { ch0.threshold: 9000, ch1.threshold: 9000 }');
    expect(metricsOf(await play('lbcs8', { file }, { profile }))).toMatchObject({
      bitRateBps: (2 * 8 * 5000) / 64,
      snrDb: 0,
    });
  });

  test.for([
    [{ targetSnr: 15 }, 'trainingSnrDb', 15, 15.05],
    [{ targetRate: '30k' }, 'trainingBitRateBps', 29_800, 30_000],
  ])(
    '%o is met, and the board gives what learning foretold',
    async ([goal, name, least, most], { skip }) => {
      const file = dataFile(SEEG, skip);
      const { session } = await open('lbcs8');
      const tuned = await run('neural.tune', { file, ...goal }, { session });
      expect(metricsOf(tuned)[name]).toBeGreaterThanOrEqual(least);
      expect(metricsOf(tuned)[name]).toBeLessThanOrEqual(most);
      const played = await run('neural.playback', { file, rows: 'board' }, { session });
      const [alike, , chosen] = tuned.figures[0].series;
      const atLeastAsSmall = alike.x.findIndex((compression) => compression >= chosen.x[0]);
      expect(chosen.y[0]).toBeGreaterThan(alike.y[atLeastAsSmall]);
      expect(played.run.details.thresholds).toEqual(tuned.run.details.thresholds);
      expect(metricsOf(played)).toMatchObject({
        mismatchedWords: 0,
        snrDb: expect.closeTo(metricsOf(tuned).snrDb, 6),
        bitRateBps: expect.closeTo(metricsOf(tuned).bitRateBps, 6),
      });
      const learned = await run(
        'neural.playback',
        { file, rows: 'board', decoder: 'learned' },
        { session },
      );
      expect(metricsOf(learned).snrDb).toBeGreaterThan(metricsOf(played).snrDb + 0.5);
    },
  );

  test("with no threshold, its learned decoder is cht16's but for two bits", async ({ skip }) => {
    const parameters = { file: dataFile(SEEG, skip), channels: '1-4', decoder: 'learned' };
    const [ours, theirs] = await Promise.all([
      play('lbcs8', parameters),
      play('cht16', parameters),
    ]);
    expect(Math.abs(metricsOf(ours).snrDb - metricsOf(theirs).snrDb)).toBeLessThan(0.02);
  });

  test.each([
    [{ targetSnr: 60 }, /the training half has \d+\.\d+ dB/],
    [{ targetRate: 100 }, 'already takes 625 b/s'],
    [{ targetSnr: 5, targetRate: '9k' }, 'one target'],
    [{ measurements: 2 }, 'means nothing to lbcs8'],
    [{ decoder: 'l12' }, 'use linear or learned'],
  ])('%o is refused before anything is written', async (parameters, message) => {
    const { session, writes } = await open('lbcs8');
    await expect(
      run('neural.playback', { file: toneFile(1), ...parameters }, { session }),
    ).rejects.toThrow(message);
    expect(writes).toEqual([]);
  });
});

describe('mcs16', () => {
  test('on real iEEG, the learned covariance beats smoothness alone, and more sums beat fewer', async ({
    skip,
  }) => {
    const file = dataFile(SEEG, skip);
    const [linear, learned, one] = await Promise.all(
      [{}, { decoder: 'learned' }, { decoder: 'learned', measurements: 1 }].map(
        async (parameters) => metricsOf(await play('mcs16', { file, ...parameters })),
      ),
    );
    expect(linear).toMatchObject({
      mismatchedWords: 0,
      effectiveCompressionRatio: 3.2,
      bitRateBps: 160_000,
    });
    // NumPy, with exact sums of other random masks and one matrix for the window: 22.1, 27.3, 16.0.
    [linear, learned, one].forEach(({ snrDb }, index) =>
      expect(Math.abs(snrDb - [22.1, 27.3, 16][index])).toBeLessThan(1),
    );
  });

  test('a single channel is decoded from the sums that hold it', async () => {
    const stored = await play('mcs16', { file: toneFile(1), measurements: 16 });
    // The tones' RMS is 697 of a peak near 1330, and rounding adds 1/√12 of a code.
    expect(metricsOf(stored).snrDb).toBeCloseTo(
      20 * Math.log10((697 / 1330) * 127 * Math.sqrt(12)),
      0,
    );
    expect(stored.run.warnings).toEqual([expect.stringContaining('more bits than the samples')]);
  });

  test('sums that clip are named', async () => {
    const profile = save('p.yaml', 'fields: { sum.gain: 0 }');
    const stored = await play('mcs16', { file: toneFile(16, 1000) }, { profile });
    expect(stored.run.warnings).toEqual([expect.stringContaining("reached the ADC's rail")]);
    expect((await play('mcs16', { file: toneFile(16, 1000) })).run.warnings).toEqual([]);
  });

  test('the sparse decoders work on blocks around lost windows', async () => {
    const { session } = await open('mcs16', { faults: ['corrupt=3e-4'] });
    const stored = await run(
      'neural.playback',
      { file: toneFile(16, 2500), decoder: 'l12' },
      { session },
    );
    const { lostWindows, mismatchedWords, snrDb } = metricsOf(stored);
    expect(lostWindows).toBeGreaterThan(0);
    expect(mismatchedWords).toBe(0);
    expect(snrDb).toBeGreaterThan(8);
    const [original] = withRecording(stored.paths.comparison, (recording) =>
      recording.read([0], 0, 39 * 64),
    );
    expect(original.filter(Number.isNaN)).toHaveLength(64 * lostWindows);
    expect(tones(39 * 64).filter((value, at) => Math.abs(original[at] - value) > 0.2)).toEqual([]);
  });

  test('a sparse decoder is for recordings, not for recording', async () => {
    const { session } = await open('mcs16');
    await expect(
      run('neural.record', { seconds: 0.3, decoder: 'l1' }, { session }),
    ).rejects.toThrow('neural decode');
    const { paths } = await run('neural.record', { seconds: 0.5 }, { session });
    const again = await run('neural.decode', { file: paths.recording, decoder: 'l12' });
    const [live, sparse] = [paths, again.paths].map(({ recording }) =>
      withRecording(recording, (file) => file.read([3], 0, 2000)[0]),
    );
    expect(metricsOf(again)).toMatchObject({ samplesPerChannel: 2000, lostWindows: 0 });
    expect(sum(sparse.map((value, at) => (value - live[at]) ** 2))).toBeLessThan(
      0.3 * sum(live.map((value) => value ** 2)),
    );
  });
});

describe('spike-cs', () => {
  test.for([1, 2, 3])(
    'finds the labelled spikes of trial %i, and recovers them',
    async (trial, { skip }) => {
      const file = dataFile(`neural/spikes/starling_trial${trial}.wav`, skip);
      const labels = readFileSync(file.replace('.wav', '_spikes.csv'), 'utf8')
        .match(/(?<=,)\d+/g)
        .map(Number);
      const stored = await offline('spike-cs', 'neural.spikes', { file, thresholdFactor: 32 });
      const { spikeSamples } = stored.run.details;
      const found = labels.filter((label) =>
        spikeSamples.some((sample) => Math.abs(sample - label) <= 10),
      );
      expect(found.length).toBeGreaterThanOrEqual(0.95 * labels.length);
      expect(spikeSamples.length).toBeLessThanOrEqual(2 * labels.length);
      expect(metricsOf(stored).recoveryErrorPercent).toBeLessThan(1);

      const { x, y } = stored.figures[0].series[0];
      const lower = await offline('spike-cs', 'neural.spikes', { file, thresholdFactor: 16 });
      expect(y[x.indexOf(16)]).toBe(metricsOf(lower).spikes);
    },
  );

  test('the board agrees to the bit across lost windows, and plain ℓ₁ is the worse decoder', async ({
    skip,
  }) => {
    const file = dataFile('neural/spikes/starling_trial1.wav', skip);
    const { session, chip } = await open('spike-cs', { faults: ['corrupt=3e-4'] });
    const played = await run('neural.playback', { file, thresholdFactor: 20 }, { session });
    expect(metricsOf(played).lostWindows).toBeGreaterThan(0);
    expect(metricsOf(played)).toMatchObject({ mismatchedWords: 0, recoveryErrorPercent: 0 });
    const plain = await offline('spike-cs', 'neural.spikes', {
      file,
      thresholdFactor: 20,
      decoder: 'l1',
    });
    expect(metricsOf(plain).recoveryErrorPercent).toBeGreaterThan(1);
    expect(await chip.read(['detector.threshold'])).toEqual({
      'detector.threshold': plain.run.details.threshold,
    });
  });

  test('no spike gives no error figure, and too short a file is refused', async () => {
    const stored = await offline('spike-cs', 'neural.spikes', { file: toneFile(1) });
    expect(stored.run.metrics).toMatchObject({
      spikes: { value: 0 },
      recoveryErrorPercent: { value: null },
    });
    await expect(offline('spike-cs', 'neural.spikes', { file: toneFile(1, 1000) })).rejects.toThrow(
      'first 1024 samples',
    );
  });
});

test.each(['lbcs8', 'mcs16', 'spike-cs'])(
  '%s records, and its stream decodes again to the same',
  async (chip) => {
    const { session } = await open(chip);
    const recorded = await run('neural.record', { seconds: 2 }, { session });
    const again = await run('neural.decode', { file: recorded.paths.recording });
    const [first, second] = [recorded, again].map(({ paths }) =>
      withRecording(paths.recording, ({ read, info }) => read([0], 0, info.channels[0].samples)[0]),
    );
    expect(first).toHaveLength(2 * session.neural.sampleRateHz);
    expect(Math.max(...first.map(Math.abs))).toBeGreaterThan(5);
    expect(second).toEqual(first);
  },
);

test.each(['lbcs8', 'mcs16', 'spike-cs'])('one wrong bit from %s fails the run', async (chip) => {
  const tamper = (device) => {
    const nextWindow = device.nextWindow.bind(device);
    device.windowRateHz *= 20;
    device.nextWindow = (injected) => {
      const data = nextWindow(injected);
      if (data?.length > 1) data[1] ^= 1;
      return data;
    };
  };
  const values = tones(4000).map((value, at) => (at === 2222 ? 9000 : value));
  const file = save('s.edf', buildEdf({ signals: [{ label: 'a', perRecord: 500, values }] }));
  const stored = await run(
    'neural.playback',
    { file },
    { session: (await open(chip, { tamper })).session },
  );
  expect(stored.run.outcome).toBe('fail');
});
