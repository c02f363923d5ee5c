import { addScaled, dot } from '../../math/dense';
import type { Shrink } from './norms';
import { findResidual, type Convergence, type Sensing, type SparseSolver } from './sensing';

export interface SplittingOptions {
  /** The shrinking step, over the root mean square of the least-squares solution. */
  stepShare: number;
  /** It has converged when the two half-steps agree to this share of the solution's length. */
  tolerance: number;
  maximumIterations: number;
}

const RELAXATION = 1.7;

/**
 * Douglas–Rachford splitting (Combettes and Pesquet, "Proximal Splitting Methods in Signal
 * Processing"): the least norm among the vectors that `project` allows. A fixed point is a minimum.
 */
export class Splitting {
  private readonly state: Float64Array;
  private readonly shrunk: Float64Array;

  constructor(
    length: number,
    private readonly options: SplittingOptions,
  ) {
    this.state = new Float64Array(length);
    this.shrunk = new Float64Array(length);
  }

  /** `x` comes from `project`, so it fits the measurements even where it has not converged. */
  minimise(
    shrink: Shrink,
    project: (point: Float64Array, nearest: Float64Array) => void,
    x: Float64Array,
  ): Convergence {
    const { state, shrunk } = this;
    const { stepShare, tolerance, maximumIterations } = this.options;
    project(state.fill(0), x);
    state.set(x);
    const step = stepShare * Math.sqrt(dot(x, x) / x.length);
    if (!(step > 0)) return { converged: step === 0, iterations: 0 };
    for (let iterations = 1; iterations <= maximumIterations; iterations++) {
      for (let index = 0; index < x.length; index++) shrunk[index] = 2 * x[index] - state[index];
      shrink(shrunk, step);
      let gap = 0;
      let energy = 0;
      for (let index = 0; index < x.length; index++) {
        const difference = shrunk[index] - x[index];
        state[index] += RELAXATION * difference;
        gap += difference * difference;
        energy += x[index] * x[index];
      }
      project(state, x);
      if (gap <= tolerance * tolerance * energy) return { converged: true, iterations };
    }
    return { converged: false, iterations: maximumIterations };
  }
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
