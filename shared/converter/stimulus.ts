// What a function generator makes, and where the board's relays send it.

export interface Stimulus {
  /** A triangle is a ramp up and down, with no step that the input would have to settle from. */
  shape: 'sine' | 'triangle';
  frequencyHz: number;
  peakToPeakV: number;
  offsetV: number;
}

/** The names in the enum of the role `testInput`. */
export const TEST_INPUTS = [
  'electrodes',
  'shorted',
  'differential',
  'common',
  'supply',
  'adc',
] as const;
export type TestInput = (typeof TEST_INPUTS)[number];
