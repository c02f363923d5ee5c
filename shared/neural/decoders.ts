import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { inputError } from '../errors';
import { hadamardSign, hadamardTransform } from '../math/hadamard';
import { WINDOW_SAMPLES } from './cht';

export const DECODER_KINDS = ['linear', 'learned'] as const;
export type DecoderKind = (typeof DECODER_KINDS)[number];

/** The learned decoder looks at two windows, so it needs this many lags. */
export const AUTOCOVARIANCE_LAGS = 2 * WINDOW_SAMPLES;

/**
 * What is kept of a training signal. The decoder's matrix follows from it and from the rows on the
 * chip, so it stays right when a LUT is changed.
 */
export interface LearnedDecoder {
  trainedOn: string;
  sampleRateHz: number;
  /** For each channel, from lag 0, in codes squared. Empty for a channel that was flat. */
  autocovariance: number[][];
  /** Where present, `autocovariance` goes by source, and channel c is Σ mixing[c][s] × source s. */
  mixing?: number[][];
}

/** The quick checks: enough lags, and none larger than the variance. */
export function isAutocovariance(lags: readonly number[]): boolean {
  return (
    lags.length >= AUTOCOVARIANCE_LAGS &&
    lags[0] > 0 &&
    lags.every((lag) => Math.abs(lag) <= lags[0])
  );
}

export interface ChannelDecoder {
  /** `follows` says that the last call was for the window just before this one. */
  decode(coefficients: Int16Array, follows: boolean, samples: Float64Array): void;
}

/** x̂ = Hᵀ P_Ωᵀ y / N (Uran et al., section II). A row that is in the LUT twice counts once. */
export function linearDecoder(rows: readonly number[]): ChannelDecoder {
  return {
    decode(coefficients, _follows, samples) {
      samples.fill(0);
      for (let slot = 0; slot < rows.length; slot++) {
        samples[rows[slot]] = coefficients[slot] / WINDOW_SAMPLES;
      }
      hadamardTransform(samples);
    },
  };
}

/**
 * The linear least-mean-square estimate of a window from its coefficients and the previous
 * window's. After a gap there is no previous window, and the estimate uses its own alone.
 */
export function learnedDecoder(
  rows: readonly number[],
  autocovariance: readonly number[],
): ChannelDecoder {
  const distinctRows = [...new Set(rows)];
  const slots = distinctRows.map((row) => rows.indexOf(row));
  const kept = slots.length;
  const alone = estimatorMatrix(distinctRows, autocovariance, 1);
  const withPrevious = estimatorMatrix(distinctRows, autocovariance, 2);
  const observed = new Float64Array(2 * kept);
  const own = observed.subarray(kept);
  return {
    decode(coefficients, follows, samples) {
      observed.copyWithin(0, kept);
      for (let index = 0; index < kept; index++) own[index] = coefficients[slots[index]];
      if (follows) multiply(withPrevious, observed, samples);
      else multiply(alone, own, samples);
    },
  };
}

function multiply(matrix: Float64Array, vector: Float64Array, product: Float64Array): void {
  const columns = vector.length;
  for (let row = 0, at = 0; row < product.length; row++) {
    let total = 0;
    for (let column = 0; column < columns; column++) total += matrix[at++] * vector[column];
    product[row] = total;
  }
}

/**
 * For y = A x and a Toeplitz covariance C, x̂ = C Aᵀ (A C Aᵀ)⁻¹ y (Kay, "Fundamentals of Statistical
 * Signal Processing: Estimation Theory", chapter 12). Returns the rows for the last window.
 */
function estimatorMatrix(
  rows: number[],
  autocovariance: readonly number[],
  windows: number,
): Float64Array {
  const length = windows * WINDOW_SAMPLES;
  if (!isAutocovariance(autocovariance)) throw badDecoder();
  const covariance = new Matrix(length, length);
  const sampling = new Matrix(windows * rows.length, length);
  for (let sample = 0; sample < length; sample++) {
    for (let other = 0; other < length; other++) {
      covariance.set(sample, other, autocovariance[Math.abs(sample - other)] / autocovariance[0]);
    }
    const firstRow = Math.floor(sample / WINDOW_SAMPLES) * rows.length;
    rows.forEach((row, slot) => {
      sampling.set(firstRow + slot, sample, hadamardSign(row, sample % WINDOW_SAMPLES));
    });
  }
  const crossCovariance = sampling.mmul(covariance);
  const gram = crossCovariance.mmul(sampling.transpose());
  // Exactly symmetric, and with a ridge far below the quantisation noise, for signals like a tone.
  const conditioned = Matrix.add(gram, gram.transpose())
    .div(2)
    .add(Matrix.eye(gram.rows, gram.rows, 1e-9 * WINDOW_SAMPLES));
  const factors = new CholeskyDecomposition(conditioned);
  if (!factors.isPositiveDefinite()) throw badDecoder();
  const lastWindow = crossCovariance.subMatrix(
    0,
    gram.rows - 1,
    length - WINDOW_SAMPLES,
    length - 1,
  );
  return Float64Array.from(factors.solve(lastWindow).transpose().to1DArray());
}

function badDecoder(): Error {
  return inputError(
    'bad-decoder',
    'The learned decoder does not hold a valid autocovariance; learn the profile again.',
  );
}

/** Channels with nothing learned for them fall back on the linear decoder. */
export function decoderFor(
  rows: readonly number[],
  learned: LearnedDecoder | undefined,
  channel: number,
): ChannelDecoder {
  const autocovariance = learned?.autocovariance.at(channel);
  return autocovariance?.length ? learnedDecoder(rows, autocovariance) : linearDecoder(rows);
}
