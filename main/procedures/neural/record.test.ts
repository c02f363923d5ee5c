import { readFileSync, truncateSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { indices, sum } from '@shared/math/arrays';
import { metricsOf, openBoard, run } from '../../../test/support/bench';
import { scratchFolder } from '../../../test/support/scratch';
import { withRecording } from '../../files/recordings';

async function record(parameters, { values = {}, profile, ...board } = {}) {
  const { session } = await openBoard(board);
  await session.chip.write(values, 'test');
  return run('neural.record', { seconds: 0.5, ...parameters }, { session, profile });
}

function contents({ paths }) {
  return withRecording(paths.recording, (recording) => ({
    ...recording.info,
    traces: recording
      .read(indices(16), 0, recording.info.channels[0].samples)
      .map((trace) => [...trace]),
  }));
}

test('a low-pass recording holds the means of the raw one, in microvolts', async () => {
  const [compressed, raw] = await Promise.all([
    record({ mark: ['250ms=stimulus = 1'] }),
    record({}, { values: { 'ch3.mode': 0 } }),
  ]);
  expect(metricsOf(compressed)).toMatchObject({ samplesPerChannel: 10_000, lostWindows: 0 });
  const file = contents(compressed);
  expect(file).toMatchObject({
    simulated: true,
    annotations: [{ onsetS: 0.25, text: 'stimulus = 1' }],
  });

  // 0.53 V over 1024 codes, behind a gain of 40.1 dB.
  const microvoltsPerCode = 0.53e6 / 1024 / 10 ** (40.1 / 20);
  const codes = contents(raw).traces[3].map((value) => value / microvoltsPerCode);
  expect(codes.filter((code) => Math.abs(code - Math.round(code)) > 0.01)).toEqual([]);
  const meanAt = (at) => sum(codes.slice(at & ~7, (at & ~7) + 8)) / 8;
  expect(
    file.traces[3].filter((value, at) => Math.abs(value / microvoltsPerCode - meanAt(at)) > 0.001),
  ).toEqual([]);
});

test('damaged frames become gaps, and every other sample keeps its value and its time', async () => {
  const [clean, damaged] = await Promise.all([
    record({}),
    record({}, { faults: ['corrupt=1e-3'] }),
  ]);
  const { lostWindows, samplesPerChannel } = metricsOf(damaged);
  const [expected, got] = [clean, damaged].map((stored) => contents(stored).traces[15]);
  expect(samplesPerChannel).toBe(10_000);
  expect(lostWindows).toBeGreaterThan(10);
  expect(Math.ceil(got.filter(Number.isNaN).length / 64)).toBe(lostWindows);
  expect(got.filter((value, at) => !Number.isNaN(value) && value !== expected[at])).toEqual([]);
  expect(damaged.run.warnings).toEqual([expect.stringContaining('check the cable')]);
  expect(damaged.figures[0].gaps.length).toBeGreaterThan(5);
  expect(contents(await run('neural.decode', { file: damaged.paths.recording }))).toEqual(
    contents(damaged),
  );
});

test('a recording decodes again with the learned decoder, as if recorded with it', async () => {
  const allRaw = Object.fromEntries(indices(16).map((channel) => [`ch${channel}.mode`, 0]));
  const raw = await record({}, { values: allRaw });
  const learned = await run('neural.learn', { file: raw.paths.recording });
  expect(learned.run).toMatchObject({ source: 'simulated', warnings: [] });
  const { profile } = learned.paths;
  const [linear, live] = await Promise.all([
    record({}, { profile }),
    record({ decoder: 'learned' }, { profile }),
  ]);
  const again = await run('neural.decode', { file: linear.paths.recording, decoder: 'learned' });
  expect(contents(again).traces).toEqual(contents(live).traces);

  const relearned = await run('neural.learn', { file: linear.paths.recording });
  expect(relearned.run.warnings).toEqual([
    expect.stringContaining('16 channels of this file went through compression'),
  ]);

  const truth = contents(raw).traces.flat();
  const errorOf = (stored) =>
    sum(
      contents(stored)
        .traces.flat()
        .map((value, at) => (value - truth[at]) ** 2),
    );
  expect(errorOf(live)).toBeLessThan(0.8 * errorOf(linear));
  await expect(record({ decoder: 'learned' })).rejects.toThrow('No learned decoder is loaded');
});

test('the missing end of a stream file becomes a gap', async () => {
  const { paths } = await record({});
  truncateSync(paths.stream, statSync(paths.stream).size - 1000);
  const again = await run('neural.decode', { file: paths.recording });
  expect(metricsOf(again)).toMatchObject({ samplesPerChannel: 10_000, lostWindows: 4 });
});

test('an earlier recording of the same name is kept', async () => {
  const out = join(scratchFolder(), 'night.edf');
  await record({ seconds: 0.05, out });
  const earlier = readFileSync(out);
  const { run: second } = await record({ seconds: 0.1, out }, { seed: 2 });
  expect(second.warnings).toEqual([expect.stringContaining('night.old-1.edf')]);
  expect(readFileSync(out.replace('.edf', '.old-1.edf')).equals(earlier)).toBe(true);
  await expect(run('neural.decode', { file: out, out })).rejects.toThrow('is also the input');
});

test('a clipped channel is named', async () => {
  const tamper = (device) => {
    const nextWindow = device.nextWindow.bind(device);
    device.registers.values['ch2.clipped'] = 1;
    device.nextWindow = () => ((device.registers.values['ch5.clipped'] = 1), nextWindow());
  };
  expect((await record({ seconds: 0.05 }, { tamper })).run.warnings).toEqual([
    'The ADC clipped on channel 5; lower the gain there.',
  ]);
});
