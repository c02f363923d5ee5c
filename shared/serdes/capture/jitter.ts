// Splits the edges' time errors into random and deterministic jitter (Stephens, "Jitter Analysis:
// The Dual-Dirac Model, RJ/DJ, and Q-Scale"). A capture has too few edges for its tails alone to
// give σ, so σ comes from what is left without pattern and tones, and the tails place the Diracs.
import { extent, indices } from '../../math/arrays';
import { gaussianTail, qOfTail } from '../../math/gaussian';
import { fitLine } from '../../math/regression';
import type { Wall } from '../dualDirac';
import { historiesOf, patternJitter } from './patternJitter';
import { edgesInSpectrum, periodicJitter, type Tone } from './periodicJitter';

/** The Diracs are placed by this share of the edges on each side, or by `FEWEST_TAIL_EDGES`. */
const PLACING_SHARE = 5e-4;
const FEWEST_TAIL_EDGES = 10;
const SLOPE_SHARE = 0.1;
/** Keeps a noiseless simulation from dividing by zero. */
const SMALLEST_SIGMA_UI = 1e-9;

export interface JitterModel {
  /** The eye lies between the clock's edges at 0 and 1 UI. */
  left: Wall;
  right: Wall;
  /** Peak to peak, with the duty-cycle distortion in it. */
  patternUi: number;
  /** Peak to peak. */
  periodicUi: number;
  dutyCycleUi: number;
  tones: Tone[];
}

export function modelJitter(
  errorsUi: Float64Array,
  bits: Float64Array,
  firstRises: boolean,
): JitterModel {
  const edges = edgesInSpectrum(bits);
  const [startUi, startBits] = [errorsUi.subarray(0, edges), bits.subarray(0, edges)];
  const histories = historiesOf(startBits, firstRises);
  const periodic = periodicJitter(
    less(startUi, patternJitter(startUi, histories).errorsUi),
    startBits,
  );
  // Again, since the tones were noise in the first means.
  const withoutTones = less(startUi, periodic.errorsUi);
  const pattern = patternJitter(withoutTones, histories);
  const sigmaUi = Math.max(
    SMALLEST_SIGMA_UI,
    randomSigma(less(withoutTones, pattern.errorsUi), pattern.fittedMeans),
  );
  const [lowUi, highUi] = extent(periodic.errorsUi) ?? [0, 0];
  const alternatingUi = errorsUi.reduce(
    (total, errorUi, edge) => total + (edge % 2 ? errorUi : -errorUi),
    0,
  );
  return {
    ...placeWalls(errorsUi.slice().sort(), sigmaUi, (bits.length - 1) / bits[bits.length - 1]),
    patternUi: pattern.peakToPeakUi,
    periodicUi: highUi - lowUi,
    dutyCycleUi: Math.abs((2 * alternatingUi) / errorsUi.length),
    tones: periodic.tones,
  };
}

function less(values: Float64Array, parts: Float64Array): Float64Array {
  return values.map((value, edge) => value - parts[edge]);
}

/** The rms, unless the rest is too flat-topped to be Gaussian: crosstalk, say. Then its tails tell. */
function randomSigma(restUi: Float64Array, fittedMeans: number): number {
  const edges = restUi.length;
  const moment = (order: number): number =>
    restUi.reduce((total, value) => total + value ** order, 0) / edges;
  const rmsUi = Math.sqrt((moment(2) * edges) / (edges - fittedMeans));
  const excessKurtosis = moment(4) / moment(2) ** 2 - 3;
  if (!(excessKurtosis < -4 * Math.sqrt(24 / edges))) return rmsUi;

  const sorted = restUi.slice().sort();
  const ranks = indices(Math.ceil(SLOPE_SHARE * edges));
  const line = fitLine(
    // Each Dirac has half of the edges.
    ranks.map((rank) => qOfTail((2 * (rank + 0.5)) / edges)),
    ranks.map((rank) => (sorted[edges - 1 - rank] - sorted[rank]) / 2),
  );
  return Math.min(rmsUi, line?.slope ?? rmsUi);
}

/** Two Gaussians of half the edges each, as far apart as gives the tails that were seen. */
function placeWalls(
  sortedUi: Float64Array,
  sigmaUi: number,
  transitionDensity: number,
): { left: Wall; right: Wall } {
  const edges = sortedUi.length;
  const rank = Math.max(FEWEST_TAIL_EDGES, Math.round(PLACING_SHARE * edges));
  const share = (rank + 0.5) / edges;
  const [earlyUi, lateUi] = [sortedUi[rank], sortedUi[edges - 1 - rank]];
  const reach = (lateUi - earlyUi) / 2 / sigmaUi;
  // The nearer Dirac carries all of a tail where the two coincide, and half where they are apart.
  let [low, high] = [0, reach];
  for (let round = 0; round < 60; round++) {
    const middle = (low + high) / 2;
    if ((gaussianTail(reach - middle) + gaussianTail(reach + middle)) / 2 < share) low = middle;
    else high = middle;
  }
  const weight = (1 + gaussianTail(reach + low) / gaussianTail(reach - low)) / 2;
  const centreUi = (earlyUi + lateUi) / 2;
  const density = { transitionDensity: weight * transitionDensity };
  return {
    left: { meanUi: centreUi + low * sigmaUi, sigmaUi, ...density },
    right: { meanUi: 1 + centreUi - low * sigmaUi, sigmaUi: -sigmaUi, ...density },
  };
}
