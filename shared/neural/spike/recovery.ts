import { indices } from '../../math/arrays';
import { Cholesky } from '../../math/cholesky';
import { measure, SPIKE_SAMPLES, WINDOW_SAMPLES } from './format';

/** Any spike lies wholly in one of the blocks that are this long and start a spike's length apart. */
const BLOCK_SAMPLES = 2 * SPIKE_SAMPLES;
const BLOCK_COUNT = WINDOW_SAMPLES / SPIKE_SAMPLES - 1;

interface Support {
  columns: number[];
  /** Of ΦᵀΦ on these columns, once it has been needed. Null where that is singular. */
  factors?: Cholesky | null;
}

/**
 * Recovers spikes from y = Φ x by their consecutive samples. One block, or two, has fewer samples
 * than there are sums, so least squares on the right ones fits exactly and on others does not.
 * An answer counts only if its whole numbers give back every sum.
 */
export class ConsecutiveRecovery {
  private readonly supports: Support[];
  /** Φ's columns. */
  private readonly columns: Float64Array[];
  private readonly gram: Float64Array[];

  constructor(
    private readonly matrix: Float64Array,
    spikeCount: 1 | 2,
  ) {
    const rows = indices(matrix.length / WINDOW_SAMPLES);
    this.columns = indices(WINDOW_SAMPLES).map((column) =>
      Float64Array.from(rows, (row) => matrix[row * WINDOW_SAMPLES + column]),
    );
    this.gram = this.columns.map((first, row) =>
      Float64Array.from(this.columns.slice(0, row + 1), (second) => dot(first, second)),
    );
    const blocks = indices(BLOCK_COUNT).map((block) =>
      indices(BLOCK_SAMPLES).map((at) => block * SPIKE_SAMPLES + at),
    );
    // Any two blocks lie within some pair that does not overlap.
    const pairs = blocks.flatMap((first, block) =>
      blocks.slice(block + 2).map((second) => [...first, ...second]),
    );
    this.supports = (spikeCount === 1 ? blocks : pairs).map((columns) => ({ columns }));
  }

  /** Where nothing fits, returns false and leaves the nearest fit. */
  solve(sums: Float64Array, samples: Float64Array): boolean {
    const correlations = this.columns.map((column) => dot(column, sums));
    const energy = dot(sums, sums);
    let least = Infinity;
    samples.fill(0);
    for (const support of this.supports) {
      const { columns } = support;
      if (support.factors === undefined) {
        const factors = new Cholesky(columns.length);
        support.factors = factors.factor((row, column) => this.gram[columns[row]][columns[column]])
          ? factors
          : null;
      }
      if (!support.factors) continue;
      const known = Float64Array.from(columns, (column) => correlations[column]);
      const values = known.slice();
      support.factors.solve(values);
      const residual = energy - dot(known, values);
      if (residual >= least) continue;
      least = residual;
      samples.fill(0);
      columns.forEach((column, at) => (samples[column] = Math.round(values[at]) + 0));
      if (residual < 1 && measure(this.matrix, samples).every((total, row) => total === sums[row]))
        return true;
    }
    return false;
  }
}

function dot(first: Float64Array, second: Float64Array): number {
  let total = 0;
  for (let at = 0; at < first.length; at++) total += first[at] * second[at];
  return total;
}
