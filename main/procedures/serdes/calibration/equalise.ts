// The steps that judge settings by the eye: the CTLE with the DFE, and the last trim of all.
import { climb, type Codes, type Move } from '@shared/math/climb';
import { benchTimeS } from '@shared/serdes/benchTime';
import { PUBLISHED_RATE_HZ } from '@shared/serdes/boards';
import type { FrontEndCodes } from '@shared/serdes/frontEnd';
import { zeroTaps } from '../common';
import { adaptTaps, readCorrelations } from './adaptTaps';
import { correlationsFigure, Curve, curvesFigure, tapsFigure, WIDTH_AXIS } from './figures';
import {
  codesAcross,
  ctxcBranches,
  dfxcSources,
  transmitting,
  type LaneCalibration,
} from './laneCalibration';
import { measureLevel } from './levels';

const SWEEP_POINTS = 6;
/** About the scatter of a trial's width; a smaller gain is chance. */
const LEAST_GAIN_UI = 0.002;

/** A search that has not ended by now makes do with its best, so that a lane takes 25 s at most. */
const BUDGET_S = 21;

type Setting = keyof FrontEndCodes | 'phase';

const CTLE_MOVES: Move<Setting>[] = [
  { ctleResistor: 1 },
  { ctleCapacitor: 1 },
  { ctleResistor: 1, ctleCapacitor: -1 },
  { ctleResistor: 2 },
  { ctleNegativeC: 1 },
];

/** Aggressors off: the resistor from most peaking to least, then the capacitor likewise. */
export async function sweepCtle(calibration: LaneCalibration): Promise<void> {
  const { lane, tuner, show } = calibration;
  await lane.set(transmitting(lane, []));
  const curves: Curve[] = [];
  let best = { score: -Infinity, phase: tuner.phase, values: {} };
  for (const [role, label] of [
    ['ctleResistor', 'Resistor'],
    ['ctleCapacitor', 'Capacitor'],
  ] as const) {
    if (!lane.has(role)) continue;
    const curve = new Curve(label);
    curves.push(curve);
    for (const code of codesAcross(lane.field(role), SWEEP_POINTS)) {
      const { score } = await tuner.tryCentred(lane.values({ [role]: code }));
      if (score > best.score) best = { score, phase: tuner.phase, values: tuner.settings() };
      curve.add(code, Math.max(0, score));
      show(curvesFigure('CTLE sweep', { label: 'Code', unit: '' }, WIDTH_AXIS, curves));
    }
    tuner.phase = best.phase;
    await lane.set(best.values);
  }
  await trim(calibration, CTLE_MOVES);
  await showDfe(calibration);
}

/** The CTXC also adds the lane's own crosstalk back in, so the forward path has changed. */
export async function repeatForwardPath(calibration: LaneCalibration): Promise<void> {
  await calibration.lane.set(transmitting(calibration.lane, []));
  await trim(calibration, CTLE_MOVES);
  await showDfe(calibration);
}

export async function adaptDfxc(calibration: LaneCalibration): Promise<void> {
  const { lane, tuner, aggressors, show } = calibration;
  await lane.set({ ...transmitting(lane, aggressors), ...lane.driver.phaseValue(tuner.phase) });
  const sources = dfxcSources(calibration);
  const adaptation = await adaptTaps(lane, sources, await measureLevel(lane));
  tuner.fromLanes = [lane.index, ...sources];
  show(correlationsFigure('DFXC correlations', lane, sources, adaptation));
  showTaps(calibration);
}

/** Not in the published order: with the aggressors on, each setting is moved while the eye widens. */
export async function trimTogether(calibration: LaneCalibration): Promise<void> {
  const { lane, tuner, aggressors, show } = calibration;
  await lane.set(transmitting(lane, aggressors));
  tuner.isCareful = true;
  const curves = [new Curve('Trial', 'points'), new Curve('Best so far')];
  let [trials, widest] = [0, 0];
  const ctxcMoves = ctxcBranches(calibration).map(({ role }) => ({ [role]: 1 }));
  await trim(calibration, [...ctxcMoves, ...CTLE_MOVES], (score) => {
    curves[0].add(++trials, Math.max(0, score));
    curves[1].add(trials, (widest = Math.max(widest, score)));
    show(curvesFigure('last trim', { label: 'Trial', unit: '' }, WIDTH_AXIS, curves));
  });
  showTaps(calibration);
}

/** Leaves the best settings in the registers, with the taps adapted to them. */
async function trim(
  { lane, tuner }: LaneCalibration,
  wanted: Move<Setting>[],
  onTrial?: (score: number) => void,
): Promise<void> {
  await tuner.tryCentred();
  const moves = wanted.filter((move) =>
    Object.keys(move).every((role) => lane.has(role as keyof FrontEndCodes)),
  );
  const roles = [...new Set(moves.flatMap(Object.keys))] as (keyof FrontEndCodes)[];
  const fields = roles.map((role) => lane.field(role));
  // The search counts from 0, and the phase may move a whole UI either way.
  const firstPhase = tuner.phase - lane.driver.phasesPerUi;
  const codesOf = (code: (index: number) => number, phase: number): Codes<Setting> =>
    ({
      ...Object.fromEntries(
        roles.map((role, index) => [role, code(index) - fields[index].minimum]),
      ),
      phase,
    }) as Codes<Setting>;
  const attempt = async (codes: Codes<Setting>): Promise<number> => {
    tuner.phase = firstPhase + codes.phase;
    const values = fields.map(
      ({ name, minimum }, index) => [name, minimum + codes[roles[index]]] as const,
    );
    return (await tuner.try(Object.fromEntries(values))).score;
  };

  const search = climb(
    codesOf((index) => lane.written[fields[index].name], lane.driver.phasesPerUi),
    codesOf((index) => fields[index].maximum, 2 * lane.driver.phasesPerUi),
    [...moves, { phase: 1 }],
    LEAST_GAIN_UI,
  );
  let step = search.next();
  while (!step.done) {
    // A slower link needs longer for the same bits, and is given it.
    const dwellS = lane.dwellS * Math.min(1, lane.driver.bitRateHz / PUBLISHED_RATE_HZ);
    const score =
      benchTimeS(dwellS, lane.roundTrips) < BUDGET_S ? await attempt(step.value) : -Infinity;
    if (score > -Infinity) onTrial?.(score);
    step = search.next(score);
  }
  await attempt(step.value);
}

/** The correlations with the DFE at zero, beside those with its taps in place. */
async function showDfe(calibration: LaneCalibration): Promise<void> {
  const { lane, tuner, show } = calibration;
  const own = [lane.index];
  if (lane.driver.taps(lane.index, lane.index).length === 0) return;
  const read = async (): Promise<number[][]> =>
    (await readCorrelations(lane, own, await measureLevel(lane))).correlations;
  const settings = tuner.settings();
  await lane.set({ ...zeroTaps(lane, own), ...lane.driver.phaseValue(tuner.phase) });
  const before = await read();
  await lane.change(settings);
  show(correlationsFigure('DFE correlations', lane, own, { before, after: await read() }));
  showTaps(calibration);
}

function showTaps({ lane, tuner, show }: LaneCalibration): void {
  const [own, ...others] = tuner.fromLanes;
  show(tapsFigure('DFE taps', lane, [own], lane.written));
  if (others.length > 0) show(tapsFigure('DFXC taps', lane, others, lane.written));
}
