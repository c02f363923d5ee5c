import { expect, test } from 'vitest';
import { indices } from '../../math/arrays';
import { alarmsOf, judgeAlarms, rateInterval, ScoreSmoother, ThresholdTally } from './alarms';

const TIMING = { smoothingS: 4, refractoryS: 10 };

/** Windows of a second. */
function trackOf(scoreAt, breakAt = -1) {
  const smoother = new ScoreSmoother(4, 1);
  const scores = Float32Array.from(indices(100), scoreAt);
  return {
    scores,
    smoothed: scores.map((score, at) => smoother.add(score, at === breakAt)),
    endsS: Float64Array.from(indices(100), (at) => at + 1),
  };
}

test('an alarm comes when the mean reaches the threshold, and again after the refractory time', () => {
  const track = trackOf((at) => Number((at >= 20 && at < 35) || at === 60));
  expect(alarmsOf(track, { ...TIMING, threshold: 0.5 })).toEqual([22, 32]);
  expect(alarmsOf(track, { ...TIMING, threshold: 0.25 })).toEqual([21, 31, 61]);
});

test('there is no mean until a whole smoothing time has passed since a break', () => {
  const { smoothed } = trackOf(() => 1, 50);
  expect(indices(100).filter((at) => Number.isNaN(smoothed[at]))).toEqual([0, 1, 2, 50, 51, 52]);
});

test('alarms before a seizure are false, and those in it count once', () => {
  const seizures = [
    { startS: 20, endS: 35 },
    { startS: 70, endS: 80 },
  ];
  expect(judgeAlarms([20, 23, 33, 39, 40], seizures, TIMING)).toEqual({
    latenciesS: [3, null],
    falseAlarmsS: [20, 40],
  });
});

test('the fitted threshold lies midway between the background and the seizure', () => {
  const tally = new ThresholdTally();
  tally.add(
    trackOf((at) => (at >= 20 && at < 35 ? 0.805 : 0.205)),
    [{ startS: 20, endS: 35 }],
    TIMING,
  );
  expect(tally.bestThreshold()).toBeCloseTo(0.505, 1);
});

test.each([
  [0, 0, 3.689],
  [1, 0.0253, 5.572],
  [10, 4.795, 18.39],
])("the interval of %i events is that of Garwood's table", (count, low, high) => {
  expect(rateInterval(count, 2)).toEqual([expect.closeTo(low / 2, 3), expect.closeTo(high / 2, 3)]);
});
