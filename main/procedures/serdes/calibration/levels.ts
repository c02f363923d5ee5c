// Levels of the signal, from the amplitude latch at a ladder of thresholds.
import { clamp, indices } from '@shared/math/arrays';
import { qOfTail } from '@shared/math/gaussian';
import type { FieldValues } from '@shared/registers/map';
import { correlate } from '../../../chips/receiver/correlator';
import { voltsPerCode } from '../../../chips/receiver/driver';
import { nearestCode, type Lane } from '../../../chips/receiver/lane';

/** A block of bits cannot tell a smaller share from none. */
const SMALLEST_SHARE = 1e-6;
/** As many as one round trip holds. */
const RUNGS = 12;

export function qOfShare(share: number): number {
  return qOfTail(clamp(share, SMALLEST_SHARE, 1 - SMALLEST_SHARE));
}

export interface Ladder {
  /** The level that this share of the samples exceeds; undefined if that is above the ladder. */
  levelV(share: number): number | undefined;
  topV: number;
}

/** From 0 to `topV`, over the bits that were taken for a 1, or over all. */
export async function climbLadder(
  lane: Lane,
  of: 'ones' | 'all',
  topV = Infinity,
  settings?: FieldValues,
): Promise<Ladder> {
  const field = lane.field('threshold');
  const stepV = voltsPerCode(field);
  const top = Math.max(1, nearestCode(field, topV / stepV));
  const codes = [...new Set(indices(RUNGS).map((rung) => Math.round((top * rung) / (RUNGS - 1))))];
  const answers = await correlate(
    lane,
    codes.map((threshold) => ({ values: lane.values({ threshold }) })),
    settings,
  );
  const qs = answers.map(({ correlations, amplitudeOnes }) =>
    qOfShare(of === 'ones' ? (1 + correlations[0]) / 2 : amplitudeOnes),
  );
  return {
    topV: top * stepV,
    levelV(share) {
      const above = qs.findIndex((q) => q > qOfShare(share));
      if (above <= 0) return above === 0 ? 0 : undefined;
      const part = (qOfShare(share) - qs[above - 1]) / (qs[above] - qs[above - 1]);
      return stepV * (codes[above - 1] + part * (codes[above] - codes[above - 1]));
    },
  };
}

/** The main cursor, and the standard deviation of all that is added to it. */
export interface Level {
  meanV: number;
  sigmaV: number;
}

export async function measureLevel(lane: Lane, settings?: FieldValues): Promise<Level> {
  const ladder = await climbLadder(lane, 'ones', Infinity, settings);
  const [low, median, high] = [0.75, 0.5, 0.25].map((share) => ladder.levelV(share));
  // A large postcursor splits the samples in two, and the median falls anywhere in the gap.
  const meanV = low && high ? (low + high) / 2 : (median ?? ladder.topV);
  return { meanV, sigmaV: Math.max((meanV - (low ?? meanV)) / qOfTail(0.25), ladder.topV / 50) };
}
