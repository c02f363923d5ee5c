// Multichannel compressive sensing: Shoaran et al., "A Novel Compressive Sensing Architecture for
// High-Density Biological Signal Recording", section III. The polynomials and the window are ours.
import type { McsConfiguration } from '../configuration';

/** The sequence generators start again from their seeds in each, so a lost window harms no other. */
export const WINDOW_SAMPLES = 64;
export const SAMPLE_BITS = 8;
export const SUM_BITS = 10;
export const LARGEST_SUM = 2 ** (SUM_BITS - 1) - 1;
export const MOST_CHANNELS = 16;

/** Two maximal-length sequences. New bits enter at bit 0. */
export const GENERATORS = [
  { bits: 16, taps: [16, 15, 13, 4] },
  { bits: 17, taps: [17, 14] },
] as const;

/** For each sum of a window, a bit for each channel in it: bit c of one generator XOR bit 15 − c of the other. */
export function windowMasks({ channels, measurements, seeds }: McsConfiguration): Uint16Array {
  const states = [...seeds];
  return Uint16Array.from({ length: WINDOW_SAMPLES * measurements }, () => {
    GENERATORS.forEach(({ bits, taps }, index) => {
      const feedback = (taps as readonly number[]).reduce(
        (bit, tap) => bit ^ ((states[index] >> (tap - 1)) & 1),
        0,
      );
      states[index] = ((states[index] << 1) | feedback) & (2 ** bits - 1);
    });
    return channels.reduce(
      (mask, { enabled }, channel) =>
        enabled
          ? mask | ((((states[0] >> channel) ^ (states[1] >> (15 - channel))) & 1) << channel)
          : mask,
      0,
    );
  });
}

/** The exact sums of one window. */
export function windowSums(masks: Uint16Array, codes: readonly ArrayLike<number>[]): Int32Array {
  const measurements = masks.length / WINDOW_SAMPLES;
  const sums = new Int32Array(masks.length);
  codes.forEach((samples, channel) => {
    for (let at = 0; at < masks.length; at++) {
      if ((masks[at] >> channel) & 1) sums[at] += samples[Math.floor(at / measurements)];
    }
  });
  return sums;
}
