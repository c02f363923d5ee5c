import type { Figure } from '@shared/contract/figure';
import type { FieldValues } from '@shared/registers/map';
import type { Lane } from '../../../chips/receiver/lane';
import type { Tuner } from './tuner';

/** What each step of one lane's calibration is given. */
export interface LaneCalibration {
  lane: Lane;
  tuner: Tuner;
  /** The lanes that transmit when the aggressors are on. */
  aggressors: number[];
  usesCtxc: boolean;
  usesDfxc: boolean;
  show: (figure: Figure) => void;
  warn: (message: string) => void;
}

/** With the lane's own pattern, and these aggressors. */
export function transmitting({ driver, index }: Lane, aggressors: readonly number[]): FieldValues {
  return driver.transmit(index, aggressors);
}

export interface CtxcBranch {
  role: 'leftGain' | 'rightGain';
  neighbour: number;
}

/** The differentiators that have something to cancel. */
export function ctxcBranches({ lane, aggressors, usesCtxc }: LaneCalibration): CtxcBranch[] {
  const branches: CtxcBranch[] = [
    { role: 'leftGain', neighbour: lane.index - 1 },
    { role: 'rightGain', neighbour: lane.index + 1 },
  ];
  return branches.filter(
    ({ role, neighbour }) => usesCtxc && lane.has(role) && aggressors.includes(neighbour),
  );
}

/** The aggressors whose decisions drive taps of this lane. */
export function dfxcSources({ lane, aggressors, usesDfxc }: LaneCalibration): number[] {
  return aggressors.filter((other) => usesDfxc && lane.driver.taps(lane.index, other).length > 0);
}

/** About `count` codes from the highest down to the lowest. */
export function codesAcross(
  { minimum, maximum }: { minimum: number; maximum: number },
  count: number,
): number[] {
  const codes = Array.from({ length: count }, (_, index) =>
    Math.round(maximum - ((maximum - minimum) * index) / (count - 1)),
  );
  return [...new Set(codes)];
}
