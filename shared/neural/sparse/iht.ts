import { addScaled, dot } from '../../math/dense';
import { findResidual, type Sensing, type SparseSolver } from './sensing';
import { LargestEntries, restrict } from './support';

const MAXIMUM_ITERATIONS = 3000;
/** It has converged when a step is this share of the residual's length, or lost in rounding. */
const TOLERANCE = 1e-4;

/**
 * Blumensath and Davies, "Normalized Iterative Hard Thresholding: Guaranteed Stability and
 * Performance": the best step for the present support, halved until the residual cannot grow.
 */
export function ihtSolver(sensing: Sensing, sparsity: number): SparseSolver {
  const { rows, columns } = sensing;
  const largest = new LargestEntries(columns);
  const support = new Uint8Array(columns);
  const [candidate, gradient, change] = [0, 1, 2].map(() => new Float64Array(columns));
  const [residual, image] = [0, 1].map(() => new Float64Array(rows));
  return {
    solve(b, x) {
      x.fill(0);
      const negligible = 1e-26 * dot(b, b);
      findResidual(sensing, b, x, residual);
      for (let iterations = 1; iterations <= MAXIMUM_ITERATIONS; iterations++) {
        sensing.adjoint(residual, gradient);
        if (iterations === 1) largest.mark(gradient, sparsity, support.fill(0));
        restrict(gradient, support, change);
        sensing.apply(change, image);
        const curvature = dot(image, image);
        let length = curvature > 0 ? dot(change, change) / curvature : 1;
        let moved: number;
        for (;;) {
          candidate.set(x);
          addScaled(candidate, length, gradient);
          largest.keep(candidate, sparsity, support);
          change.set(candidate);
          addScaled(change, -1, x);
          sensing.apply(change, image);
          moved = dot(change, change);
          // With orthonormal rows, a length of 1 is always safe.
          if (!(length > 1 && length * dot(image, image) > (1 + 1e-9) * moved)) break;
          length = Math.max(1, length / 2);
        }
        x.set(candidate);
        addScaled(residual, -1, image);
        if (moved <= Math.max(negligible, TOLERANCE ** 2 * dot(residual, residual))) {
          return { converged: true, iterations };
        }
      }
      return { converged: false, iterations: MAXIMUM_ITERATIONS };
    },
  };
}
