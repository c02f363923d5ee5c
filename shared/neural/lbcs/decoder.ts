import { inputError } from '../../errors';
import { indices, sum } from '../../math/arrays';
import { Cholesky } from '../../math/cholesky';
import { hadamardSign } from '../../math/hadamard';
import { WINDOW_SAMPLES } from '../cht';
import type { ChannelDecoder } from '../decoders';

/**
 * The learned decoder behind a threshold T. A coefficient that was held back is known only to lie
 * within ±T, so it counts as a zero with the noise T²/3, and x̂ = C Aᵀ (A C Aᵀ + noise)⁻¹ y is
 * solved anew for each window.
 */
export function thresholdedDecoder(
  rows: readonly number[],
  threshold: number,
  autocovariance: readonly number[],
): ChannelDecoder {
  const slots = [...new Set(rows)].map((row) => rows.indexOf(row));
  const kept = slots.length;
  const columns = indices(WINDOW_SAMPLES);
  /** The previous window's coefficients, then this one's. */
  const observations = [0, WINDOW_SAMPLES].flatMap((start) =>
    slots.map((slot) => ({
      start,
      signs: columns.map((column) => hadamardSign(rows[slot], column)),
    })),
  );
  const cross = observations.map(({ start, signs }) =>
    Float64Array.from(indices(2 * WINDOW_SAMPLES), (sample) =>
      sum(signs.map((sign, column) => sign * autocovariance[Math.abs(sample - start - column)])),
    ),
  );
  const gram = cross.map((covariance) =>
    observations.map(({ start, signs }) =>
      sum(signs.map((sign, column) => sign * covariance[start + column])),
    ),
  );
  const ridge = 1e-9 * WINDOW_SAMPLES * autocovariance[0];
  const heldBackVariance = (threshold * (threshold - 1)) / 3;
  const [alone, withPrevious] = [new Cholesky(kept), new Cholesky(2 * kept)];
  const observed = new Float64Array(2 * kept);
  const weights = new Float64Array(2 * kept);
  return {
    decode(coefficients, follows, samples) {
      observed.copyWithin(0, kept);
      slots.forEach((slot, index) => (observed[kept + index] = coefficients[slot]));
      const [factors, first] = follows ? [withPrevious, 0] : [alone, kept];
      const isPositive = factors.factor(
        (row, column) =>
          gram[first + row][first + column] +
          (row !== column ? 0 : ridge + (observed[first + row] === 0 ? heldBackVariance : 0)),
      );
      if (!isPositive) {
        throw inputError(
          'bad-decoder',
          'The learned decoder does not hold a valid autocovariance; learn the profile again.',
        );
      }
      weights.set(observed.subarray(first));
      factors.solve(weights);
      samples.fill(0);
      for (let index = 0; index < factors.size; index++) {
        const covariance = cross[first + index];
        for (let at = 0; at < WINDOW_SAMPLES; at++)
          samples[at] += weights[index] * covariance[WINDOW_SAMPLES + at];
      }
    },
  };
}
