// Adaptive learning-based subsampling: Aprile, "Learning-Based Hardware Design for Data Acquisition
// Systems", 4.3. Its window and its LUT are the size of the CHT chip's.

export const SAMPLE_BITS = 8;
/** Bₒ = Bᵢ + log₂N. */
export const COEFFICIENT_BITS = 14;
export const LARGEST_MAGNITUDE = 2 ** (COEFFICIENT_BITS - 1);
/** A bit for each slot of the LUT says whether its coefficient is sent. Slot 0 is the highest. */
export const MASK_BITS = 8;

export function isSent(mask: number, slot: number): boolean {
  return ((mask >> (MASK_BITS - 1 - slot)) & 1) === 1;
}

export function thresholdRole(channel: number): string {
  return `channel${channel}.threshold`;
}
