import { expect, test } from 'vitest';
import { recordingOf, recordingOfArrays } from '../../../test/support/signals';
import { indices } from '../../math/arrays';
import { Random } from '../../math/random';
import { criticalT } from '../../math/student';
import { ROW_PRESETS } from '../presets';
import { averageEpochs } from './average';
import { evokedFindings } from './findings';

const LOW_PASS = { rows: indices(16).map(() => ROW_PRESETS[0].rows), decoder: 'linear' };
const marksAt = (timesS, text = 'trigger') =>
  timesS.map((onsetS) => ({ onsetS, durationS: 0, text }));
const average = (recording, request = {}) =>
  averageEpochs(
    recording,
    {
      chipChannels: 16,
      marks: [],
      beforeS: 0.1,
      afterS: 0.4,
      subtractsBaseline: true,
      compression: LOW_PASS,
      ...request,
    },
    () => {},
  );
const noise = (length, seed) => {
  const random = new Random(seed, 'noise');
  return indices(length).map(() => 10 * random.normal());
};
const noisy = (info) => recordingOfArrays([noise(10_000, 1)], 1000, info);

test.each([
  [0.05, 1, 12.7062],
  [0.05, 2, 4.3027],
  [0.01, 5, 4.0321],
  [1e-6, 19, 7.0691],
  [1e-7, 200, 5.5287],
])("Student's t at %d with %d degrees is SciPy's", (probability, degrees, expected) => {
  expect(criticalT(probability, degrees)).toBeCloseTo(expected, 3);
});

test('responses of 1, 2 and 3 times a shape give twice the shape, and a standard error of 1/√3 of it', () => {
  const shape = (at) => (at > 0 ? -100 * Math.exp(-(((at - 36) / 20) ** 2)) : 0);
  const starts = [640, 1920, 3200];
  const samples = indices(4000).map((at) =>
    starts.reduce((total, start, index) => total + (index + 1) * shape(at - start), 500),
  );
  const annotations = marksAt(starts.map((start) => start / 1000));
  const averages = average(recordingOfArrays([samples], 1000, { annotations }));
  const [{ raw, reconstructed }] = averages.channels;
  for (let at = -100; at <= 400; at++) {
    expect(raw.mean[at + 100]).toBeCloseTo(2 * shape(at), 9);
    expect(raw.standardError[at + 100]).toBeCloseTo(-shape(at) / Math.sqrt(3), 9);
    // The 8 slowest rows keep the mean of every 8 samples. A code is 0.6 µV.
    const block = indices(8).map((step) => (2 * shape(8 * Math.floor(at / 8) + step)) / 8);
    expect(Math.abs(reconstructed.mean[at + 100] - block.reduce((a, b) => a + b))).toBeLessThan(
      0.6,
    );
  }
  const [channel] = evokedFindings(averages, 0).details.channels;
  expect([channel.raw.latencyS, channel.reconstructed.latencyS]).toEqual([0.036, 0.0355]);
});

test('noise alone gives no latency, and a response on one channel is found past an artefact', () => {
  const annotations = marksAt(indices(40).map((index) => 0.3 + 0.6 * index));
  const channels = indices(16).map((seed) => noise(25_000, seed));
  const findings = (peakFromS) =>
    evokedFindings(average(recordingOfArrays(channels, 1000, { annotations })), peakFromS).metrics;
  expect(findings(0)).toMatchObject({
    respondingChannels: { value: 0 },
    peakLatencyS: { value: null },
    peakAmplitude: { value: null },
  });
  for (const index of indices(40)) {
    channels[5][301 + 600 * index] += 500;
    channels[5][350 + 600 * index] -= 30;
  }
  expect(findings(0).peakLatencyS.value).toBe(0.001);
  expect(findings(0.005)).toMatchObject({
    respondingChannels: { value: 1 },
    peakLatencyS: { value: 0.05 },
    peakAmplitude: { label: 'Largest peak, on E6', value: expect.closeTo(-30, -1) },
  });
});

test('each mark that is left out is counted by its cause, and the rest are untouched', () => {
  const samples = noise(10_000, 1).fill(NaN, 3000, 3100);
  samples[7050] = 900;
  const annotations = [
    ...marksAt([-1, 0.099, 0.1, 2.599, 2.6, 3.199, 3.2, 3.2001, 5, 7, 9.599, 9.6, 20]),
    { onsetS: 5.3, durationS: 0.01, text: 'BAD_blink' },
  ];
  const gaps = [{ startS: 3, endS: 3.1 }];
  const averages = average(recordingOfArrays([samples], 1000, { annotations, gaps }), {
    rejectAbove: 500,
    subtractsBaseline: false,
  });
  expect(averages.leftOut).toEqual({ edge: 4, gap: 2, bad: 1, repeated: 1, rejected: 1 });
  const [{ raw, reconstructed }] = averages.channels;
  const kept = [100, 2599, 3200, 9599].map((at) => samples[at + 400]);
  expect(raw.mean[500]).toBeCloseTo(kept.reduce((a, b) => a + b) / 4, 9);
  expect(reconstructed.mean.every(Number.isFinite)).toBe(true);
  expect(averages.warnings).toEqual([
    expect.stringContaining('Left out 9 of 13 marks: 4 too near'),
  ]);
});

test('overlapping epochs are averaged, and told', () => {
  const { epochCount, warnings } = average(noisy({ annotations: marksAt([1, 1.3, 1.6, 5]) }));
  expect(epochCount).toBe(4);
  expect(warnings).toEqual([expect.stringContaining('overlaps 2 epochs')]);
});

test('a decoder from another rate is told', () => {
  const learned = { trainedOn: 'other.edf', sampleRateHz: 20_000, autocovariance: [] };
  const compression = { ...LOW_PASS, decoder: 'learned', learned };
  const { warnings } = average(noisy({ annotations: marksAt([1]) }), { compression });
  expect(warnings).toEqual([expect.stringContaining('learned at 20 kS/s')]);
});

test('a flat channel and a single epoch give no figure', () => {
  const channels = [noise(2000, 1), indices(2000).fill(7)];
  const averages = average(recordingOfArrays(channels, 1000, { annotations: marksAt([1]) }));
  const { metrics, details } = evokedFindings(averages, 0);
  expect(averages.warnings).toEqual([expect.stringMatching(/^Flat.*"E2"/)]);
  expect(metrics.peakLatencyS).toMatchObject({ value: null, reason: 'too few epochs' });
  expect(metrics.respondingChannels.value).toBeNull();
  expect(details.channels[0].raw.standardError).toBeNull();
  expect(details.channels[1]).toMatchObject({ raw: null, reconstructed: null, snrDb: null });
});

test('marks are chosen by their text, whatever its case and padding', () => {
  const annotations = [...marksAt([1, 2], 'Stimulus/S  1'), ...marksAt([3], 'tone')];
  const countOf = (marks, more = []) =>
    average(noisy({ annotations: [...annotations, ...more] }), { marks }).epochCount;
  expect(countOf(['stimulus/s 1'])).toBe(2);
  expect(countOf(['Stimulus/S  1', 'tone', 'TONE'])).toBe(3);
  expect(countOf([], marksAt([4]))).toBe(1);
  expect(() => countOf([])).toThrow('out of "Stimulus/S  1" (2), "tone" (1)');
  expect(average(noisy({ annotations: marksAt([3], 'tone') })).markTexts).toEqual(['tone']);
});

test.each([
  [[], {}, 'has no marks'],
  [[0.01, 9.9], {}, 'no mark is left to average (2 too near the start or end)'],
  [[5], { rejectAbove: 1 }, 'raise that level'],
  [[5], { afterS: 10 }, 'it lasts 10 s'],
  [[5], { beforeS: 1e-4 }, 'samples are 1 ms apart'],
])('marks at %j with %j are refused', (timesS, request, message) => {
  expect(() => average(noisy({ annotations: marksAt(timesS) }), request)).toThrow(message);
});

test('a long recording is read in pieces, and an epoch past the limit not at all', () => {
  const recording = recordingOf({
    rateHz: 1000,
    durationS: 3600,
    annotations: marksAt(indices(300).map((index) => 1 + 11 * index)),
    read: (_, first, count) => new Float64Array(count).map((_, at) => (first + at) % 1000),
  });
  expect(() => average(recording, { afterS: 300 })).toThrow('can last 262.1 s');
  expect(recording.reads).toEqual([]);
  expect(average(recording).channels[0].raw.mean[500]).toBeCloseTo(400 - 949.5, 9);
  expect(Math.max(...recording.reads)).toBeLessThanOrEqual(8192);
});
