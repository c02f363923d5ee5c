import type { Complex } from '../math/complex';

/** A transfer function, defined from 0 Hz up. */
export type Response = (frequencyHz: number) => Complex;

export const BUNDLE_LANES = 8;
/** The lane whose figures are published, and the one with the most neighbours. */
export const MIDDLE_LANE = 3;

/** Eight lanes side by side, from their transmitters to their receivers. */
export interface Bundle {
  title: string;
  /** The victim, where the user names none. */
  lane: number;
  /** The flight time, roughly. */
  delayS: number;
  /** The forward path where the lanes are the same, else far-end crosstalk; undefined for none. */
  response(toLane: number, fromLane: number): Response | undefined;
}
