import { indices } from '../math/arrays';
import { hadamardSign, hadamardTransform } from '../math/hadamard';
import { WINDOW_SAMPLES } from './cht';
import { badDecoder, WindowEstimator } from './windowEstimator';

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

/** The `WindowEstimator` of a LUT's rows. */
export function learnedDecoder(
  rows: readonly number[],
  autocovariance: readonly number[],
): ChannelDecoder {
  if (!isAutocovariance(autocovariance)) throw badDecoder();
  const distinctRows = [...new Set(rows)];
  const slots = distinctRows.map((row) => rows.indexOf(row));
  const matrix = Float64Array.from(
    distinctRows.flatMap((row) => indices(WINDOW_SAMPLES).map((at) => hadamardSign(row, at))),
  );
  const estimator = new WindowEstimator(matrix, WINDOW_SAMPLES, autocovariance);
  const distinct = new Float64Array(slots.length);
  return {
    decode(coefficients, follows, samples) {
      for (let index = 0; index < slots.length; index++) {
        distinct[index] = coefficients[slots[index]];
      }
      estimator.decode(distinct, follows, samples);
    },
  };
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
