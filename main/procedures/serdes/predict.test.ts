import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gaussianTail, qOfTail } from '@shared/math/gaussian';
import { pulsesFromSamples } from '@shared/serdes/prediction/pulseTable';
import { bestEye } from '@shared/serdes/statisticalEye';
import { metricsOf, run } from '../../../test/support/bench';
import { RX8 } from '../../../test/support/receiver';
import { scratchFolder } from '../../../test/support/scratch';

const predict = (parameters) => run('serdes.predict', parameters, { definition: RX8 });

function csvOf(columns, intervalS, print = (timeS) => timeS.toExponential(6)) {
  const path = join(scratchFolder(), 'pulse.csv');
  const rows = columns[0].map((_, at) => [
    print(at * intervalS),
    ...columns.map((column) => column[at]),
  ]);
  writeFileSync(path, [['time', ...columns.map((_, index) => `v${index}`)], ...rows].join('\n'));
  return path;
}

/** Every pattern of the other symbols, at every sample near the peak. */
function enumeratedMarginV([victim, ...aggressors], samplesPerUi, conditions) {
  const { ber, noiseV, sensitivityV, dfeTaps, dfxcTaps } = conditions;
  const peak = victim.indexOf(Math.max(...victim));
  const margins = [];
  for (let main = peak - samplesPerUi; main <= peak + samplesPerUi; main++) {
    let sums = [0];
    [victim, ...aggressors].forEach((pulse, lane) =>
      pulse.forEach((value, at) => {
        const delay = (at - main) / samplesPerUi;
        const isRemoved =
          lane === 0 ? delay >= -1 && delay <= dfeTaps : delay >= 1 && delay <= dfxcTaps;
        if (Number.isInteger(delay) && !isRemoved)
          sums = sums.flatMap((sum) => [sum + value, sum - value]);
      }),
    );
    const chanceAbove = (level) =>
      sums.reduce(
        (total, sum) =>
          total + (noiseV ? gaussianTail((level - sum) / noiseV) : Number(sum > level)),
        0,
      ) / sums.length;
    let [low, high] = [0, 3];
    while (high - low > 1e-6) {
      if (chanceAbove((low + high) / 2) > ber) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    margins.push(
      (victim[main] ?? 0) - Math.abs(victim[main - samplesPerUi] ?? 0) - high - sensitivityV,
    );
  }
  return Math.max(...margins);
}

test('the margin is within 0.5 mV of exhaustive enumeration', () => {
  const millivolts = (most, length) =>
    fc.array(
      fc.integer({ min: -100 * most, max: 100 * most }).map((v) => v / 1e5),
      { minLength: length, maxLength: length },
    );
  const cases = fc.integer({ min: 1, max: 3 }).chain((samplesPerUi) =>
    fc.record({
      samplesPerUi: fc.constant(samplesPerUi),
      victim: millivolts(60, 5 * samplesPerUi),
      aggressors: fc.array(millivolts(25, 5 * samplesPerUi), { maxLength: 1 }),
      ber: fc.constantFrom(1e-15, 1e-12, 1e-6, 1e-3),
      noiseV: fc.constantFrom(0, 0.0005, 0.004, 0.02),
      dfeTaps: fc.integer({ min: 0, max: 3 }),
      dfxcTaps: fc.integer({ min: 0, max: 3 }),
    }),
  );
  const property = fc.property(cases, ({ samplesPerUi, victim, aggressors, ...rest }) => {
    const columns = [victim.with(2 * samplesPerUi, 0.3), ...aggressors];
    const conditions = { ...rest, jitterUi: 0, sensitivityV: 0.005 };
    const { marginV } = bestEye(pulsesFromSamples(columns, 1e-9 / samplesPerUi, 1e9), conditions);
    expect(Math.abs(marginV - enumeratedMarginV(columns, samplesPerUi, conditions))).toBeLessThan(
      0.0005,
    );
  });
  fc.assert(property, { numRuns: 150, seed: 3 });
});

test("a file of cursors gives Table 6.2's equation, and no width", async () => {
  const columns = [
    [0.012, 0.15, 0.07, 0.03, -0.008],
    [0.01, -0.02, 0.03, 0.004, 0],
  ];
  const stored = await predict({
    pulse: csvOf(columns, 1 / 7e9),
    noise: 0,
    dfeTaps: 2,
    dfxcTaps: 1,
  });
  expect(metricsOf(stored).eyeMarginMv).toBeCloseTo(138 - (8 + 10 + 20 + 4) - 5, 1);
  expect(stored.run.metrics.eyeWidthUi.value).toBeNull();
  expect(stored.run).toMatchObject({
    source: 'simulated',
    warnings: [expect.stringMatching(/jitter is left out/)],
  });
});

test.each([
  [1, 100, (timeS) => timeS.toExponential(2)],
  [2, 30, (timeS) => timeS.toExponential(2)],
  [4, 7, (timeS) => timeS.toFixed(12)],
  [8, 80, (timeS) => timeS.toExponential(3)],
  [8, 7, (timeS) => timeS.toExponential(2)],
])(
  'times with few digits change nothing, at %i samples a UI',
  async (samplesPerUi, spanUi, print) => {
    const pulse = Array.from(
      { length: samplesPerUi * spanUi },
      (_, at) => 0.2 * 0.3 ** Math.abs(at / samplesPerUi - 2),
    );
    const [exact, rounded] = await Promise.all(
      [undefined, print].map((each) =>
        predict({ pulse: csvOf([pulse], 1 / 7e9 / samplesPerUi, each), jitter: 0 }),
      ),
    );
    expect(metricsOf(rounded)).toEqual(metricsOf(exact));
    expect(rounded.run.warnings).toEqual([]);
  },
);

test('the width of a trapezoid follows the closed form of jitter and noise on its slope', async () => {
  // Its edges take half a UI, so at a transition the signal changes by 0.8 V in a UI.
  const pulse = Array.from(
    { length: 128 },
    (_, at) => 0.2 * Math.max(0, Math.min(1, (at - 32) / 16, (80 - at) / 16)),
  );
  const given = {
    pulse: csvOf([pulse], 1e-10 / 32),
    rate: '10G',
    dfeTaps: 0,
    sensitivity: 0,
    noise: '8mV',
    jitter: '2ps',
  };
  const sigmaUi = Math.hypot(0.02, 0.008 / 0.8);
  // The precursor always counts against the signal, a postcursor half the time.
  const widthUi = 1 - sigmaUi * (qOfTail(1e-12) + qOfTail(2e-12));
  expect(metricsOf(await predict(given)).eyeWidthUi).toBeCloseTo(widthUi, 2.5);
});

test('Ch2 shows what the thesis found', async () => {
  const {
    run: { details, metrics },
    figures,
  } = await predict({ board: 'ch2' });
  const [none, ctxc, dfxc, both] = details.cases.map(({ eyeMarginMv }) => eyeMarginMv);
  expect([none < ctxc, ctxc < 0, 0 < dfxc, dfxc < both]).toEqual([true, true, true, true]);
  expect(metrics.eyeMarginMv).toMatchObject({ value: both, qualifier: 'predicted' });

  const titled = (words) => figures.find(({ title }) => title.includes(words));
  const margins = titled('peaking').series[0].y;
  expect(margins.indexOf(Math.max(...margins))).toBeGreaterThanOrEqual(13);
  const [noTaps, , , four, eight] = titled('skew').series.map(({ y }) => y);
  expect((four[4] - noTaps[4]) / (eight[4] - noTaps[4])).toBeGreaterThan(0.9);
  const spread = (y) => Math.max(...y) - Math.min(...y);
  expect(spread(eight)).toBeLessThan(spread(noTaps));
});

test('refuses what is no pulse, and says why', async () => {
  await expect(predict({})).rejects.toThrow(/starts from one thing/);
  await expect(predict({ pulse: csvOf([[0, 0.2, 0]], 1e-6) })).rejects.toThrow(/check the rate/);
  await expect(predict({ pulse: csvOf([[0, -0.2, 0]], 1 / 7e9) })).rejects.toThrow(
    /no positive peak/,
  );
  const inverting = join(scratchFolder(), 'inverting.s2p');
  const rows = Array.from(
    { length: 201 },
    (_, at) => `${at / 10} 0 0 0.9 ${180 - 9 * at} 0.9 ${180 - 9 * at} 0 0`,
  );
  writeFileSync(inverting, ['# GHz S MA R 50', ...rows].join('\n'));
  await expect(predict({ file: inverting })).rejects.toThrow(/inverts the signal/);
  await expect(predict({ board: 'ch1', jitter: '5ns' })).rejects.toThrow(/closes any eye/);
});
