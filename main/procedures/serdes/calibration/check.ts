// The eye that a calibration ends with.
import { bathtubFigure } from '@shared/serdes/bathtubFigures';
import { phaseOnWall } from '@shared/serdes/dualDirac';
import { centreOf, openingOf, wallsOf } from '@shared/serdes/opening';
import { ScanGrid } from '@shared/serdes/scanGrid';
import type { Metric } from '@shared/contract/run';
import { formatRatio } from '@shared/text/quantity';
import { metric, noMetric } from '../../procedure';
import { checkerWarnings, viewOf, widthMetric } from '../laneScan';
import { runScan } from '../scanning';
import { transmitting, type LaneCalibration } from './laneCalibration';

/** Confirming this takes a second at 7 Gb/s, where 1e-12 takes a quarter of an hour. */
const DEEPEST_BER = 1e-9;

export interface Check {
  width: Metric;
  /** In phase steps from the lowest code; it may lie outside the UI. */
  centre: number;
}

export async function checkEye(
  { lane, tuner, aggressors, show, warn }: LaneCalibration,
  ber: number,
): Promise<Check> {
  const { driver } = lane;
  await lane.set(transmitting(lane, aggressors));
  const grid = new ScanGrid(1, driver.phasesPerUi, Math.max(ber, DEEPEST_BER), 'adaptive');
  await runScan(lane, grid);
  checkerWarnings(
    grid,
    lane.index,
    'check its pattern and polarity, and whether the loss is too high',
  ).forEach(warn);

  const {
    phasesUi,
    counts: [counts],
  } = viewOf(grid, driver, tuner.phase, true);
  const opening = openingOf(counts, phasesUi, grid.ber);
  const walls = wallsOf(counts, phasesUi);
  const steps = Math.round(centreOf(counts, phasesUi, opening) * grid.columns);
  const centred = phasesUi.map((phaseUi) => phaseUi - steps / grid.columns);
  show(
    bathtubFigure('bathtub', { phasesUi: centred, counts, ber, walls: wallsOf(counts, centred) }),
  );

  let width = widthMetric(counts, opening, grid.ber, true);
  // An eye that is closed at the higher ratio is closed at the lower one too.
  width.label = `Eye width at ${formatRatio(ber)}`;
  if (width.value && ber < grid.ber) {
    const [left, right] = (walls ?? []).map((wall) => phaseOnWall(wall, ber));
    width = walls
      ? metric(width.label, Math.max(0, right - left), 'UI', 'extrapolated')
      : noMetric(width.label, 'UI', 'the walls are too steep to extrapolate; measure a bathtub');
  }
  return { width, centre: tuner.phase + steps };
}
