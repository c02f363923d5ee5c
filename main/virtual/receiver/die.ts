import { clamp } from '@shared/math/arrays';
import { Random } from '@shared/math/random';
import type { FrontEndMismatch } from '@shared/serdes/frontEnd';

/** Standard deviations between lanes and dies. None is published; they are plausible for 32 nm. */
const SPREAD = {
  offsetV: 0.006,
  gain: 0.02,
  timeConstant: 0.03,
  tapGain: 0.03,
  clockSkewUi: 0.007,
};

/** What no register shows of one lane. */
export interface LaneMismatch extends FrontEndMismatch {
  dataOffsetV: number;
  amplitudeOffsetV: number;
  tapGain: number;
  /** Of the cable that brings the clock, and of this lane's share of it. */
  clockDelayUi: number;
}

export function mismatchOf(seed: number, lane: number): LaneMismatch {
  const random = new Random(seed, `receiver lane ${lane}`);
  // A die further out than this would not have passed its wafer test.
  const draw = (spread: number): number => spread * clamp(random.normal(), -3, 3);
  return {
    gain: 1 + draw(SPREAD.gain),
    crossGain: 1 + draw(SPREAD.gain),
    timeConstant: 1 + draw(SPREAD.timeConstant),
    tapGain: 1 + draw(SPREAD.tapGain),
    dataOffsetV: draw(SPREAD.offsetV),
    amplitudeOffsetV: draw(SPREAD.offsetV),
    clockDelayUi: new Random(seed, 'receiver clock').uniform() + draw(SPREAD.clockSkewUi),
  };
}
