import { inputError } from '../../errors';
import type { PhaseNoiseTrace } from '../../pll/signals';
import { count } from '../../text/phrases';

export const LARGEST_NOISE_BYTES = 128 * 2 ** 20;
const MOST_NOISE_POINTS = 2 ** 18;
export const MOST_TRACES = 32;

/** Its name is empty where the file gives none. */
export interface FileTrace extends PhaseNoiseTrace {
  /** From 1, as the instrument counts them, so some may be missing. */
  number: number;
}

export interface PhaseNoiseFile {
  format: 'table' | 'R&S export' | 'TimeLab' | 'swept spectrum';
  /** At least one, each of two points or more. */
  traces: FileTrace[];
  /** It says that chipbench took it from a virtual board. */
  isSimulated?: boolean;
  warnings: string[];
}

export interface ReadingOptions {
  /** For a swept spectrum that does not give its resolution bandwidth. */
  rbwHz?: number;
}

export function checkPointCount(points: number): void {
  if (points <= MOST_NOISE_POINTS) return;
  throw inputError(
    'too-large',
    `It holds over ${count(MOST_NOISE_POINTS, 'point')}, the limit for phase noise; save fewer.`,
  );
}
