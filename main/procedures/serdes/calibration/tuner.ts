import { qOfTail } from '@shared/math/gaussian';
import type { FieldValues } from '@shared/registers/map';
import { hasErrors, ratioOf, upperBound } from '@shared/serdes/counts';
import { FRONT_END_ROLES, LARGEST_CURSOR_V } from '@shared/serdes/frontEnd';
import { bestPoint, openingOf } from '@shared/serdes/opening';
import { ScanGrid } from '@shared/serdes/scanGrid';
import { nearestCode, type Lane } from '../../../chips/receiver/lane';
import { runScan, unwrappedColumns } from '../scanning';
import { adaptTaps, type Adaptation } from './adaptTaps';
import { measureLevel, type Level } from './levels';

/** Settings are compared by their eye's width at this ratio, which takes milliseconds to measure. */
export const TRIAL_BER = 1e-8;
const MOST_MOVES = 3;

export interface Trial {
  /** The width in UI where the eye is open at `TRIAL_BER`; negative, and lower for worse, where not. */
  score: number;
  /** The best phase, in steps from the one at which the taps were adapted. */
  offCentre: number;
  adaptation: Adaptation;
}

/** Tries settings on one lane: it fits the gain and the taps to them, then measures the eye. */
export class Tuner {
  /** Where the taps are adapted. */
  phase = 0;
  /** The lanes whose decisions drive taps that are being adapted. */
  fromLanes: number[];

  constructor(readonly lane: Lane) {
    this.fromLanes = [lane.index];
  }

  /** All that a calibration sets in this lane, as it is now. */
  settings(): FieldValues {
    const { lane } = this;
    const fields = [
      ...[...FRONT_END_ROLES, 'dataTrim' as const, 'amplitudeTrim' as const].map((role) =>
        lane.field(role),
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
    await lane.set({ ...values, ...lane.driver.phaseValue(this.phase) });
    const adaptation = await adaptTaps(lane, this.fromLanes, await this.fitGain());
    const grid = new ScanGrid(1, lane.driver.phasesPerUi, TRIAL_BER, 'adaptive');
    await runScan(lane, grid);
    return { ...this.judge(grid, adaptation.level), adaptation };
  }

  /** The most forward gain that keeps the main cursor within the DFE's linear range. */
  async fitGain(): Promise<Level> {
    const { lane } = this;
    const field = lane.field('forwardGain');
    for (let tries = 1; ; tries++) {
      const level = await measureLevel(lane);
      const steps = lane.written[field.name] - field.minimum + 1;
      const wanted = Math.floor((steps * LARGEST_CURSOR_V) / Math.max(level.meanV, 1e-3));
      const code = nearestCode(field, field.minimum + wanted - 1);
      if (code === lane.written[field.name] || tries === 8) return level;
      await lane.set({ [field.name]: code });
    }
  }

  private judge(grid: ScanGrid, { meanV, sigmaV }: Level): Omit<Trial, 'adaptation'> {
    const count = grid.columns;
    const columns = unwrappedColumns(grid, this.phase);
    const line = columns.map(({ column }) => grid.counts[0][column]!);
    const opening = openingOf(
      line,
      columns.map(({ steps }) => steps),
      TRIAL_BER,
    );
    if (opening) {
      const offCentre = (opening.from + opening.to) / 2;
      return { score: (opening.to - opening.from) / count, offCentre };
    }
    const best = bestPoint(line);
    // With no lock at all, the signal-to-noise ratio is the only guide.
    if (best === undefined) return { score: meanV / sigmaV / 100 - 1, offCentre: 0 };
    const ratio = hasErrors(line[best]) ? ratioOf(line[best]) : upperBound(line[best]);
    const score = Math.min(0, qOfTail(ratio) - qOfTail(TRIAL_BER)) / 10;
    return { score, offCentre: columns[best].steps };
  }
}
