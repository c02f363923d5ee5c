// Spike-gated compressed sensing: Park, "Compressed Sensing ICs for Bio-Sensor Applications",
// 3.1 and 4.1. The polynomials, the tag and the factor of 1 are ours.

export const WINDOW_SAMPLES = 500;
export const SAMPLE_BITS = 10;
export const SPIKE_SAMPLES = 50;
/** The steepest step of a spike is into its 22nd sample. */
export const SAMPLES_BEFORE_PEAK = 21;
/** The steepest step is looked for in this many samples, from the one that crossed the threshold. */
export const SEARCH_SAMPLES = 40;
export const CALIBRATION_SAMPLES = 1024;
export const TAG_BITS = 2;

export interface WindowShape {
  wordCount: number;
  wordBits: number;
}

/** By tag, which is the compression factor. No sum of 50 or of 100 samples can overflow its word. */
export const SHAPES: readonly WindowShape[] = [
  { wordCount: 0, wordBits: 0 },
  { wordCount: WINDOW_SAMPLES, wordBits: SAMPLE_BITS },
  { wordCount: 250, wordBits: 17 },
  { wordCount: 167, wordBits: 16 },
];

/** The gated samples themselves are sent. */
export const UNCOMPRESSED_TAG = 1;

export function tagFor(spikeCount: number): number {
  return [0, 3, 2].at(spikeCount) ?? UNCOMPRESSED_TAG;
}

export const SHORT_TAPS = [16, 15, 13, 4];
/** The second tap of the long register, by its length. */
export const LONG_TAP: Record<number, number> = { 167: 161, 250: 147 };

/**
 * Φ, row after row. A window starts with the 16-bit register at the seed, and shifts its first M
 * bits into the M-bit one. Each sample then steps both, and its column is the M-bit register,
 * inverted where the short one gave a 1.
 */
export function sensingMatrix(rowCount: number, seed: number): Float64Array {
  // Both are written as sequences, in which a tap is a delay.
  const short = Array.from({ length: 16 }, (_, at) => (seed >> (15 - at)) & 1);
  while (short.length < 16 + rowCount + WINDOW_SAMPLES) {
    short.push(SHORT_TAPS.reduce((bit, tap) => bit ^ short[short.length - tap], 0));
  }
  const long = short.slice(16, 16 + rowCount);
  const matrix = new Float64Array(rowCount * WINDOW_SAMPLES);
  for (let column = 0; column < WINDOW_SAMPLES; column++) {
    long.push(long[long.length - rowCount] ^ long[long.length - LONG_TAP[rowCount]]);
    for (let row = 0; row < rowCount; row++) {
      matrix[row * WINDOW_SAMPLES + column] =
        long[long.length - 1 - row] ^ short[16 + rowCount + column];
    }
  }
  return matrix;
}

/** y = Φ x. */
export function measure(matrix: Float64Array, samples: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(matrix.length / WINDOW_SAMPLES);
  for (let column = 0; column < WINDOW_SAMPLES; column++) {
    if (samples[column] === 0) continue;
    for (let row = 0; row < sums.length; row++)
      sums[row] += matrix[row * WINDOW_SAMPLES + column] * samples[column];
  }
  return sums;
}
