// The receiver's targets, on virtual boards.
import { existsSync } from 'node:fs';
import { indices } from '@shared/math/arrays';
import { FRONT_END_CODES } from '@shared/serdes/frontEnd';
import { runJob } from '@main/jobs/jobs';
import { previewRequest } from '@main/procedures/serdes/predict';
import { metricsOf, run } from '../support/bench';
import { compareErrorRatios, conditionsOf, simulate } from '../support/bitByBit';
import { BACKPLANE, dataFile } from '../support/data';
import { bundleOf, DRIVER, openReceiver, optimalWidthUi, trueWidthUi } from '../support/receiver';

const DIES = indices(20).map((index) => index + 1);
const [least, most] = [Math.min, Math.max].map((pick) => (values) => pick(...values));
const round = (value) => Number(value.toPrecision(3));

/** `holds` is asked of every die's value. */
function row(name, values, target = '', holds = undefined) {
  const verdict = holds && { target, met: values.every(holds) };
  return { case: name, least: round(least(values)), most: round(most(values)), ...verdict };
}

async function onEachDie(bundle, measure) {
  const results = [];
  for (const seed of DIES) {
    const bench = await openReceiver(bundle, { seed });
    const of = async (name, parameters = {}) =>
      metricsOf(await run(`serdes.${name}`, parameters, bench));
    results.push(await measure(of, bench, seed));
  }
  return (pick) => results.map(pick);
}

export async function benchDies() {
  console.log(
    `\nCalibrate lane 3 of ${DIES.length} dies; widths in UI at 1e-12, counted, with 7 aggressors`,
  );
  const backplane = BACKPLANE.map((name) => dataFile(name, () => ''));
  const rows = [];
  for (const [name, board] of Object.entries({ Ch1: 'ch1', Ch2: 'ch2', Backplane: backplane })) {
    if (board === backplane && !backplane.every(existsSync)) continue;
    const bundle = bundleOf(board);
    const all = await onEachDie(bundle, async (of, { device }, seed) => {
      await of('calibrate', { cancel: 'none' });
      const [plain, silent] = [await of('bathtub'), await of('bathtub', { aggressors: 'off' })];
      const silentEye = await of('eye', { aggressors: 'off' });
      const calibration = await of('calibrate');
      const [adaptive, full, eye] = [
        await of('bathtub'),
        await of('bathtub', { scan: 'full' }),
        await of('eye'),
      ];
      const ofBest = trueWidthUi(device, 3) / optimalWidthUi(bundle, seed, 3).widthUi;
      return { plain, silent, silentEye, calibration, adaptive, full, eye, ofBest };
    });
    const lowestUi = { Ch1: 0.25, Ch2: 0.125, Backplane: 0 }[name];
    rows.push(
      ...[
        row(
          'width, no cancellation',
          all((die) => die.plain.eyeWidthUi),
          '0',
          name === 'Ch2' ? (ui) => ui === 0 : undefined,
        ),
        row(
          'lowest BER, no cancellation',
          all((die) => die.plain.lowestBer),
        ),
        row(
          'width, silent aggressors',
          all((die) => die.silent.eyeWidthUi),
        ),
        row(
          'width, calibrated',
          all((die) => die.adaptive.eyeWidthUi),
          `> ${lowestUi}`,
          (ui) => ui > lowestUi,
        ),
        row(
          "the calibration's extrapolation",
          all((die) => die.calibration.eyeWidthUi),
        ),
        row(
          'mV at 1e-8, silent aggressors',
          all((die) => die.silentEye.eyeHeightMv),
        ),
        row(
          'mV at 1e-8, calibrated',
          all((die) => die.eye.eyeHeightMv),
        ),
        row(
          'share of baseline: optimiser',
          all((die) => die.ofBest),
          '≥ 0.9',
          (share) => share >= 0.9,
        ),
        row(
          'round trips',
          all((die) => die.calibration.roundTrips),
          '≤ 1500',
          (trips) => trips <= 1500,
        ),
        row(
          'bench time, s',
          all((die) => die.calibration.benchTimeS),
        ),
        row(
          'bits, share of baseline: full scan',
          all((die) => die.adaptive.bitsTested / die.full.bitsTested),
          '≤ 0.2',
          (share) => share <= 0.2,
        ),
        row(
          'steps from the full scan',
          all((die) => 32 * Math.abs(die.adaptive.eyeWidthUi - die.full.eyeWidthUi)),
          '≤ 1',
          (steps) => steps <= 1,
        ),
      ].map((each) => ({ ...each, case: `${name}: ${each.case}` })),
    );
  }
  return rows;
}

export async function benchBitByBit() {
  console.log("\nThe virtual board's counted BER beside 30 million simulated bits");
  const rows = [];
  for (const board of ['ch1', 'ch2']) {
    for (const [aggressors, lanes, isRandom] of [
      ['nearest', [2, 4]],
      ['on', [0, 1, 2, 4, 5, 6, 7]],
      ['on', [0, 1, 2, 4, 5, 6, 7], true],
    ]) {
      const bench = await openReceiver(bundleOf(board));
      await run('serdes.calibrate', { aggressors }, bench);
      const { points } = (
        await run('serdes.bathtub', { aggressors, ber: 1e-8, scan: 'full' }, bench)
      ).run.details;
      await bench.chip.write(DRIVER.transmit(3, lanes), 'bench');
      for (const { phase, board: counted, ideal, real } of await compareErrorRatios(
        bench,
        points,
        3e7,
        isRandom,
      )) {
        rows.push({
          case: `${board}, ${lanes.length} aggressors, ${isRandom ? 'random data' : 'PRBS'}, phase ${phase}`,
          board: counted.toExponential(1),
          '× with ideal feedback': round(ideal / counted),
          '× with error propagation': round(real / counted),
        });
      }
    }
  }
  return rows;
}

export async function benchStatisticalEye() {
  console.log(
    '\nOne move of a slider: front end, best phase, and an eye of 33 phases by 49 levels, with 7 aggressors',
  );
  const timesMs = [];
  for (const move of indices(41)) {
    const codes = {
      ctleR: FRONT_END_CODES.ctleResistor - (move % 8),
      ctleC: 15,
      ctxcLeft: 4,
      ctxcRight: 3,
    };
    const request = previewRequest({ board: 'ch2', jitter: '5ps', ...codes });
    const startedAtMs = performance.now();
    await runJob('previewEye', request, () => {});
    timesMs.push(performance.now() - startedAtMs);
  }
  const [first, ...later] = timesMs;
  later.sort((a, b) => a - b);
  const { device } = await openReceiver(bundleOf('ch2'));
  const startedAtMs = performance.now();
  simulate({ ...conditionsOf(device, 3), bits: 1e6 });
  const simulatedMs = performance.now() - startedAtMs;
  return [
    { case: 'median of 40 moves', ms: round(later[20]), target: '< 100', met: later[20] < 100 },
    { case: 'slowest of them', ms: round(later.at(-1)) },
    { case: 'the first, which also builds the channel', ms: round(first) },
    { case: 'baseline: a million simulated bits at one point', ms: round(simulatedMs) },
  ];
}
