import { addScaled, dot } from '../../math/dense';
import { ActiveSet } from './activeSet';
import { findResidual, type Convergence, type Sensing, type SparseSolver } from './sensing';

/** The path has ended when its penalty has fallen to this share of the first. */
const END_OF_PATH = 1e-11;
/** How closely the answer must meet the optimality conditions. */
const TOLERANCE = 1e-6;

/**
 * Exact ℓ₁ minimisation: follows the lasso's piecewise linear path until its penalty is zero (Donoho
 * and Tsaig, "Fast Solution of ℓ₁-Norm Minimization Problems When the Solution May Be Sparse").
 * It reports convergence only where a dual certificate proves the answer.
 */
export class Homotopy implements SparseSolver {
  private readonly active: ActiveSet;
  /** Columns of QᵀQ, each computed when it is first needed. */
  private readonly gram: (Float64Array | undefined)[];
  /** Active columns, and those that depend on them. */
  private readonly isBarred: Uint8Array;
  private readonly signs: Float64Array;
  private readonly direction: Float64Array;
  private readonly correlations: Float64Array;
  /** How fast each correlation falls along the path. At its end, Qᵀ times the dual solution. */
  private readonly slopes: Float64Array;
  private readonly residual: Float64Array;

  constructor(private readonly sensing: Sensing) {
    const { rows, columns } = sensing;
    this.active = new ActiveSet(rows);
    this.gram = Array.from({ length: columns }, () => undefined);
    this.isBarred = new Uint8Array(columns);
    this.signs = new Float64Array(rows);
    this.direction = new Float64Array(rows);
    this.correlations = new Float64Array(columns);
    this.slopes = new Float64Array(columns);
    this.residual = new Float64Array(rows);
  }

  solve(b: Float64Array, x: Float64Array): Convergence {
    const { active, correlations, direction, slopes, isBarred } = this;
    x.fill(0);
    slopes.fill(0);
    isBarred.fill(0);
    active.size = 0;
    this.sensing.adjoint(b, correlations);
    let penalty = 0;
    for (let column = 0; column < x.length; column++) {
      penalty = Math.max(penalty, Math.abs(correlations[column]));
    }
    if (!(penalty > 0)) return { converged: penalty === 0, iterations: 0 };
    const end = END_OF_PATH * penalty;
    const maximumIterations = 20 * active.capacity + 100;

    for (let iterations = 1; iterations <= maximumIterations; iterations++) {
      let step = penalty - end;
      let entering = -1;
      let leaving = -1;
      for (let column = 0; column < x.length && active.size < active.capacity; column++) {
        const correlation = correlations[column];
        const rising = 1 - slopes[column];
        const falling = 1 + slopes[column];
        if (penalty - correlation < step * rising && rising > 1e-9 && !isBarred[column]) {
          step = Math.max(0, (penalty - correlation) / rising);
          entering = column;
        }
        if (penalty + correlation < step * falling && falling > 1e-9 && !isBarred[column]) {
          step = Math.max(0, (penalty + correlation) / falling);
          entering = column;
        }
      }
      for (let slot = 0; slot < active.size; slot++) {
        if (direction[slot] * this.signs[slot] > -1e-9) continue;
        const untilZero = Math.max(0, -x[active.members[slot]] / direction[slot]);
        if (untilZero >= step) continue;
        step = untilZero;
        leaving = slot;
      }
      for (let slot = 0; slot < active.size; slot++) {
        x[active.members[slot]] += step * direction[slot];
      }
      addScaled(correlations, -step, slopes);
      penalty -= step;
      if (leaving >= 0) this.leave(leaving, x);
      else if (entering >= 0) this.enter(entering);
      else return { converged: this.finish(b, x), iterations };
    }
    return { converged: false, iterations: maximumIterations };
  }

  private enter(column: number): void {
    const { active } = this;
    this.isBarred[column] = 1;
    if (!active.add(column, this.gramColumn(column))) return;
    this.signs[active.size - 1] = Math.sign(this.correlations[column]);
    this.turn();
  }

  private leave(slot: number, x: Float64Array): void {
    const { active, isBarred } = this;
    x[active.members[slot]] = 0;
    active.remove(slot);
    this.signs.copyWithin(slot, slot + 1);
    isBarred.fill(0);
    for (let other = 0; other < active.size; other++) isBarred[active.members[other]] = 1;
    this.turn();
  }

  /** Finds the direction in which all active correlations fall alike. */
  private turn(): void {
    const { active, direction, slopes } = this;
    const { members, size } = active;
    direction.set(this.signs);
    active.solve(direction);
    slopes.fill(0);
    let slot = 0;
    for (; slot + 4 <= size; slot += 4) {
      const first = this.gramColumn(members[slot]);
      const second = this.gramColumn(members[slot + 1]);
      const third = this.gramColumn(members[slot + 2]);
      const fourth = this.gramColumn(members[slot + 3]);
      const a = direction[slot];
      const b = direction[slot + 1];
      const c = direction[slot + 2];
      const d = direction[slot + 3];
      for (let at = 0; at < slopes.length; at++) {
        slopes[at] += a * first[at] + b * second[at] + c * third[at] + d * fourth[at];
      }
    }
    for (; slot < size; slot++) addScaled(slopes, direction[slot], this.gramColumn(members[slot]));
  }

  /** Removes the rounding gathered on the way. Then x must fit, and close the duality gap. */
  private finish(b: Float64Array, x: Float64Array): boolean {
    const { active, sensing, residual, correlations, direction, slopes } = this;
    findResidual(sensing, b, x, residual);
    sensing.adjoint(residual, correlations);
    for (let slot = 0; slot < active.size; slot++) {
      direction[slot] = correlations[active.members[slot]];
    }
    active.solve(direction);
    for (let slot = 0; slot < active.size; slot++) x[active.members[slot]] += direction[slot];
    findResidual(sensing, b, x, residual);
    let norm = 0;
    let dualNorm = 0;
    for (let column = 0; column < x.length; column++) {
      norm += Math.abs(x[column]);
      dualNorm = Math.max(dualNorm, Math.abs(slopes[column]));
    }
    return (
      dot(residual, residual) <= TOLERANCE ** 2 * dot(b, b) &&
      dot(slopes, x) >= (1 - TOLERANCE) * norm * dualNorm
    );
  }

  private gramColumn(column: number): Float64Array {
    let products = this.gram[column];
    if (products) return products;
    products = this.gram[column] = new Float64Array(this.sensing.columns);
    products[column] = 1;
    this.sensing.apply(products, this.residual);
    this.sensing.adjoint(this.residual, products);
    return products;
  }
}
