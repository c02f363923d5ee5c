import { qOfTail } from '@shared/math/gaussian';
import type { FieldValues } from '@shared/registers/map';
import { hasErrors, ratioOf, upperBound } from '@shared/serdes/counts';
import { FRONT_END_ROLES, LARGEST_CURSOR_V } from '@shared/serdes/frontEnd';
import { bestPoint, openingOf } from '@shared/serdes/opening';
import { ScanGrid } from '@shared/serdes/scanGrid';
import { voltsPerCode } from '../../../chips/receiver/driver';
import { nearestCode, type Lane } from '../../../chips/receiver/lane';
import { runScan, unwrappedColumns } from '../scanning';
import { adaptTaps } from './adaptTaps';
import { measureLevel, type Level } from './levels';

/**
 * Widths at these two ratios take milliseconds to measure. Settings are compared by the line through
 * them on the Q scale, carried on to the goal: the deeper width alone favours too little peaking.
 */
const TRIAL_BER = 1e-7;
const SHALLOW_BER = 1e-3;
export const GOAL_BER = 1e-12;
const ONWARDS =
  (qOfTail(GOAL_BER) - qOfTail(TRIAL_BER)) / (qOfTail(TRIAL_BER) - qOfTail(SHALLOW_BER));
/** A scan past `TRIAL_BER` has errors on both sides of it, which steadies the width. */
const CAREFUL = { ber: TRIAL_BER / 10, errors: 500 };
const MOST_MOVES = 3;
/** The amplitude latch has to reach past the main cursor to find it. */
const SHARE_OF_REACH = 0.8;

export interface Trial {
  /** The rough width in UI at `GOAL_BER`. It goes on falling below zero as a closed eye gets worse. */
  score: number;
  /** The best phase, in steps from the one at which the taps were adapted. */
  offCentre: number;
}

/** Tries settings on one lane: it fits the gain and the taps to them, then measures the eye. */
export class Tuner {
  /** Where the taps are adapted. */
  phase = 0;
  /** The lanes whose decisions drive taps that are being adapted. */
  fromLanes: number[];

  /** Takes longer, to tell apart settings that differ by a tenth of a phase step. */
  isCareful = false;

  constructor(readonly lane: Lane) {
    this.fromLanes = [lane.index];
  }

  /** All that a calibration sets in this lane, as it is now. */
  settings(): FieldValues {
    const { lane } = this;
    const fields = [
      ...[...FRONT_END_ROLES, 'dataTrim' as const, 'amplitudeTrim' as const].flatMap(
        (role) => lane.driver.findField(lane.index, role) ?? [],
      ),
      ...lane.driver.lanes.flatMap((fromLane) => lane.driver.taps(lane.index, fromLane)),
    ];
    return Object.fromEntries(fields.map(({ name }) => [name, lane.written[name]]));
  }

  /** Follows the eye, which moves as the settings do. */
  async tryCentred(values: FieldValues = {}): Promise<Trial> {
    for (let move = 1; ; move++) {
      const trial = await this.try(values);
      if (Math.abs(trial.offCentre) < 1.5 || move === MOST_MOVES) return trial;
      this.phase += Math.round(trial.offCentre);
    }
  }

  async try(values: FieldValues = {}): Promise<Trial> {
    const { lane } = this;
    const start = await this.fitGain({ ...values, ...lane.driver.phaseValue(this.phase) });
    const { level } = await adaptTaps(lane, this.fromLanes, start);
    const { phasesPerUi } = lane.driver;
    const grid = this.isCareful
      ? new ScanGrid(1, phasesPerUi, CAREFUL.ber, 'adaptive', CAREFUL.errors)
      : new ScanGrid(1, phasesPerUi, TRIAL_BER, 'adaptive');
    await runScan(lane, grid);
    return this.judge(grid, level);
  }

  /** The most forward gain that keeps the main cursor within the DFE's linear range. */
  async fitGain(settings: FieldValues): Promise<Level> {
    const { lane } = this;
    if (!lane.has('forwardGain')) return measureLevel(lane, settings);
    const [field, threshold] = [lane.field('forwardGain'), lane.field('threshold')];
    const reachV = threshold.maximum * voltsPerCode(threshold);
    const largestV = Math.min(LARGEST_CURSOR_V, SHARE_OF_REACH * reachV);
    for (let tries = 1; ; tries++) {
      const level = await measureLevel(lane, settings);
      const steps = lane.written[field.name] - field.minimum + 1;
      const wanted = Math.floor((steps * largestV) / Math.max(level.meanV, 1e-3));
      const code = nearestCode(field, field.minimum + wanted - 1);
      if (code === lane.written[field.name] || tries === 8) return level;
      settings = { [field.name]: code };
    }
  }

  private judge(grid: ScanGrid, { meanV, sigmaV }: Level): Trial {
    const count = grid.columns;
    const columns = unwrappedColumns(grid, this.phase);
    const line = columns.map(({ column }) => grid.counts[0][column]!);
    const steps = columns.map((each) => each.steps);
    const [deep, shallow] = [TRIAL_BER, SHALLOW_BER].map((ber) => openingOf(line, steps, ber));
    if (deep && shallow) {
      const [deepUi, shallowUi] = [deep, shallow].map(({ from, to }) => (to - from) / count);
      return {
        score: deepUi - ONWARDS * (shallowUi - deepUi),
        offCentre: (deep.from + deep.to) / 2,
      };
    }
    const best = bestPoint(line);
    // With no lock at all, the signal-to-noise ratio is the only guide.
    if (best === undefined) return { score: meanV / sigmaV / 100 - 3, offCentre: 0 };
    const ratio = hasErrors(line[best]) ? ratioOf(line[best]) : upperBound(line[best]);
    const score = Math.min(0, qOfTail(ratio) - qOfTail(TRIAL_BER)) / 10 - 1;
    return { score, offCentre: columns[best].steps };
  }
}
