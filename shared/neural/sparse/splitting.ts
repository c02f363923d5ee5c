import { addScaled, dot } from '../../math/dense';
import type { Shrink } from './norms';
import { findResidual, type Convergence, type Sensing, type SparseSolver } from './sensing';

export interface SplittingOptions {
  /** The shrinking step, over the root mean square of the least-squares solution. */
  stepShare: number;
  /** It has converged when the two half-steps agree to this share of the solution's length. */
  tolerance: number;
  maximumIterations: number;
  /**
   * Only for an exact projection: the step then adapts, and the dual residual must also fall to this
   * share of the dual solution. Without that, a short step looks converged while it still creeps.
   */
  dualTolerance?: number;
}

const RELAXATION = 1.7;
const ITERATIONS_PER_BALANCE = 10;
/** The proof of convergence needs a step that settles. */
const LAST_BALANCE = 500;

/**
 * Douglas–Rachford splitting (Combettes and Pesquet, "Proximal Splitting Methods in Signal
 * Processing"): the least norm among the vectors that `project` allows. A fixed point is a minimum.
 */
export class Splitting {
  private readonly state: Float64Array;
  private readonly work: Float64Array;

  constructor(
    length: number,
    private readonly options: SplittingOptions,
  ) {
    this.state = new Float64Array(length);
    this.work = new Float64Array(length);
  }

  /** `x` comes from `project`, so it fits the measurements even where it has not converged. */
  minimise(
    shrink: Shrink,
    project: (point: Float64Array, nearest: Float64Array) => void,
    x: Float64Array,
  ): Convergence {
    const { state, work } = this;
    const { stepShare, tolerance, maximumIterations, dualTolerance } = this.options;
    project(state.fill(0), x);
    state.set(x);
    let step = stepShare * Math.sqrt(dot(x, x) / x.length);
    if (!(step > 0)) return { converged: step === 0, iterations: 0 };
    for (let iterations = 1; iterations <= maximumIterations; iterations++) {
      for (let index = 0; index < x.length; index++) work[index] = 2 * x[index] - state[index];
      shrink(work, step);
      let gap = 0;
      for (let index = 0; index < x.length; index++) {
        const difference = work[index] - x[index];
        state[index] += RELAXATION * difference;
        gap += difference * difference;
        work[index] = x[index];
      }
      project(state, x);
      if (iterations % ITERATIONS_PER_BALANCE !== 0) continue;

      const energy = dot(x, x);
      if (dualTolerance === undefined) {
        if (gap <= tolerance ** 2 * energy) return { converged: true, iterations };
        continue;
      }
      // The part of the gap that moved x is the dual residual, and the rest is the primal one.
      const moved = squaredDistance(x, work) / RELAXATION ** 2;
      const primal = Math.sqrt(Math.max(0, gap - moved) / energy) / tolerance;
      const dual = Math.sqrt(moved / squaredDistance(state, x)) / dualTolerance;
      if (primal <= 1 && dual <= 1) return { converged: true, iterations };
      if (iterations > LAST_BALANCE) continue;
      // Residual balancing (Boyd et al., "Distributed Optimization and Statistical Learning via the
      // Alternating Direction Method of Multipliers", 3.4.1).
      const factor = dual > 3 * primal ? 2 : primal > 3 * dual ? 0.5 : 1;
      step *= factor;
      for (let index = 0; index < x.length; index++) {
        state[index] = x[index] + factor * (state[index] - x[index]);
      }
    }
    return { converged: false, iterations: maximumIterations };
  }
}

function squaredDistance(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let index = 0; index < a.length; index++) total += (a[index] - b[index]) ** 2;
  return total;
}

/** The x of least norm with Q x = b (Aprile, equation 3.18). */
export function leastNormSolver(
  sensing: Sensing,
  shrink: Shrink,
  options: SplittingOptions,
): SparseSolver {
  const splitting = new Splitting(sensing.columns, options);
  const residual = new Float64Array(sensing.rows);
  return {
    solve(b, x) {
      const project = (point: Float64Array, nearest: Float64Array): void => {
        findResidual(sensing, b, point, residual);
        sensing.adjoint(residual, nearest);
        addScaled(nearest, 1, point);
      };
      return splitting.minimise(shrink, project, x);
    },
  };
}
