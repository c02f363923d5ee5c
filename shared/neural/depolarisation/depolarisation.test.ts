// The signals here are straight lines and white noise, and share nothing with the product's generator.
import { expect, test } from 'vitest';
import { recordingOfArrays } from '../../../test/support/signals';
import { clamp, indices } from '../../math/arrays';
import { Random } from '../../math/random';
import { ROW_PRESETS } from '../presets';
import { WindowedSignal } from '../windowedSignal';
import { measureBands } from './bands';
import { surveyFindings } from './findings';
import { surveyRecording } from './survey';

const RATE_HZ = 512;
const RULE = { riseDb: 20, fallDb: 6, shortestS: 30 };
const { rows } = ROW_PRESETS[0];

/** 0 up to `fromS`, and 1 from `fromS + edgeS` until it falls likewise at `toS`. */
const plateau =
  (fromS, toS, edgeS = 4) =>
  (timeS) =>
    clamp((timeS - fromS) / edgeS, 0, 1) - clamp((timeS - toS) / edgeS, 0, 1);
const none = () => 0;

function channel({
  shift = none,
  fall = none,
  shiftUv = -5000,
  fallDb = 12,
  seed = 1,
  durationS = 400,
}) {
  const random = new Random(seed, 'channel');
  return new Float64Array(durationS * RATE_HZ).map((_, at) => {
    const timeS = at / RATE_HZ;
    const activityUv = 100 * 10 ** ((-fallDb * fall(timeS)) / 20);
    return clamp(shiftUv * shift(timeS) + activityUv * random.normal(), -8000, 8000);
  });
}

/** Its shift is half way at `onsetS`. */
const event = (onsetS, more = {}) =>
  channel({ shift: plateau(onsetS - 2, onsetS + 25), fall: plateau(onsetS, onsetS + 90), ...more });

function survey(channels, { info, rateHz = RATE_HZ, ...request } = {}) {
  const recording = recordingOfArrays(channels, rateHz, info);
  const plan = { ...RULE, rows, chipChannels: 16, sampleBits: 10, ...request };
  return { ...surveyRecording(recording, plan, () => {}), reads: recording.reads };
}
const verdictsOf = ({ setAside }) => [...new Set(setAside.map(({ verdict }) => verdict))];

test('the bands follow in closed form from a level, a slope and a square wave of sequency 3', () => {
  const walsh = (at) => (Math.floor(at / 16) % 2 ? -1 : 1);
  const samples = indices(1024).map(
    (at) => 40 + at + 5 * walsh(at) * (Math.floor(at / 64) % 2 ? -1 : 1),
  );
  const signal = new WindowedSignal(recordingOfArrays([samples], RATE_HZ), [0]);
  const scaled = [{ scaling: { mean: 0, codesPerUnit: 1 }, isReconstruction: false }];
  const [bands] = measureBands(signal, scaled, { rows, binS: 1, binCount: 2 }, () => {});
  expect([...bands.level]).toEqual([295.5, 807.5]);
  expect([...bands.jump]).toEqual([64, 64]);
  // One of seven rows alternates between ±5 × 64 over 8 windows; the slope adds nothing.
  expect(bands.activity[1]).toBeCloseTo((320 ** 2 * (8 / 7)) / 7 / 64, 3);
});

test('an event is found with its onset, shift, depth and length, reading in pieces', () => {
  const { waves, reads } = survey([event(200.3)]);
  expect(waves).toHaveLength(1);
  const [[{ onsetS, size, fall }]] = waves;
  expect(Math.abs(onsetS - 200.3)).toBeLessThan(0.1);
  expect(Math.abs(size + 5000)).toBeLessThan(25);
  expect(Math.abs(fall.depthDb - 12)).toBeLessThan(0.7);
  expect(Math.abs(fall.endS - fall.startS - 91)).toBeLessThan(3);
  expect(fall.isOpen).toBe(false);
  expect(Math.max(...reads)).toBeLessThanOrEqual(8192);
});

test('waves get their speed along a strip in either direction, and none from its middle', () => {
  const speedOf = (onsetsS) => {
    const found = survey(onsetsS.map((onsetS, seed) => event(onsetS, { seed })));
    const { metrics } = surveyFindings(found, RULE, 2);
    expect([metrics.waves.value, metrics.channelEvents.value]).toEqual([1, 3]);
    return metrics.speedMmPerMin.value;
  };
  expect(speedOf([150, 180, 210])).toBeCloseTo(4, 1);
  expect(speedOf([230, 190, 150])).toBeCloseTo(3, 1);
  expect(speedOf([180, 150, 181])).toBeNull();
});

test.each([
  ['a shift alone', { shift: plateau(200, 225) }, ['noFall']],
  ['a fall alone', { fall: plateau(200, 300) }, []],
  [
    'a shift with a fall of 10 s',
    { shift: plateau(200, 225), fall: plateau(200, 210) },
    ['noFall'],
  ],
  [
    'a shift with a fall of 3 dB',
    { shift: plateau(200, 225), fall: plateau(200, 300), fallDb: 3 },
    ['noFall'],
  ],
  [
    'a shift with more activity',
    { shift: plateau(200, 225), fall: plateau(200, 300), fallDb: -10 },
    ['noFall'],
  ],
  ['a step into silence', { shift: plateau(200.07, 300, 1e-3), fall: plateau(200, 300) }, ['step']],
  ['a minute at the rail', { shift: plateau(200, 260, 20), shiftUv: -20_000 }, ['noFall']],
  ['a steady drift with a fall', { shift: (timeS) => timeS / 400, fall: plateau(200, 300) }, []],
  ['an event at the very end', { shift: plateau(380, 500), fall: plateau(380, 500) }, ['hidden']],
])('%s is no depolarisation', (_, plan, verdicts) => {
  const found = survey([channel(plan)]);
  expect(found.waves).toEqual([]);
  expect(verdictsOf(found)).toEqual(verdicts);
});

test('the same event on three channels at once is set aside', () => {
  const found = survey(indices(3).map((seed) => event(200, { seed })));
  expect(found.waves).toEqual([]);
  expect(verdictsOf(found)).toEqual(['simultaneous']);
});

test('an event that clips, or has a gap in it, is still found', () => {
  expect(survey([event(200, { shiftUv: -12_000, fallDb: 9 })]).waves).toHaveLength(1);
  const gaps = [{ startS: 215, endS: 240 }];
  const broken = event(200).fill(NaN, 215 * RATE_HZ, 240 * RATE_HZ);
  expect(survey([broken], { info: { gaps } }).waves).toHaveLength(1);
});

test('a second event soon after the first is measured against the same baseline', () => {
  const twice = (shape) => (timeS) => shape(timeS) + shape(timeS - 130);
  const { waves } = survey([
    channel({ shift: twice(plateau(120, 145)), fall: twice(plateau(120, 220)) }),
  ]);
  expect(waves.map(([{ onsetS }]) => Math.round(onsetS))).toEqual([122, 252]);
});

test('a fall that outlasts the recording has a lower bound for its length', () => {
  const { figures } = surveyFindings(survey([event(340)]), RULE);
  expect(figures.find(({ title }) => title === 'Events').rows[0].at(-1)).toMatch(/^≥ 5\d$/);
});

test('a flat channel is named, and time that was not judged is not counted', () => {
  const found = survey([event(200), new Float64Array(400 * RATE_HZ)]);
  expect(found.waves).toHaveLength(1);
  expect(found.warnings).toEqual([expect.stringMatching(/^Flat.*"E2"/)]);
  expect(found.channels[1].judgedBins).toBe(0);
});

test('what cannot be judged is refused, not reported as free of events', () => {
  expect(() => survey([channel({ durationS: 100 })])).toThrow('holds 100 s of signal');
  expect(() => survey([new Float64Array(200 * RATE_HZ)])).toThrow('each is flat');
  expect(() => survey([event(200)], { rateHz: 100 })).toThrow('128 Hz or more');
  expect(() => survey([event(200)], { info: { durationS: 2e6 } })).toThrow('split it');
  const swamped = event(200);
  swamped[5] = 100_000;
  expect(() => survey([swamped])).toThrow('use more ADC bits');
  expect(survey([swamped], { sampleBits: 16 }).waves).toHaveLength(1);
});
