// Which power law rules at an averaging time. It sets the width of a confidence interval.
import { clamp } from '../../math/arrays';
import { differences, rmsOf } from './timeError';

/** α in S_y(f) ∝ f^α. */
export type Exponent = 2 | 1 | 0 | -1 | -2;

export const NOISE_NAMES: Record<Exponent, string> = {
  2: 'white phase',
  1: 'flicker phase',
  0: 'white frequency',
  [-1]: 'flicker frequency',
  [-2]: 'random-walk frequency',
};

const FEWEST_FOR_CORRELATION = 30;
const FEWEST_FOR_RATIO = 10;

/** Where too few averages fit into the record to tell, that of half the factor carries over. */
export function noiseExponent(errorsS: Float64Array, factor: number): Exponent {
  const length = Math.ceil(errorsS.length / factor);
  if (length < FEWEST_FOR_RATIO && factor > 1) return noiseExponent(errorsS, factor / 2);
  const thinned = new Float64Array(length).map((_, at) => errorsS[at * factor]);
  if (length >= FEWEST_FOR_CORRELATION) return byCorrelation(thinned);
  return byVarianceRatio(differences(thinned)) ?? byModifiedVariance(errorsS, factor);
}

/** Riley and Greenhall, "Power Law Noise Identification Using the Lag 1 Autocorrelation". */
function byCorrelation(phase: Float64Array): Exponent {
  for (let order = 0, values = phase; ; order++, values = differences(values)) {
    const mean = values.reduce((total, value) => total + value, 0) / values.length;
    let [products, squares] = [0, 0];
    for (let at = 0; at < values.length; at++) {
      squares += (values[at] - mean) ** 2;
      if (at > 0) products += (values[at] - mean) * (values[at - 1] - mean);
    }
    const delta = products / (squares + products) || 0;
    if (delta < 0.25 || order === 2)
      return clamp(2 - 2 * order - Math.round(2 * delta), -2, 2) as Exponent;
  }
}

/** Barnes's B₁, the ordinary variance over Allan's. Undefined for phase noise, whose two kinds it cannot part. */
function byVarianceRatio(frequencies: Float64Array): Exponent | undefined {
  const { length } = frequencies;
  const steps = differences(frequencies);
  const allan = steps.reduce((total, step) => total + step ** 2, 0) / (2 * steps.length);
  const ratio = (rmsOf(frequencies) ** 2 * length) / (length - 1) / allan;
  // For an Allan variance that goes as τ^μ.
  const expected = (mu: number): number =>
    (length / (2 * (length - 1))) *
    (mu === 0 ? Math.log2(length) : (1 - length ** mu) / (1 - 2 ** mu));
  const mu = [1, 0, -1].find((each) => ratio > Math.sqrt(expected(each) * expected(each - 1)));
  return mu === undefined ? undefined : ((-1 - mu) as Exponent);
}

/** R(n), the modified variance over Allan's, is 1/n for white phase noise and far more for flicker. */
function byModifiedVariance(errorsS: Float64Array, factor: number): Exponent {
  const terms = errorsS.length - 2 * factor;
  const second = (at: number): number =>
    errorsS[at + 2 * factor] - 2 * errorsS[at + factor] + errorsS[at];
  let [plain, modified, running] = [0, 0, 0];
  for (let at = 0; at < terms; at++) {
    plain += second(at) ** 2 / terms;
    running += second(at) - (at >= factor ? second(at - factor) : 0);
    if (at >= factor - 1) modified += (running / factor) ** 2 / (terms - factor + 1);
  }
  const flicker = 3.37 / (1.038 + 3 * Math.log(Math.PI * factor));
  return modified / plain > Math.sqrt(flicker / factor) ? 1 : 2;
}
