// What a bathtub and an eye scan share: their options, their set-up, and their bookkeeping.
import type { z } from 'zod';
import type { Metric } from '@shared/contract/run';
import { predictionSchema, type Prediction } from '@shared/contract/serdesDetails';
import { inputError } from '@shared/errors';
import { expectedScanTimeS } from '@shared/serdes/benchTime';
import { isClean, type Count } from '@shared/serdes/counts';
import type { Opening } from '@shared/serdes/opening';
import { SCAN_MODES, type ScanGrid, type ScanMode } from '@shared/serdes/scanGrid';
import { count, quote } from '@shared/text/phrases';
import { formatDuration, formatRatio } from '@shared/text/quantity';
import { ReceiverDriver } from '../../chips/receiver/driver';
import { Lane } from '../../chips/receiver/lane';
import { choice, text, wholeNumber } from '../parameters';
import { metric, noMetric, type BoardContext, type Setting } from '../procedure';
import {
  aggressorsOf,
  aggressorsParameter,
  meter,
  railWarnings,
  readSettings,
  zeroTaps,
} from './common';
import { restoreAfter } from '../restore';
import { runScan, unwrappedColumns } from './scanning';

const REDRAW_INTERVAL_MS = 150;

export const laneScanParameters = {
  lane: wholeNumber([0, 63], {
    label: 'Lane',
    help: 'The victim, from 0; the middle one unless given.',
  }).optional(),
  aggressors: aggressorsParameter,
  scan: choice(SCAN_MODES, {
    label: 'Scan',
    help: 'Spend the bits at the contour, or the full dwell at every point.',
  }).default('adaptive'),
  overlay: text({
    label: 'Overlay',
    help: 'A run of "serdes predict" to draw over the result, by its id or folder.',
    placeholder: 'run',
  }).optional(),
};

type Options = {
  [Name in keyof typeof laneScanParameters]?: z.output<(typeof laneScanParameters)[Name]>;
} & {
  aggressors: z.output<typeof aggressorsParameter>;
  scan: ScanMode;
};

/** A scan's counts in the order in which they are drawn. */
export interface ScanView {
  phasesUi: number[];
  phaseCodes: number[];
  counts: (Count | undefined)[][];
  isComplete: boolean;
}

export interface LaneScan {
  lane: Lane;
  prediction: Prediction | undefined;
  /** `show` is called as points come in, and once more however the scan ends. */
  run(
    grid: ScanGrid,
    thresholds: number[] | undefined,
    show: (view: ScanView) => void,
  ): Promise<void>;
}

export function viewOf(
  grid: ScanGrid,
  driver: ReceiverDriver,
  samplingPhase: number,
  isComplete: boolean,
): ScanView {
  const columns = unwrappedColumns(grid, samplingPhase);
  return {
    phasesUi: columns.map(({ steps }) => steps / grid.columns),
    phaseCodes: columns.map(({ column }) => driver.phase.minimum + column),
    counts: grid.counts.map((line) => columns.map(({ column }) => line[column])),
    isComplete,
  };
}

export function checkLaneScan({ lane, overlay }: Options, setting: Setting): void {
  if (lane !== undefined) new ReceiverDriver(setting.map).checkLane(lane);
  if (overlay) predictionIn(setting, overlay);
}

/** Sets the transmitters for the length of `measure`, and then puts every register back. */
export async function withLaneScan(
  context: BoardContext,
  options: Options,
  measure: (scan: LaneScan) => Promise<void>,
): Promise<void> {
  const { chip } = context.board;
  const driver = new ReceiverDriver(context.map);
  const index = options.lane ?? context.board.usualLane ?? driver.middleLane;
  const prediction = options.overlay ? predictionIn(context, options.overlay) : undefined;
  const lane = new Lane(driver, index, chip, 'scan', context.signal);
  const cost = meter(chip, [lane]);
  const before = await readSettings(chip);
  railWarnings(lane, before).forEach(context.warn);
  const aggressors = aggressorsOf(driver, index, options.aggressors);
  const silent = driver.lanes.filter((other) => other !== index && !aggressors.includes(other));
  if (!driver.transmitter(index)) {
    context.warn('This board cannot switch its transmitters; the aggressors are as you set them.');
  }

  const run: LaneScan['run'] = async (grid, thresholds, show) => {
    const { ber, mode, columns } = grid;
    const expectedS = expectedScanTimeS({
      rows: grid.counts.length,
      columns,
      ber,
      mode,
      bitRateHz: driver.bitRateHz,
    });
    context.announce(`Expected bench time: about ${formatDuration(expectedS)}.`);
    context.report({ details: { lane: index, expectedBenchTimeS: expectedS } });
    const draw = (isComplete: boolean): void => {
      show(viewOf(grid, driver, before[driver.phase.name] - driver.phase.minimum, isComplete));
      context.report({
        metrics: { bitsTested: metric('Bits tested', grid.bitsTested, 'bit'), ...cost() },
      });
    };
    let drawnAtMs = -Infinity;
    const onCounts = (): void => {
      if (performance.now() - drawnAtMs < REDRAW_INTERVAL_MS) return;
      const spentS = cost().benchTimeS.value!;
      context.progress(
        `${formatDuration(spentS)} of about ${formatDuration(expectedS)} on the bench`,
        Math.min(0.99, spentS / expectedS),
      );
      draw(false);
      drawnAtMs = performance.now();
    };
    await runScan(lane, grid, { thresholds, onCounts }).catch((error) => {
      draw(false);
      throw error;
    });
    draw(true);
    checkerWarnings(grid, index, 'calibrate it, or apply the profile of its calibration').forEach(
      context.warn,
    );
  };

  await restoreAfter(chip, before, async () => {
    // A silent lane decides on noise, which the taps that it drives would pass on.
    const quiet = driver.transmitter(index) ? zeroTaps(lane, silent) : {};
    await lane.set({ ...driver.transmit(index, aggressors), ...quiet });
    await measure({ lane, prediction, run });
  });
}

function predictionIn({ loadRun }: Setting, id: string): Prediction {
  const { data } = predictionSchema.safeParse(loadRun(id).details.prediction);
  if (data) return data;
  throw inputError(
    'not-a-prediction',
    `The run ${quote(id)} holds no predicted eye; name one of "serdes predict".`,
  );
}

export function checkerWarnings({ counts }: ScanGrid, lane: number, advice: string): string[] {
  const all = counts.flat();
  const saturated = all.filter((point) => point?.status === 'saturated').length;
  if (all.every((point) => point?.status === 'unlocked')) {
    return [`The checker of lane ${lane} was not locked at any phase; ${advice}.`];
  }
  return saturated > 0
    ? [
        `The error counter saturated at ${count(saturated, 'point')}, whose ratios are lower bounds.`,
      ]
    : [];
}

export function unlockedMetric({ counts }: ScanView): Metric {
  const unlocked = counts.flat().filter((point) => point?.status === 'unlocked');
  return metric('Points with the checker not locked', unlocked.length);
}

/** `opening` is in UI, along `line`. */
export function widthMetric(
  line: readonly (Count | undefined)[],
  opening: Opening | undefined,
  ber: number,
  isComplete: boolean,
): Metric {
  const label = `Eye width at ${formatRatio(ber)}`;
  if (!isComplete) return noMetric(label, 'UI', 'the scan did not end');
  if (line.every((point) => isClean(point, ber))) {
    return noMetric(
      label,
      'UI',
      'no phase has errors, so the scan has no edges; check the phase control',
    );
  }
  return metric(
    label,
    opening ? opening.to - opening.from : 0,
    'UI',
    opening?.isBound ? 'atLeast' : undefined,
  );
}
