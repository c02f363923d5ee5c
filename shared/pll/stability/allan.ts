// The overlapping Allan deviation. Formulas follow Riley, "Handbook of Frequency Stability Analysis".
import gammaincinv from '@stdlib/math-base-special-gammaincinv';
import { noiseExponent, type Exponent } from './noiseType';

/** One standard deviation. */
export const CONFIDENCE = 0.683;

export interface AllanPoint {
  tauS: number;
  terms: number;
  exponent: Exponent;
  deviation: number;
  low: number;
  high: number;
}

/** At octaves, up to a quarter of the record. */
export function allanDeviation(errorsS: Float64Array, intervalS: number): AllanPoint[] {
  const points: AllanPoint[] = [];
  for (let factor = 1; factor <= errorsS.length / 4; factor *= 2) {
    const terms = errorsS.length - 2 * factor;
    let squares = 0;
    for (let at = 0; at < terms; at++)
      squares += (errorsS[at + 2 * factor] - 2 * errorsS[at + factor] + errorsS[at]) ** 2;
    const tauS = factor * intervalS;
    const deviation = Math.sqrt(squares / (2 * terms)) / tauS;
    const exponent = noiseExponent(errorsS, factor);
    const freedom = degreesOfFreedom(exponent, factor, terms);
    // The variance is χ² distributed, and χ² is twice a gamma variable.
    const [low, high] = [1 + CONFIDENCE, 1 - CONFIDENCE].map(
      (twice) => deviation * Math.sqrt(freedom / (2 * gammaincinv(twice / 2, freedom / 2))),
    );
    points.push({ tauS, terms, exponent, deviation, low, high });
  }
  return points;
}

function squareLog(lag: number): number {
  return lag === 0 ? 0 : lag * lag * Math.log(Math.abs(lag));
}

/** The generalised autocovariance of phase at a lag in readings, up to a factor. */
const PHASE_COVARIANCE: Record<Exponent, (lag: number) => number> = {
  2: (lag) => (lag === 0 ? 1 : 0),
  // At long lags the difference cancels to nothing in floating point, and its limit serves.
  1: (lag) =>
    lag > 100
      ? 2 * Math.log(lag) + 3
      : squareLog(lag - 1) - 2 * squareLog(lag) + squareLog(lag + 1),
  0: (lag) => lag,
  [-1]: squareLog,
  [-2]: (lag) => lag ** 3,
};

/** The basic sum of Greenhall and Riley, "Uncertainty of Stability Variances Based on Finite Differences". */
function degreesOfFreedom(exponent: Exponent, factor: number, terms: number): number {
  const phase = (lag: number): number => PHASE_COVARIANCE[exponent](Math.abs(lag));
  const covariance = (lag: number): number =>
    6 * phase(lag) -
    4 * (phase(lag - factor) + phase(lag + factor)) +
    (phase(lag - 2 * factor) + phase(lag + 2 * factor));
  const lags = Math.min(terms, 3 * factor);
  let total = covariance(0) ** 2;
  for (let lag = 1; lag <= lags; lag++)
    total += (lag === lags ? 1 : 2) * (1 - lag / terms) * covariance(lag) ** 2;
  return (terms * covariance(0) ** 2) / total;
}
