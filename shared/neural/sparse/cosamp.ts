import { addScaled, dot } from '../../math/dense';
import { findResidual, type Sensing, type SparseSolver } from './sensing';
import { LargestEntries, restrict } from './support';

const MAXIMUM_ITERATIONS = 100;
/** The paper fits the merged support only roughly. Fitted in full, near-dependent columns blow up. */
const ROUGH_FIT_STEPS = 5;
const FULL_FIT_STEPS = 200;

/**
 * Needell and Tropp, "CoSaMP: Iterative Signal Recovery from Incomplete and Inaccurate Samples".
 * On a signal that is not exactly sparse its supports can cycle, so it ends with the last round that
 * lowered the residual. Each round ends with a fit on the pruned support.
 */
export function cosampSolver(sensing: Sensing, sparsity: number): SparseSolver {
  const { rows, columns } = sensing;
  const largest = new LargestEntries(columns);
  const support = new Uint8Array(columns);
  const [candidate, gradient, direction] = [0, 1, 2].map(() => new Float64Array(columns));
  const [residual, image] = [0, 1].map(() => new Float64Array(rows));

  /** Least squares on the support by conjugate gradients. Leaves the residual. */
  function fit(b: Float64Array, negligible: number, steps: number): boolean {
    findResidual(sensing, b, candidate, residual);
    direction.fill(0);
    let previous = Infinity;
    for (let step = 0; step < steps; step++) {
      sensing.adjoint(residual, gradient);
      restrict(gradient, support, gradient);
      const energy = dot(gradient, gradient);
      if (energy <= Math.max(negligible, 1e-10 * dot(residual, residual))) return true;
      for (let column = 0; column < columns; column++) {
        direction[column] = gradient[column] + (energy / previous) * direction[column];
      }
      previous = energy;
      sensing.apply(direction, image);
      const length = energy / dot(image, image);
      addScaled(candidate, length, direction);
      addScaled(residual, -length, image);
    }
    return false;
  }

  return {
    solve(b, x) {
      x.fill(0);
      candidate.fill(0);
      support.fill(0);
      residual.set(b);
      let misfit = dot(b, b);
      const negligible = 1e-26 * misfit;
      let converged = true;
      for (let iterations = 1; iterations <= MAXIMUM_ITERATIONS; iterations++) {
        sensing.adjoint(residual, gradient);
        largest.mark(gradient, 2 * sparsity, support);
        fit(b, negligible, ROUGH_FIT_STEPS);
        largest.keep(candidate, sparsity, support);
        const isFitted = fit(b, negligible, FULL_FIT_STEPS);
        const next = dot(residual, residual);
        if (next >= (1 - 1e-9) * misfit) return { converged, iterations };
        misfit = next;
        converged = isFitted;
        x.set(candidate);
      }
      return { converged: false, iterations: MAXIMUM_ITERATIONS };
    },
  };
}
