// Noise and crosstalk span only a few codes, whose uneven widths would pass for a change of gain.
import { fitSine } from '../sineFit';

const FEWEST_HITS = 8;

/** Replaces each code by the mean input that gives it. Returns the variance that the ADC adds to them. */
export type AdcCorrection = (codes: Float64Array) => number;

/** From a sine of `amplitudeLsb` on the ADC alone. Undefined if it did not show. */
export function adcCorrectionOf(
  sineCodes: Float64Array,
  cyclesPerSample: number,
  amplitudeLsb: number,
): AdcCorrection | undefined {
  const fit = fitSine(sineCodes, cyclesPerSample);
  if (!fit || Math.abs(fit.amplitude / amplitudeLsb - 1) > 0.3) return undefined;
  const errors = new Map<number, { hits: number; total: number; squares: number }>();
  sineCodes.forEach((code, at) => {
    const error =
      fit.offset +
      amplitudeLsb * Math.cos(2 * Math.PI * fit.cyclesPerSample * at + fit.phase) -
      code;
    const entry =
      errors.get(code) ?? errors.set(code, { hits: 0, total: 0, squares: 0 }).get(code)!;
    entry.hits++;
    entry.total += error;
    entry.squares += error ** 2;
  });
  return (codes) => {
    let variance = 0;
    codes.forEach((code, at) => {
      const { hits = 0, total = 0, squares = 0 } = errors.get(code) ?? {};
      const isKnown = hits >= FEWEST_HITS;
      if (isKnown) codes[at] += total / hits;
      variance += isKnown ? (squares - total ** 2 / hits) / (hits - 1) : fit.residualRms ** 2;
    });
    return variance / codes.length;
  };
}
