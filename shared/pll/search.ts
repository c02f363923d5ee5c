// Searches over a PLL's legal settings, with the edge-by-edge model.
import { indices } from '../math/arrays';
import type { Field, FieldValues } from '../registers/map';
import type { TransferShape } from './bandwidth';
import { shapeOfSimulated } from './design';
import type { Loop } from './loop';
import { simulateLoop } from './multitone';
import type { PllRegisters } from './registers';

/** Past this, a bandwidth is not the one that was asked for, and lets in needless noise. */
const MOST_OVERSHOOT = 1.1;
const MOST_RESISTANCES = 9;
const MOST_CAPACITANCES = 4;

export function shapeOfLoop(loop: Loop): TransferShape | undefined {
  const simulated = simulateLoop(loop);
  return simulated && shapeOfSimulated(simulated);
}

export interface Goal {
  bandwidthHz: number;
  peakingDb: number;
  /** Tried in this order. */
  detectorCounts: readonly number[];
}

export interface Proposal extends TransferShape {
  values: FieldValues;
  /** If not, this is the setting that comes nearest. */
  meetsGoal: boolean;
}

function spread({ minimum, maximum }: Field, most: number): number[] {
  const count = Math.min(most, maximum - minimum + 1);
  return indices(count).map(
    (step) => minimum + Math.round((step * (maximum - minimum)) / Math.max(1, count - 1)),
  );
}

/**
 * For each filter, the least current that reaches the bandwidth; of those, the one with the least
 * peaking. The bias stays as it is in `present`. Undefined where nothing is stable.
 */
export function propose(
  registers: PllRegisters,
  present: FieldValues,
  goal: Goal,
  onProgress: (fraction: number) => void,
): Proposal | undefined {
  const filters = spread(registers.field('capacitance'), MOST_CAPACITANCES).flatMap((capacitance) =>
    spread(registers.field('resistance'), MOST_RESISTANCES).map((resistance) => ({
      capacitance,
      resistance,
    })),
  );
  const pump = registers.field('pumpCurrent');
  const tried: Proposal[] = [];
  for (const [order, count] of goal.detectorCounts.entries()) {
    for (const [index, filter] of filters.entries()) {
      onProgress((order + index / filters.length) / goal.detectorCounts.length);
      for (let [low, high] = [pump.minimum, pump.maximum]; low <= high;) {
        const pumpCurrent = (low + high) >> 1;
        const values = {
          ...registers.values({ ...filter, pumpCurrent }),
          ...registers.detectorValues(count),
        };
        const shape = shapeOfLoop(registers.loopOf({ ...present, ...values }));
        if (shape) tried.push({ ...shape, values, meetsGoal: meets(shape, goal) });
        if (!shape || shape.bandwidthHz.value >= goal.bandwidthHz) high = pumpCurrent - 1;
        else low = pumpCurrent + 1;
      }
    }
    // A hundredth of a decibel is worth a per cent of excess bandwidth.
    const costOf = ({ peakingDb, bandwidthHz }: Proposal): number =>
      peakingDb.value + bandwidthHz.value / goal.bandwidthHz;
    const [best] = tried.filter(({ meetsGoal }) => meetsGoal).sort((a, b) => costOf(a) - costOf(b));
    if (best) return best;
  }
  const missDb = ({ bandwidthHz, peakingDb }: Proposal): number =>
    Math.abs(20 * Math.log10(bandwidthHz.value / goal.bandwidthHz)) +
    Math.max(0, peakingDb.value - goal.peakingDb);
  return tried.sort((a, b) => missDb(a) - missDb(b)).at(0);
}

function meets({ bandwidthHz, peakingDb }: TransferShape, goal: Goal): boolean {
  const ratio = bandwidthHz.value / goal.bandwidthHz;
  return (
    !bandwidthHz.qualifier &&
    ratio >= 1 &&
    ratio <= MOST_OVERSHOOT &&
    peakingDb.value <= goal.peakingDb
  );
}
