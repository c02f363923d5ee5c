import { bitsToConfirm } from './counts';
import type { ScanMode } from './scanGrid';

/** An FTDI adapter holds each short reply for 16 ms. */
export const ROUND_TRIPS_PER_S = 60;
/** The rows of an eye scan on each side of zero, unless the user names a step. */
export const USUAL_ROWS_EACH_SIDE = 16;
/** Those of the published measurements. An eye to 1e-12 would take hours. */
export const USUAL_BERS = { bathtub: 1e-12, eye: 1e-8 };
const POINTS_PER_ROUND_TRIP = 12;
const ADAPTIVE_ROUNDS = 20;

/** What a board on an FTDI adapter takes. */
export function benchTimeS(dwellS: number, roundTrips: number): number {
  return dwellS + roundTrips / ROUND_TRIPS_PER_S;
}

export interface ScanSize {
  rows: number;
  columns: number;
  ber: number;
  mode: ScanMode;
  bitRateHz: number;
}

/** Exact for a full scan. An adaptive one is taken to find an eye a third of the scan across. */
export function expectedScanTimeS({ rows, columns, ber, mode, bitRateHz }: ScanSize): number {
  const points = rows * columns;
  const contourPoints = rows === 1 ? 2 : (2 * (rows + columns)) / 3 / Math.SQRT2;
  // Each point of the contour has a neighbour that takes part of a dwell to fail.
  const dwells = mode === 'full' ? points : 1.3 * contourPoints;
  const roundTrips = points / POINTS_PER_ROUND_TRIP + (mode === 'full' ? 0 : ADAPTIVE_ROUNDS);
  return benchTimeS((dwells * bitsToConfirm(ber)) / bitRateHz, roundTrips);
}
