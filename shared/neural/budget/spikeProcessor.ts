// Section 4.1.4 of Park, "Compressed Sensing ICs for Bio-Sensor Applications": at 20 kHz, the
// power of the compressor is the leakage of its registers.
import type { Budget } from './constants';

const SAMPLE_BITS = 10;
const SECOND_LFSR_BITS = 16;

export interface SpikeCost {
  registers: number;
  compressorW: number;
  /** Of one channel, with its detector. */
  powerW: number;
}

/** Undefined where a window would give less than one measurement. */
export function spikeCostOf(budget: Budget): SpikeCost | undefined {
  const measurements = budget.window / budget.spikeCompression;
  if (measurements < 1) return undefined;
  const activeSamples = (1 - budget.sparsity / 100) * budget.window;
  // An accumulator takes about half of them, and is never narrower than a sample.
  const accumulatorBits = SAMPLE_BITS + Math.log2(Math.max(1, activeSamples / 2));
  const registers =
    measurements * accumulatorBits + measurements + SECOND_LFSR_BITS + SAMPLE_BITS * activeSamples;
  const compressorW = registers * budget.registerPower * (1 + budget.margin / 100);
  return { registers, compressorW, powerW: compressorW + budget.detectorPower };
}
