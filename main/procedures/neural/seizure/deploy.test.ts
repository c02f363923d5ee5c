import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadChip } from '@main/chips/catalogue';
import { withRecording } from '@main/files/recordings';
import { formatDetector, parseDetector } from '@shared/formats/detectorFile';
import { indices } from '@shared/math/arrays';
import { metricsOf, openBoard, run } from '../../../../test/support/bench';
import { scratchFolder } from '../../../../test/support/scratch';
import { THREE_FILES, writeStudy } from '../../../../test/support/seizures';

async function trained() {
  const { paths } = await run('neural.seizure', { folder: writeStudy(THREE_FILES) });
  // Louder than any training file, so that it clips, and with its channels in another order.
  const louder = (signals) =>
    signals.map((signal) => ({
      ...signal,
      values: signal.values.map((value) => Math.round(1.4 * value)),
    }));
  const folder = writeStudy({
    'new.edf': { names: ['F', 'X', 'C', 'B', 'A'], seizures: [[10, 20]], seed: 9, change: louder },
  });
  return { detector: paths.detector, file: join(folder, 'new.edf') };
}

/** One split, on the magnitude of channel 0's first coefficient. */
function writeStump(below, changes = {}) {
  const path = join(scratchFolder(), 'stump.json');
  const leaves = [-9, 9].map((value) => ({ value, cover: 1 }));
  writeFileSync(
    path,
    formatDetector({
      sampleRateHz: 20_000,
      simulated: true,
      rule: { threshold: 0.5, smoothingS: 0.032, refractoryS: 0.2 },
      channels: [
        { name: 'ch0', occurrence: 0, unit: 'uV', mean: 0, codesPerUnit: 1, rows: indices(8) },
      ],
      trees: [
        [
          { value: 0, cover: 2, split: { feature: 0, below, gain: 1, left: 1, right: 2 } },
          ...leaves,
        ],
      ],
      ...changes,
    }),
  );
  return path;
}

test('playback through the board gives the scores and alarms of the offline model', async () => {
  const parameters = await trained();
  const offline = await run('neural.detect', parameters);
  const [alarmS] = offline.run.details.alarmsS;
  expect(offline.run.details.alarmsS).toEqual([expect.closeTo(12, 0)]);
  expect(readFileSync(offline.paths.scores, 'utf8')).toMatch(
    new RegExp(`\\n${alarmS},0\\.\\d+,0\\.\\d+,1\\r`),
  );
  const played = await run('neural.playback', parameters, await openBoard());
  expect(metricsOf(played)).toMatchObject({ mismatchedScores: 0, mismatchedWords: 0, alarms: 1 });
  expect(played.run.details.alarmsS).toEqual([alarmS]);
});

test('a board that computes other coefficients fails the comparison', async () => {
  const { session } = await openBoard();
  const program = session.program.bind(session);
  session.program = (values, ...rest) =>
    program(
      { ...values, ...Object.fromEntries(indices(8).map((slot) => [`ch2.lut${slot}`, 63])) },
      ...rest,
    );
  const played = await run('neural.playback', await trained(), { session });
  expect(metricsOf(played).mismatchedScores).toBeGreaterThan(30);
  expect(played.run.outcome).toBe('fail');
});

test('deploying programs the rows, names the electrodes, and warns of another sample rate', async () => {
  const { detector } = await trained();
  const { session, chip } = await openBoard();
  await chip.write(
    { 'ch2.mode': 1 - chip.map.fields.find(({ name }) => name === 'ch2.mode').enums.cht },
    'test',
  );
  const stored = await run('neural.deploy', { detector }, { session });
  expect(stored.run.details.electrodes).toEqual(['A', 'B', 'F', 'C']);
  expect(session.neural.configuration(await chip.read()).channels.slice(0, 4)).toMatchObject(
    parseDetector(readFileSync(detector, 'utf8')).channels.map(({ rows }) => ({
      rows,
      mode: 'cht',
    })),
  );
  expect(stored.run.warnings).toEqual([
    expect.stringMatching(/trained at 256 S\/s and the chip samples at 20 kS\/s/),
  ]);
});

test('live alarms become annotations, where the recorded signal meets the rule', async () => {
  const limitUv = 60;
  const stored = await run(
    'neural.record',
    { seconds: 1, detector: writeStump(64 * limitUv) },
    await openBoard(),
  );
  const { annotations, samples } = withRecording(stored.paths.recording, (recording) => ({
    annotations: recording.info.annotations,
    samples: recording.read([0], 0, 20_000)[0],
  }));
  // Row 0 is a window's sum, and the reconstruction keeps it.
  const isHigh = indices(312).map(
    (window) =>
      Math.abs(samples.subarray(64 * window, 64 * window + 64).reduce((a, b) => a + b)) >=
      64 * limitUv,
  );
  const wanted = [];
  for (let end = 10; end <= 312; end++) {
    const isDue = isHigh.slice(end - 10, end).filter(Boolean).length >= 5;
    if (isDue && end * 0.0032 >= (wanted.at(-1) ?? -1) + 0.2) wanted.push(end * 0.0032);
  }
  expect(wanted.length).toBeGreaterThan(1);
  expect(annotations).toEqual(
    wanted.map((timeS) => ({
      onsetS: expect.closeTo(timeS, 2),
      durationS: 0,
      text: 'Seizure alarm',
    })),
  );
  expect(metricsOf(stored).alarms).toBe(wanted.length);
});

test('a detector whose rows were overwritten raises nothing, and says so', async () => {
  const { session, chip } = await openBoard();
  await run('neural.deploy', { detector: writeStump(0) }, { session });
  await chip.write({ 'ch0.lut0': 33 }, 'test');
  const stored = await run('neural.record', { seconds: 0.1 }, { session });
  expect(stored.run.metrics.alarms).toBeUndefined();
  expect(stored.run.warnings).toEqual([
    expect.stringMatching(/no longer hold the rows of stump.json/),
  ]);
});

test('refuses a foreign, damaged or newer detector, another chip, and another montage', async () => {
  const { session } = await openBoard();
  const detector = writeStump(1);
  const text = readFileSync(detector, 'utf8');
  for (const [content, message] of [
    [text.slice(0, 300), /not a whole detector/],
    [text.replace('"left_children":[1', '"left_children":[0'), /trees is damaged/],
    [text.replace('\\"format\\":1', '\\"format\\":2'), /newer|format 2/],
  ]) {
    writeFileSync(detector, content);
    await expect(run('neural.deploy', { detector }, { session })).rejects.toThrow(message);
  }
  const other = await openBoard({ definition: loadChip('mcs16') });
  await expect(
    run('neural.record', { seconds: 0.1, detector: writeStump(1) }, other),
  ).rejects.toThrow(/use cht16/);
  const file = join(writeStudy({ 'a.edf': {} }), 'a.edf');
  await expect(run('neural.detect', { file, detector: writeStump(1) })).rejects.toThrow(
    /lacks "ch0"/,
  );
});
