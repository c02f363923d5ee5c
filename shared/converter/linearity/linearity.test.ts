import { expect, test } from 'vitest';
import { indices, sum } from '../../math/arrays';
import { Random } from '../../math/random';
import { analyseLinearity, largestMagnitude, uncertaintiesOf } from './analyse';
import { linearityFindings } from './findings';
import { CodeHistogram } from './histogram';

const INJECTED = { 40: 0.5, 41: -0.5, 64: -1, 100: 1 };
/** Of codes 1 to 126, and their edges from 1 to 127. */
const DNL = indices(126).map((at) => INJECTED[at + 1] ?? 0);
const INL = indices(127).map((edge) => sum(DNL.slice(0, edge)));
const SHAPES = { ramp: (turn) => 2 * turn - 1, sine: (turn) => Math.sin(2 * Math.PI * turn) };

function histogramOf(shape, length, turnAt, { amplitude = 67 } = {}) {
  const codes = new Float64Array(length).map((_, at) => {
    const input = 64.4 + amplitude * SHAPES[shape](turnAt(at));
    let code = Math.max(0, Math.min(127, Math.floor(input) + 2));
    while (code > 0 && input < code + INL[code - 1]) code--;
    return code;
  });
  return new CodeHistogram(7).add(codes);
}
const evenly = (shape, length, options) =>
  histogramOf(shape, length, (at) => ((at * 1021) % length) / length, options);
const worst = (found, truth) => largestMagnitude(found.map((value, at) => value - truth[at]));

test.each(['ramp', 'sine'])(
  'an even %s gives the injected errors, and is recognised',
  (stimulus) => {
    const histogram = evenly(stimulus, 2 ** 16);
    const result = analyseLinearity(histogram);
    expect(result).toMatchObject({ stimulus, isEven: true });
    expect(worst(result.dnlLsb, DNL)).toBeLessThan(0.01);
    expect(worst(result.inlLsb, INL)).toBeLessThan(uncertaintiesOf(result).inlLsb);
    expect(uncertaintiesOf(result).inlLsb).toBeLessThan(0.03);
    expect(linearityFindings(histogram, {}).details.missing).toEqual([64]);
  },
);

test.each(['ramp', 'sine'])(
  'the uncertainty of a %s sampled at random is neither too small nor too large',
  (stimulus) => {
    const random = new Random(1, stimulus);
    const trials = indices(100).map(() =>
      analyseLinearity(
        histogramOf(stimulus, 2e4, () => random.uniform()),
        { stimulus },
      ),
    );
    for (const [name, sigmas, truth] of [
      ['dnlLsb', 'dnlSigmaLsb', DNL],
      ['inlLsb', 'inlSigmaLsb', INL],
    ]) {
      const covered = trials.filter(
        (trial) => worst(trial[name], truth) <= uncertaintiesOf(trial)[name],
      );
      expect(covered.length).toBeGreaterThanOrEqual(92);
      const scores = trials.flatMap((trial) =>
        indices(120).map(
          (at) => ((trial[name][at + 3] - truth[at + 3]) / trial[sigmas][at + 3]) ** 2,
        ),
      );
      expect(Math.abs(Math.sqrt(sum(scores) / scores.length) - 1)).toBeLessThan(0.1);
    }
  },
);

test.each([
  [/too few samples a code/, evenly('ramp', 512), { stimulus: 'ramp' }],
  [/does not cover the range/, evenly('sine', 2 ** 14, { amplitude: 50 }), { stimulus: 'sine' }],
  [/that of a sine, not a ramp/, evenly('sine', 2 ** 14), { stimulus: 'ramp' }],
  [/that of a ramp, not a sine/, evenly('ramp', 2 ** 14), { stimulus: 'sine' }],
  [/reaches only codes/, evenly('ramp', 512, { amplitude: 0 }), {}],
  [/repeats every 100 samples/, histogramOf('sine', 2 ** 15, (at) => at / 100), {}],
  [/has to pass beyond/, evenly('ramp', 2 ** 14), { codes: [1, 500] }],
])('%s gives no number', (reason, histogram, options) => {
  const { metrics, warnings } = linearityFindings(histogram, options);
  for (const name of ['maxDnlLsb', 'maxInlLsb', 'missingCodes'])
    expect(metrics[name]).toMatchObject({ value: null, reason: expect.stringMatching(reason) });
  expect(warnings[0]).toMatch(reason);
});

test('a small sine measures the codes that are named', () => {
  const { dnlLsb } = analyseLinearity(evenly('sine', 2 ** 16, { amplitude: 50 }), {
    codes: [20, 110],
  });
  expect(worst(dnlLsb, DNL.slice(19))).toBeLessThan(0.01);
});

test.each([3.3, 10.5, 40.8])(
  '%f cycles of a sine are named, and their bias is within the uncertainty',
  (cycles) => {
    const histogram = histogramOf('sine', 2 ** 17, (at) => (at * cycles) / 2 ** 17);
    const result = analyseLinearity(histogram);
    expect(worst(result.inlLsb, INL)).toBeLessThan(uncertaintiesOf(result).inlLsb);
    expect(worst(result.inlLsb, INL)).toBeGreaterThan(uncertaintiesOf(result).inlLsb / 4);
    expect(linearityFindings(histogram, {}).warnings[0]).toContain(`${cycles.toFixed(2)} cycles`);
  },
);
