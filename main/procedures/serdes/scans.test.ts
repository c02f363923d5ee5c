import { expect, test } from 'vitest';
import { cancelledError } from '@shared/errors';
import { gaussianTail, qOfTail } from '@shared/math/gaussian';
import { isSetting } from '@shared/registers/map';
import { metricsOf, run } from '../../../test/support/bench';
import { bundleOf, openReceiver, RX8 } from '../../../test/support/receiver';

const UI_PS = 1e12 / 7e9;
const settingsOf = (chip) => chip.read(RX8.map.fields.filter(isSetting).map(({ name }) => name));

/** A board whose error ratio is a given function of the phase from `centre`, and the threshold. */
function boardWith(ratioAt, centre = 30) {
  const tamper = (device) => {
    const { values } = device.registers;
    device.pathOf(3).errorRatio = (_, latch) => {
      const turns = (values['board.phase'] - centre) / 32;
      return ratioAt(
        turns - Math.round(turns),
        latch === 'data' ? 0 : 2 * values['lane3.amp_threshold'],
      );
    };
    Object.assign(values, {
      'board.phase': Math.round(centre),
      'lane3.ctle_r': 16,
      'lane3.ctle_c': 15,
    });
  };
  return openReceiver(bundleOf('ch2'), { tamper });
}

const dualDirac = (rjUi, djUi) => (ui) =>
  0.5 * (gaussianTail((0.5 - djUi / 2 - ui) / rjUi) + gaussianTail((0.5 - djUi / 2 + ui) / rjUi));

test.each([30, 9.4])('finds the jitter of a known bathtub round phase %d', async (centre) => {
  const bench = await boardWith(dualDirac(0.035, 0.2), centre);
  const [adaptive, full] = [
    await run('serdes.bathtub', {}, bench),
    await run('serdes.bathtub', { scan: 'full' }, bench),
  ];
  const widthUi = 0.8 - 2 * 0.035 * qOfTail(2e-12);
  for (const { eyeWidthUi, rjPs, djPs, tjPs } of [adaptive, full].map(metricsOf)) {
    expect(Math.abs(eyeWidthUi - widthUi)).toBeLessThan(0.6 / 32);
    expect(Math.abs(rjPs / (0.035 * UI_PS) - 1)).toBeLessThan(0.06);
    expect(Math.abs(djPs - 0.2 * UI_PS)).toBeLessThan(3);
    expect(Math.abs(tjPs / UI_PS - (1 - widthUi))).toBeLessThan(0.01);
  }
  expect(metricsOf(full).bitsTested / (32 * 2.9957e12)).toBeCloseTo(1, 3);
  expect(metricsOf(adaptive).bitsTested).toBeLessThan(metricsOf(full).bitsTested / 5);
  expect(
    Math.abs(metricsOf(full).benchTimeS / full.run.details.expectedBenchTimeS - 1),
  ).toBeLessThan(0.02);

  // No errors is a bound, an unlocked checker gives no ratio, and a full counter is named.
  const { points } = full.run.details;
  expect(points.filter(({ ber }) => ber === 0)).toEqual([]);
  expect(points.find(({ errors }) => errors === 0).berHigh).toBeCloseTo(1e-12, 15);
  expect(points.find(({ status }) => status === 'unlocked')).toMatchObject({
    ber: null,
    errors: null,
  });
  expect(points.find(({ status }) => status === 'saturated')).toMatchObject({
    ber: null,
    errors: 2 ** 32 - 1,
  });
  expect(full.run.warnings.join()).toMatch(/counter saturated/);
  expect(full.run.metrics.lowestBer.qualifier).toBe('atMost');
});

test('a floor above the target is a closed eye, and a scan with no edges is no eye', async () => {
  const closed = await run(
    'serdes.bathtub',
    {},
    await boardWith((ui) => 1e-9 + dualDirac(0.02, 0.1)(ui)),
  );
  expect(closed.run.outcome).toBe('done');
  expect(metricsOf(closed).eyeWidthUi).toBe(0);
  expect(metricsOf(closed).lowestBer).toBeGreaterThan(3e-10);

  for (const name of ['serdes.bathtub', 'serdes.eye']) {
    const { run: flat } = await run(name, { ber: 1e-8 }, await boardWith(() => 0));
    expect(flat.metrics.eyeWidthUi).toMatchObject({
      value: null,
      reason: expect.stringMatching(/no edges/),
    });
  }
});

test('a lane at reset is closed, and its unlocked checker is named', async () => {
  const stored = await run('serdes.bathtub', {}, await openReceiver(bundleOf('ch1')));
  expect(metricsOf(stored)).toMatchObject({ eyeWidthUi: 0, rjPs: null, unlockedPoints: 32 });
  expect(stored.run.warnings.join()).toMatch(/not locked/);
});

test.each(['serdes.bathtub', 'serdes.eye'])(
  'a cancelled %s keeps its points and restores the registers',
  async (name) => {
    const bench = await boardWith(dualDirac(0.035, 0.2));
    await bench.chip.write({ 'lane3.dfxc1_2': 5, 'lane3.amp_threshold': 9 }, 'test');
    const before = await settingsOf(bench.chip);
    const controller = new AbortController();
    const onFigures = () => controller.abort(cancelledError());
    const stored = await run(
      name,
      { aggressors: 'off' },
      { ...bench, signal: controller.signal, onFigures },
    );
    expect(stored.run.outcome).toBe('cancelled');
    expect(metricsOf(stored).eyeWidthUi).toBeNull();
    expect(metricsOf(stored).bitsTested).toBeGreaterThan(0);
    expect(stored.figures).not.toEqual([]);
    expect(await settingsOf(bench.chip)).toEqual(before);
  },
);

test('measures a diamond of known size, and its margin to a mask', async () => {
  // Q falls in a straight line from the centre, so the contour at 1e-8 is 0.4 UI by 120 mV.
  const diamond = (ui, mv) =>
    Math.min(0.09, gaussianTail(qOfTail(1e-8) + 5 * (1 - Math.abs(ui) / 0.2 - Math.abs(mv) / 60)));
  const bench = await boardWith(diamond);
  const clear = await run('serdes.eye', { maskWidth: 0.2, maskHeight: '60mV' }, bench);
  expect(clear.run.outcome).toBe('pass');
  expect(Math.abs(metricsOf(clear).eyeWidthUi - 0.4)).toBeLessThan(1 / 32);
  expect(Math.abs(metricsOf(clear).eyeHeightMv - 120)).toBeLessThan(8);
  expect(Math.abs(metricsOf(clear).maskMarginPercent - 100)).toBeLessThan(25);

  const touched = await run(
    'serdes.eye',
    { maskWidth: 0.2, maskHeight: '140mV', scan: 'full' },
    bench,
  );
  expect(touched.run.outcome).toBe('fail');
  expect(metricsOf(clear).bitsTested).toBeLessThan(metricsOf(touched).bitsTested / 5);
  // Rows far outside the eye say nothing of where it ends.
  const coarse = await run(
    'serdes.eye',
    { maskWidth: 0.2, maskHeight: '140mV', step: '200mV' },
    bench,
  );
  expect(coarse.run.outcome).toBe('fail');
  expect(coarse.run.metrics.eyeHeightMv).toMatchObject({ value: 0, qualifier: 'atLeast' });
  await expect(run('serdes.eye', { maskWidth: 0.2 }, bench)).rejects.toThrow(/give both/);
  await expect(run('serdes.eye', { lane: 8 }, bench)).rejects.toThrow(/no lane 8/);
});
