import { inputError, type ChipbenchError } from '../../errors';

/** 32 ports at 4,000 frequencies take a quarter of this. */
export const LARGEST_TOUCHSTONE_BYTES = 512 * 2 ** 20;
export const MOST_NUMBERS = 50_000_000;
export const MOST_PORTS = 1000;
export const LONGEST_LINE_BYTES = 2 ** 24;

export function tooLargeError(): ChipbenchError {
  return inputError(
    'too-large',
    'The file is past the limit for Touchstone files of 512 MiB or 50 million numbers; export fewer ports or frequencies.',
  );
}
