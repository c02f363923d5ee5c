import { extent } from '../../math/arrays';
import type { Sweep } from './portPath';

/** De-embedding can leave a slightly negative delay; more than this is a long positive one. */
const MOST_NEGATIVE_TURNS = -0.1;

/** Into −π to π. */
export function wrapAngle(angle: number): number {
  return angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
}

/**
 * The group delay, weighted by power. The finest steps, over which the phase turns least, give a
 * first figure; each coarser set of steps then only has to correct it.
 */
export function estimateDelayS({ frequenciesHz, re, im }: Sweep, expectedS?: number): number {
  const stepsHz = frequenciesHz.subarray(1).map((hertz, point) => hertz - frequenciesHz[point]);
  const [weights, turns] = [stepsHz.slice(), stepsHz.slice()];
  for (let point = 0; point < stepsHz.length; point++) {
    const real = re[point + 1] * re[point] + im[point + 1] * im[point];
    const imaginary = im[point + 1] * re[point] - re[point + 1] * im[point];
    weights[point] = Math.hypot(real, imaginary);
    turns[point] = Math.atan2(imaginary, real);
  }
  const [finestHz, coarsestHz] = extent(stepsHz) ?? [1, 0];
  let delayS = expectedS ?? firstDelayS(stepsHz, weights, turns, finestHz);
  for (let limitHz = 1.5 * finestHz; limitHz < 3 * coarsestHz; limitHz *= 2) {
    let [moment, inertia] = [0, 0];
    stepsHz.forEach((stepHz, point) => {
      if (stepHz > limitHz) return;
      moment += weights[point] * stepHz * wrapAngle(turns[point] + 2 * Math.PI * stepHz * delayS);
      inertia += weights[point] * stepHz * stepHz;
    });
    if (inertia > 0) delayS -= moment / (2 * Math.PI * inertia);
  }
  return delayS;
}

function firstDelayS(
  stepsHz: Float64Array,
  weights: Float64Array,
  turns: Float64Array,
  finestHz: number,
): number {
  let [real, imaginary] = [0, 0];
  stepsHz.forEach((stepHz, point) => {
    if (stepHz > 1.1 * finestHz) return;
    real += weights[point] * Math.cos(turns[point]);
    imaginary += weights[point] * Math.sin(turns[point]);
  });
  const lag = -Math.atan2(imaginary, real) / (2 * Math.PI);
  return (lag < MOST_NEGATIVE_TURNS ? lag + 1 : lag) / finestHz;
}
