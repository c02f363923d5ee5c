import { inputError } from '../errors';
import { Cholesky } from '../math/cholesky';
import { dot, multiply, rowsOf } from '../math/dense';

/** Far below the quantisation noise. It keeps a signal like a tone from making A C Aᵀ singular. */
const RIDGE = 1e-9;

/**
 * The linear least-mean-square estimate of a window from its coefficients and the previous
 * window's. For y = A x and a Toeplitz covariance C, x̂ = C Aᵀ (A C Aᵀ)⁻¹ y (Kay, "Fundamentals of
 * Statistical Signal Processing: Estimation Theory", chapter 12). After a gap there is no previous
 * window, and the estimate uses its own alone.
 */
export class WindowEstimator {
  private readonly alone: Float64Array;
  private readonly withPrevious: Float64Array;
  private readonly observed: Float64Array;

  /** `matrix` is row-major, over one window. `autocovariance` reaches over two. */
  constructor(matrix: Float64Array, windowSamples: number, autocovariance: readonly number[]) {
    const rows = rowsOf(matrix, windowSamples);
    const lags = Float64Array.from(
      { length: 3 * windowSamples },
      (_, at) => (autocovariance[Math.abs(at - 2 * windowSamples)] ?? 0) / autocovariance[0],
    );
    // The covariance of each coefficient with each sample of its own window, or of the next.
    const [own, earlier] = [2, 1].map((windows) =>
      rows.map((row) =>
        row.map((_, sample) => dot(row, lags.subarray(windows * windowSamples - sample))),
      ),
    );
    this.alone = estimatorMatrix(rows, own, []);
    this.withPrevious = estimatorMatrix(rows, own, earlier);
    this.observed = new Float64Array(2 * rows.length);
  }

  /** `follows` says that the last call was for the window just before this one. */
  decode(coefficients: Float64Array, follows: boolean, samples: Float64Array): void {
    const { observed } = this;
    const kept = coefficients.length;
    for (let index = 0; index < kept; index++) {
      observed[index] = observed[kept + index];
      observed[kept + index] = coefficients[index];
    }
    if (follows) multiply(this.withPrevious, observed, samples);
    else multiply(this.alone, coefficients, samples);
  }
}

function estimatorMatrix(
  rows: Float64Array[],
  own: Float64Array[],
  earlier: Float64Array[],
): Float64Array {
  const cross = [...earlier, ...own];
  const gram = new Cholesky(cross.length);
  const isPositive = gram.factor((later, other) => {
    const row = rows[later % rows.length];
    const covariance = dot(row, later < earlier.length ? own[other] : cross[other]);
    return later === other ? covariance + RIDGE * dot(row, row) : covariance;
  });
  if (!isPositive) throw badDecoder();
  const estimator = new Float64Array(rows[0].length * cross.length);
  rowsOf(estimator, cross.length).forEach((weights, sample) => {
    cross.forEach((covariances, index) => (weights[index] = covariances[sample]));
    gram.solve(weights);
  });
  return estimator;
}

export function badDecoder(): Error {
  return inputError(
    'bad-decoder',
    'The learned decoder does not hold a valid autocovariance; learn the profile again.',
  );
}
