import { expect, test } from 'vitest';
import { indices, sum } from '../arrays';
import { areaUnderCurve } from '../auc';
import { Random } from '../random';
import { binFeature, MOST_BINS } from './bins';
import { boost } from './boost';
import { probability } from './trees';

function examplesOf(seed, count, featureCount) {
  const random = new Random(seed, 'examples');
  const rows = indices(count).map(() =>
    indices(featureCount).map(() => Math.floor(random.uniform(0, 40))),
  );
  const labels = rows.map(([a, b, c]) => Number(a * b + 10 * c + 150 * random.normal() > 600));
  return { rows, labels };
}

function fit({ rows, labels }, weights = [1, 1]) {
  const features = rows[0].map((_, feature) =>
    binFeature(Uint16Array.from(rows, (row) => row[feature])),
  );
  const { trees } = boost({ features, labels: Uint8Array.from(labels), weights }, 4, 3);
  return (row) => probability(trees, (feature) => row[feature]);
}

/** Tries every cut of every feature on the examples themselves. */
function bruteForce({ rows, labels }) {
  const margins = rows.map(() => 0);
  for (let round = 0; round < 4; round++) {
    const predicted = margins.map((margin) => 1 / (1 + Math.exp(-margin)));
    const gradient = (members) => sum(members.map((at) => predicted[at] - labels[at]));
    const cover = (members) => sum(members.map((at) => predicted[at] * (1 - predicted[at])));
    const merit = (members) => gradient(members) ** 2 / (cover(members) + 1);
    const grow = (members, depth) => {
      let best = { gain: 0 };
      for (const feature of depth > 0 ? indices(rows[0].length) : []) {
        for (const below of indices(40)) {
          const sides = [true, false].map((side) =>
            members.filter((at) => rows[at][feature] < below === side),
          );
          const gain = sum(sides.map(merit)) - merit(members);
          if (sides.every((side) => cover(side) >= 1) && gain > best.gain + 1e-6)
            best = { gain, sides };
        }
      }
      if (best.sides) return best.sides.forEach((side) => grow(side, depth - 1));
      const value = (-0.3 * gradient(members)) / (cover(members) + 1);
      for (const at of members) margins[at] += value;
    };
    grow(indices(rows.length), 3);
  }
  return margins.map((margin) => 1 / (1 + Math.exp(-margin)));
}

test.each([1, 2, 3])('histograms give the trees of an exhaustive search, seed %i', (seed) => {
  const examples = examplesOf(seed, 300, 2 + seed);
  expect(examples.rows.map(fit(examples))).toEqual(
    bruteForce(examples).map((value) => expect.closeTo(value, 6)),
  );
});

test('a weight stands for that many copies', () => {
  const { rows, labels } = examplesOf(4, 200, 3);
  const copied = indices(200).flatMap((at) => (labels[at] ? [at] : [at, at, at]));
  const whole = fit({ rows: copied.map((at) => rows[at]), labels: copied.map((at) => labels[at]) });
  expect(rows.map(fit({ rows, labels }, [3, 1]))).toEqual(
    rows.map((row) => expect.closeTo(whole(row), 6)),
  );
});

test.each([3, 255, 256, 257, 30_000])('bins agree with their cuts for values below %i', (limit) => {
  const random = new Random(limit, 'bins');
  const values = Uint16Array.from({ length: 5000 }, () => limit * random.uniform(0, 1) ** 3);
  const { bins, cuts } = binFeature(values);
  expect(cuts.length + 1).toBeLessThanOrEqual(MOST_BINS);
  expect(cuts.length + 1).toBeGreaterThanOrEqual(Math.min(250, new Set(values).size));
  expect([...bins]).toEqual([...values].map((value) => cuts.filter((cut) => value >= cut).length));
});

test('the AUC is the share of pairs in order, with ties as half', () => {
  const random = new Random(1, 'auc');
  const [positives, negatives] = [1, 0].map((shift) =>
    Float32Array.from({ length: 90 + shift }, () => Math.round(2 * random.normal()) + shift),
  );
  const wins = sum(
    [...positives].flatMap((high) => [...negatives].map((low) => (Math.sign(high - low) + 1) / 2)),
  );
  expect(areaUnderCurve(positives, negatives)).toBeCloseTo(wins / (91 * 90), 12);
});
