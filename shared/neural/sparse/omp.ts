import { dot } from '../../math/dense';
import { ActiveSet } from './activeSet';
import { findResidual, type Sensing, type SparseSolver } from './sensing';

/**
 * Orthogonal matching pursuit (Tropp and Gilbert, "Signal Recovery From Random Measurements Via
 * Orthogonal Matching Pursuit"): adds the column most like the residual, and fits all chosen ones
 * again, `sparsity` times or until nothing is left. Columns keep their lengths, since scaling up
 * those that a structured sampler barely sees would fill the answer with them.
 */
export function ompSolver(sensing: Sensing, sparsity: number): SparseSolver {
  const active = new ActiveSet(sparsity);
  const residual = new Float64Array(sensing.rows);
  const correlations = new Float64Array(sensing.columns);
  const products = new Float64Array(sensing.columns);
  const change = new Float64Array(sparsity);
  return {
    solve(b, x) {
      x.fill(0);
      active.size = 0;
      sensing.adjoint(b, correlations);
      const negligible = 1e-11 * Math.sqrt(dot(b, b));
      while (active.size < sparsity) {
        let best = 0;
        for (let column = 1; column < x.length; column++) {
          if (Math.abs(correlations[column]) > Math.abs(correlations[best])) best = column;
        }
        if (Math.abs(correlations[best]) <= negligible) break;
        products.fill(0)[best] = 1;
        sensing.apply(products, residual);
        sensing.adjoint(residual, products);
        if (!active.add(best, products)) return { converged: false, iterations: active.size };
        const { members, size } = active;
        for (let slot = 0; slot < size; slot++) change[slot] = correlations[members[slot]];
        active.solve(change);
        for (let slot = 0; slot < size; slot++) x[members[slot]] += change[slot];
        findResidual(sensing, b, x, residual);
        sensing.adjoint(residual, correlations);
      }
      return { converged: true, iterations: active.size };
    },
  };
}
