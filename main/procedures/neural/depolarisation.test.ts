import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { metricsOf, openBoard, run } from '../../../test/support/bench';
import { dataFile } from '../../../test/support/data';
import { scratchFolder } from '../../../test/support/scratch';
import { loadChip } from '../../chips/catalogue';
import { writeCortex } from '../../jobs/depolarisation';
import { FileInput } from '../../virtual/neural/fileInput';

test('the example gives its two waves and none of its artefacts, marked simulated', async () => {
  const example = await run('neural.example-cortex', {});
  const stored = await run('neural.depolarisation', { file: example.paths.recording, pitch: 1 });
  expect([example.run.source, stored.run.source]).toEqual(['simulated', 'simulated']);
  expect(stored.run.warnings).toEqual([expect.stringContaining('generated events only')]);
  expect(metricsOf(stored)).toMatchObject({ waves: 2, speedMmPerMin: expect.closeTo(3, 1) });
  expect(
    stored.run.details.waves.flatMap(({ events }) => events.map((at) => [at.channel, at.onsetS])),
  ).toEqual(
    example.run.details.episodes
      .filter(({ kind }) => kind === 'depolarisation')
      .map(({ lane, onsetS }) => [`E${lane + 1}`, expect.closeTo(onsetS, 0)]),
  );
}, 30_000);

test("a board's own coefficients give the event that its input file gives", async () => {
  const path = join(scratchFolder(), 'cortex.edf');
  const episodes = [
    { kind: 'depolarisation', lane: 0, onsetS: 100, shiftUv: -5000, fallDb: 14, durationS: 45 },
  ];
  await writeCortex(
    { path, channelCount: 1, rateHz: 500, durationS: 180, episodes, seed: 1 },
    () => {},
  );
  // A chip of 500 S/s, whose clock runs fast.
  const cht16 = loadChip('cht16');
  const constants = { ...cht16.map.constants, sampleRateHz: 500, channels: 2 };
  const { session } = await openBoard({
    definition: { ...cht16, map: { ...cht16.map, constants } },
    tamper: (device) =>
      Object.assign(device, {
        windowRateHz: 1500,
        file: new FileInput(path, { windowSamples: 64, sampleBits: 10 }, 1),
      }),
  });
  const fromBoard = await run('neural.depolarisation', { seconds: 180 }, { session });
  const fromFile = await run('neural.depolarisation', { file: path });
  const [found, expected] = [fromBoard, fromFile].map(({ run }) => run.details.waves[0].events[0]);
  expect(found.onsetS).toBeCloseTo(expected.onsetS, 2);
  expect(found.fall.depthDb).toBeCloseTo(expected.fall.depthDb, 1);
  expect(found.onsetS).toBeCloseTo(100, 0);
});

test('intracranial EEG with seizures in it gives no event', async ({ skip }) => {
  const file = dataFile('neural/seizure/bonn/seq01.edf', skip);
  const { waves, judgedS } = metricsOf(await run('neural.depolarisation', { file }));
  expect(waves).toBe(0);
  expect(judgedS).toBeGreaterThan(300);
});

test('rows without the slow potential are refused, and the example replaces no file', async () => {
  await expect(run('neural.depolarisation', { rows: 'band-pass-1' })).rejects.toThrow('row 0');
  const out = join(scratchFolder(), 'mine.edf');
  writeFileSync(out, 'mine');
  await expect(run('neural.example-cortex', { out })).rejects.toThrow('is there already');
});
