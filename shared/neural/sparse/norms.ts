/** A norm's proximity operator, in place: the x that minimises step·‖x‖ + ½‖x − values‖₂². */
export type Shrink = (values: Float64Array, step: number) => void;

/** ℓ₁: soft thresholding. */
export const shrinkEach: Shrink = (values, step) => {
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    // The sum of two ramps, since a branch on the sign cannot be predicted.
    values[index] = value + 0.5 * (Math.abs(value - step) - Math.abs(value + step));
  }
};

/** ℓ₂,₁ over channels that lie end to end: one group for each coefficient, across the channels. */
export function shrinkAcrossChannels(length: number): Shrink {
  const factors = new Float64Array(length);
  return (values, step) => {
    factors.fill(0);
    for (let start = 0; start < values.length; start += length) {
      for (let index = 0; index < length; index++) factors[index] += values[start + index] ** 2;
    }
    for (let index = 0; index < length; index++) factors[index] = keptShare(factors[index], step);
    for (let start = 0; start < values.length; start += length) {
      for (let index = 0; index < length; index++) values[start + index] *= factors[index];
    }
  };
}

/**
 * The tree norm of each channel (Aprile, equation 3.19): one group for each wavelet coefficient,
 * with all its descendants. Node 0 is the parent of node 1, and node i of 2i and 2i + 1. Shrinking
 * the groups from the leaves up is exact (Jenatton et al., "Proximal Methods for Hierarchical Sparse
 * Coding").
 */
export function shrinkTrees(length: number): Shrink {
  const energies = new Float64Array(length);
  const factors = new Float64Array(length);
  return (values, step) => {
    for (let start = 0; start < values.length; start += length) {
      for (let node = 0; node < length; node++) energies[node] = values[start + node] ** 2;
      for (let node = length - 1; node > 0; node--) {
        const factor = (factors[node] = keptShare(energies[node], step));
        energies[node >> 1] += energies[node] * factor * factor;
      }
      factors[0] = keptShare(energies[0], step);
      values[start] *= factors[0];
      for (let node = 1; node < length; node++) {
        values[start + node] *= factors[node] *= factors[node >> 1];
      }
    }
  };
}

/** What is left of a group with this energy when its length is cut by `step`. */
export function keptShare(energy: number, step: number): number {
  return energy > step * step ? 1 - step / Math.sqrt(energy) : 0;
}
