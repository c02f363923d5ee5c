import { realDft } from '../../math/realDft';
import { windowOf, type WindowName } from './windows';

export interface Periodogram {
  window: WindowName;
  /** Of the record. */
  length: number;
  /** Weighted by the window, and taken off before the transform. */
  mean: number;
  /** One-sided. The bins of a sine of amplitude A sum to A²/2, and those of noise to its variance. */
  powers: Float64Array;
  /** The window's equivalent noise bandwidth. */
  noiseBins: number;
  /** The largest bin above DC. */
  peak: number;
  /** Without a window: how far the tone is from the middle of that bin, in bins. */
  detuning: number;
}

export function periodogramOf(samples: Float64Array, window: WindowName): Periodogram {
  const { length } = samples;
  const weighted = windowOf(window, length);
  let total = 0;
  let weight = 0;
  let energy = 0;
  for (let at = 0; at < length; at++) {
    total += weighted[at] * samples[at];
    weight += weighted[at];
    energy += weighted[at] * weighted[at];
  }
  const mean = total / weight;
  for (let at = 0; at < length; at++) weighted[at] *= samples[at] - mean;
  const bins = realDft(weighted);
  const powers = new Float64Array(bins.length / 2);
  const scale = 2 / (length * energy);
  let peak = 1;
  for (let bin = 1; bin < powers.length; bin++) {
    const re = bins[2 * bin];
    const im = bins[2 * bin + 1];
    powers[bin] = (re * re + im * im) * (2 * bin === length ? scale / 2 : scale);
    if (powers[bin] > powers[peak]) peak = bin;
  }
  const noiseBins = (length * energy) / weight ** 2;
  return { window, length, mean, powers, noiseBins, peak, detuning: detuningOf(bins, peak) };
}

/** Jacobsen and Kootsookos, "Fast, Accurate Frequency Estimators". NaN at the last bin. */
function detuningOf(bins: Float64Array, peak: number): number {
  const [re, im] = [0, 1].map((part) => {
    const [below, at, above] = [-2, 0, 2].map((step) => bins[2 * peak + step + part]);
    return { slope: below - above, curve: 2 * at - below - above };
  });
  return (re.slope * re.curve + im.slope * im.curve) / (re.curve ** 2 + im.curve ** 2);
}
