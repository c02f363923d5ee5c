import { Homotopy } from './homotopy';
import { shrinkEach } from './norms';
import { DenseSensing, type Convergence, type Sensing, type SparseSolver } from './sensing';
import { leastNormSolver } from './splitting';

/** The exact path, and splitting for the rare system whose ties the path cannot get past. */
export function basisPursuitSolver(sensing: Sensing): SparseSolver {
  const homotopy = new Homotopy(sensing);
  const options = { stepShare: 0.3, tolerance: 1e-7, dualTolerance: 1e-6, maximumIterations: 5000 };
  const splitting = leastNormSolver(sensing, shrinkEach, options);
  return {
    solve(b, x) {
      const path = homotopy.solve(b, x);
      if (path.converged) return path;
      const { converged, iterations } = splitting.solve(b, x);
      return { converged, iterations: path.iterations + iterations };
    },
  };
}

/** The x of least ℓ₁ norm with A x = y (Aprile, equation 3.11). Set it up once for many y. */
export class BasisPursuit {
  private readonly sensing: DenseSensing;
  private readonly solver: SparseSolver;
  private readonly whitened: Float64Array;

  /** `matrix` is row-major. Its rows may be dependent. */
  constructor(matrix: Float64Array, rows: number, columns: number) {
    this.sensing = new DenseSensing(matrix, rows, columns);
    this.solver = basisPursuitSolver(this.sensing);
    this.whitened = new Float64Array(rows);
  }

  /** A system with no solution does not converge. */
  solve(y: ArrayLike<number>, x: Float64Array): Convergence {
    const isConsistent = this.sensing.whiten(y, this.whitened);
    const { converged, iterations } = this.solver.solve(this.whitened, x);
    return { converged: converged && isConsistent, iterations };
  }
}
