import { basisPursuitSolver } from '../sparse/basisPursuit';
import { cosampSolver } from '../sparse/cosamp';
import { ihtSolver } from '../sparse/iht';
import { shrinkAcrossChannels, shrinkEach, shrinkTrees } from '../sparse/norms';
import { ompSolver } from '../sparse/omp';
import type { Sensing, SparseSolver } from '../sparse/sensing';
import { leastNormSolver, type SplittingOptions } from '../sparse/splitting';
import type { Scheme, SparseDecoder } from './scheme';

export const SPLITTING: SplittingOptions = {
  stepShare: 0.3,
  tolerance: 3e-4,
  dualTolerance: 3e-4,
  maximumIterations: 5000,
};

/** CoSaMP fits three times as many columns as it keeps, and needs rows to spare. */
export function sparsityOf({ sparsity, keep }: Scheme): number {
  return sparsity ?? Math.max(1, Math.floor(keep / 4));
}

/** `sensing` is over the wavelet coefficients of one channel, or of several end to end. */
export function solverFor(decoder: SparseDecoder, scheme: Scheme, sensing: Sensing): SparseSolver {
  const { windowSamples } = scheme;
  const channelCount = sensing.columns / windowSamples;
  switch (decoder) {
    case 'l1':
      // The exact path grows with the cube of the rows, which is too slow across channels.
      return channelCount === 1
        ? basisPursuitSolver(sensing)
        : leastNormSolver(sensing, shrinkEach, SPLITTING);
    case 'l21':
      return leastNormSolver(sensing, shrinkAcrossChannels(windowSamples), SPLITTING);
    case 'tree':
      return leastNormSolver(sensing, shrinkTrees(windowSamples), SPLITTING);
    default: {
      const create = { omp: ompSolver, cosamp: cosampSolver, iht: ihtSolver }[decoder];
      return create(sensing, channelCount * sparsityOf(scheme));
    }
  }
}
