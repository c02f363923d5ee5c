import { describe, expect, test } from 'vitest';
import { sum } from '@shared/math/arrays';
import { metricsOf, openBoard, run } from '../../../../test/support/bench';

const dB = (ratio) => 20 * Math.log10(ratio);
const within = (value, share) =>
  expect.toSatisfy((found) => Math.abs(found / value - 1) < share, `within ${share} of ${value}`);
const mean = (values) => sum(values) / values.length;

async function measure(name, parameters, { seed = 3, values = {} } = {}) {
  const board = await openBoard({ seed });
  await board.chip.write(values, 'test');
  const stored = await run(`amplifier.${name}`, parameters, board);
  expect(stored.run.error).toBeUndefined();
  return { ...stored, truths: board.device.frontEnd.amplifiers.map(({ truth }) => truth) };
}

describe(
  "through registers, the stream and SCPI, the die's hidden truth comes back",
  { timeout: 90_000 },
  () => {
    test('gain and both corners of each channel', async () => {
      const {
        run: { details },
        truths,
      } = await measure(
        'response',
        { from: 0.04, perDecade: 3 },
        { values: { 'ch1.gain': 0, 'ch2.bias': 0, 'ch3.bias': 19 } },
      );
      details.channels.forEach(({ gainDb, lowCornerHz, highCornerHz }, channel) => {
        const truth = truths[channel];
        const biasA = { 2: 30e-9, 3: 600e-9 }[channel] ?? 480e-9;
        expect(
          Math.abs(gainDb.value - (channel === 1 ? 30.8 : 40.1) - dB(truth.gainError)),
        ).toBeLessThan(0.06);
        expect(lowCornerHz).toEqual({ value: within(truth.highPassHz, 0.03) });
        expect(highCornerHz).toEqual({ value: within(truth.bandwidthHzPerA * biasA, 0.02) });
      });
    });

    test('a corner outside the sweep is a bound', async () => {
      const {
        run: { metrics },
      } = await measure('response', { from: 100, to: 1000, chipChannels: '4' });
      expect(metrics).toMatchObject({
        lowCornerHz: { value: 100, qualifier: 'atMost' },
        highCornerHz: { value: 1000, qualifier: 'atLeast' },
        gainSpreadDb: { value: null },
      });
    });

    test('CMRR and PSRR, or a bound where the leak is lost in noise', async () => {
      const {
        run: { details },
        truths,
      } = await measure('rejection', { from: 500, to: 1000 });
      truths.forEach(({ commonLeak, supplyLeak }, channel) => {
        expect(details.cmrrDb[channel].value).toBeCloseTo(-dB(commonLeak), 0);
        expect(details.psrrDb[channel].value).toBeCloseTo(-dB(supplyLeak), 0);
      });
      const faint = await measure(
        'rejection',
        { from: 500, to: 1000, commonLevel: 0.002, chipChannels: '0', at: 29e3 },
        { values: { 'ch0.bias': 0 } },
      );
      expect(faint.run.metrics.cmrrDb.qualifier).toBe('atLeast');
      expect(faint.run.metrics.cmrrDb.value).toBeLessThan(-dB(truths[0].commonLeak));
    });

    test('crosstalk between neighbours', async () => {
      const {
        run: { details },
        truths,
      } = await measure('crosstalk', {});
      const errorsDb = truths
        .slice(1)
        .map(
          ({ crosstalk }, driven) =>
            details.rows[driven].levelsDb[driven + 1].value - dB(crosstalk),
        );
      expect(Math.abs(mean(errorsDb))).toBeLessThan(0.3);
      expect(Math.max(...errorsDb.map(Math.abs))).toBeLessThan(0.7);
      expect(details.rows[0].levelsDb[15].bound).toBe('atMost');
    });

    test("noise, less the ADC's", async () => {
      const stored = await measure('noise', { seconds: 3.3, from: 4, supply: 1 });
      const lowBand = stored.truths.map(({ thermalV2APerHz, flickerV2 }) =>
        Math.sqrt(flickerV2 * Math.log(500 / 4) + 1.2 * (thermalV2APerHz / 480e-9) * 496),
      );
      // All of the thermal noise folds into the band: its density times π/2 the corner.
      const whole = stored.truths.map(({ thermalV2APerHz, bandwidthHzPerA, flickerV2 }) =>
        Math.sqrt(
          (thermalV2APerHz * bandwidthHzPerA * Math.PI) / 2 +
            flickerV2 * Math.log((bandwidthHzPerA * 480e-9) / 4),
        ),
      );
      expect(metricsOf(stored)).toMatchObject({
        lowBandNoiseV: within(mean(lowBand), 0.05),
        noiseV: within(mean(whole), 0.05),
      });
      expect(stored.run.details.channels.map(({ noiseV }) => noiseV.value)).toEqual(
        whole.map((volts) => within(volts, 0.12)),
      );
      expect(metricsOf(stored).channelNoiseV).toBeGreaterThan(1.15 * mean(whole));
      expect(metricsOf(stored).nef).toEqual(
        within(mean(whole) * Math.sqrt(960e-9 / (Math.PI * 0.02585 * 1.657e-20 * 8000)), 0.06),
      );
    });
  },
);

test('clipping and a generator that is not cabled are named, and never become a gain', async () => {
  await expect(run('amplifier.response', { level: '20m' }, await openBoard())).rejects.toThrow(
    /Channel \d+ clips at/,
  );
  const board = await openBoard();
  board.device.connectGenerator(() => undefined);
  const stored = await run('amplifier.response', { from: 500, to: 2000 }, board);
  expect(stored.run).toMatchObject({ error: { code: 'no-tone' }, metrics: {} });
  await expect(run('amplifier.rejection', { ripple: 0.3 }, board)).rejects.toThrow(
    /cannot bear a ripple peak of 150 mV/,
  );
});

describe("the papers' figures of merit follow from their inputs", () => {
  const merit = async (parameters) => metricsOf(await run('amplifier.merit', parameters));

  test('Uran, table 2.1, at 25 °C', async () => {
    expect(
      await merit({
        noise: '3.1u',
        current: '650n',
        bandwidth: '10k',
        supply: 1,
        temperature: 298.15,
        power: '0.65u',
        enob: 8.1,
        sampleRate: '20k',
        area: 0.00656,
      }),
    ).toEqual({
      nef: expect.closeTo(0.97, 2),
      pef: expect.closeTo(0.94, 2),
      waldenFj: expect.closeTo(118.5, 0),
      energyAreaFjMm2: expect.closeTo(0.78, 2),
    });
    expect((await merit({ power: '47n', enob: 9.2, sampleRate: '20k' })).waldenFj).toBeCloseTo(
      4.0,
      1,
    );
  });

  test('Park, table 4.3', async () => {
    expect(await merit({ power: '9.8nW', enob: 9.7, sampleRate: '20kHz' })).toMatchObject({
      waldenFj: expect.closeTo(0.59, 2),
      nef: null,
    });
  });
});
