// Drives each feedback tap until its correlation is zero (Aprile, 7.2.2).
import { clamp } from '@shared/math/arrays';
import type { FieldValues } from '@shared/registers/map';
import { correlate, type Question } from '../../../chips/receiver/correlator';
import { voltsPerCode } from '../../../chips/receiver/driver';
import { nearestCode, type Lane } from '../../../chips/receiver/lane';
import { qOfShare, type Level } from './levels';

const MOST_ROUNDS = 10;
/** A tap that is this close to half-way between two codes stays where it is. */
const SETTLED_CODES = 0.65;

export interface Adaptation {
  level: Level;
  /** For each of the lanes that were asked for, from postcursor 1. */
  before: number[][];
  after: number[][];
}

/** The correlations at the main cursor's level, and a better estimate of that level. */
export async function readCorrelations(
  lane: Lane,
  fromLanes: readonly number[],
  { meanV, sigmaV }: Level,
  settings?: FieldValues,
): Promise<{ level: Level; correlations: number[][] }> {
  const field = lane.field('threshold');
  const stepV = voltsPerCode(field);
  const [low, high, middle] = [-1, 1, 0].map((side) =>
    nearestCode(field, meanV / stepV + side * Math.max(1, sigmaV / stepV)),
  );
  const questions: Question[] = [
    ...[low, high].map((threshold) => ({ values: lane.values({ threshold }) })),
    ...fromLanes.map((fromLane, index) => ({
      values: index === 0 ? lane.values({ threshold: middle }) : {},
      fromLane,
      postcursors: lane.driver.taps(lane.index, fromLane).length,
    })),
  ];
  const [below, above, ...answers] = await correlate(lane, questions, settings);
  const [lowQ, highQ] = [below, above].map(({ correlations }) =>
    qOfShare((1 + correlations[0]) / 2),
  );
  // Both thresholds on one side of the signal give no slope; the limits then widen the next look.
  const newSigmaV = clamp(
    ((high - low) * stepV) / Math.max(highQ - lowQ, 1e-3),
    sigmaV / 4,
    2 * sigmaV,
  );
  const newMeanV = ((low + high) * stepV - (lowQ + highQ) * newSigmaV) / 2;
  return {
    level: { meanV: clamp(newMeanV, 0, field.maximum * stepV), sigmaV: newSigmaV },
    correlations: answers.map(({ correlations }) => correlations.slice(1)),
  };
}

/**
 * Among Gaussian others, a cursor c gives the correlation 1 − 2 × tail(c / σ). Solving that for c
 * takes the taps most of the way in one round.
 */
export async function adaptTaps(
  lane: Lane,
  fromLanes: readonly number[],
  start: Level,
): Promise<Adaptation> {
  let level = start;
  let before: number[][] | undefined;
  let changes: FieldValues = {};
  for (let round = 1; ; round++) {
    const seen = await readCorrelations(lane, fromLanes, level, changes);
    const wasCentred = Math.abs(seen.level.meanV - level.meanV) < seen.level.sigmaV / 2;
    level = seen.level;
    before ??= seen.correlations;
    changes = {};
    fromLanes.forEach((fromLane, source) => {
      lane.driver.taps(lane.index, fromLane).forEach((tap, index) => {
        const q = qOfShare((1 - seen.correlations[source][index]) / 2);
        const codes = (level.sigmaV * q) / Math.hypot(1, q) / voltsPerCode(tap);
        const code = nearestCode(tap, lane.written[tap.name] + codes);
        if (Math.abs(codes) > SETTLED_CODES && code !== lane.written[tap.name])
          changes[tap.name] = code;
      });
    });
    const isSettled = wasCentred && Object.keys(changes).length === 0;
    if (isSettled || round === MOST_ROUNDS) return { level, before, after: seen.correlations };
  }
}
