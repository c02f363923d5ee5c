// A measured sweep as a function of any frequency. A long line's phasor turns far between points,
// so what is interpolated is its magnitude, and its phase with the delay taken out.
import { clamp } from '../../math/arrays';
import { polar } from '../../math/complex';
import { fitLine, type Line } from '../../math/regression';
import type { Response } from '../bundle';
import { estimateDelayS, wrapAngle } from './delay';
import { magnitudesOf, type Sweep } from './portPath';

/** The trends at the ends are fitted up to this many times the first frequency… */
const LOW_END = 3;
/** …and from this share of the last. */
const HIGH_END = 0.8;
/** The response has faded to nothing at this many times the last frequency. */
const FADED = 2;

export interface SampledResponse {
  response: Response;
  /** The group delay, weighted by power. */
  delayS: number;
  /** How far the phase, carried on to DC, misses a real value; 0 where the sweep has DC. */
  dcPhaseError: number;
}

interface Knots {
  hertz: number[];
  magnitudes: number[];
  /** Unwrapped, without the delay. */
  phases: number[];
}

/** Needs two points or more. `expectedDelayS` settles a delay that the steps leave ambiguous. */
export function sampledResponse(sweep: Sweep, expectedDelayS?: number): SampledResponse {
  const delayS = estimateDelayS(sweep, expectedDelayS);
  const knots = knotsOf(sweep, delayS);
  const beyond = rollOff(knots);
  const dcPhaseError = knots.hertz[0] > 0 ? extendToDc(knots) : 0;
  const { hertz, magnitudes, phases } = knots;
  const last = hertz.length - 1;

  const response: Response = (frequencyHz) => {
    if (frequencyHz <= 0) return { re: magnitudes[0] * Math.sign(Math.cos(phases[0])), im: 0 };
    const lag = 2 * Math.PI * frequencyHz * delayS;
    if (frequencyHz >= hertz[last]) {
      const [magnitude, phase] = beyond(frequencyHz);
      return polar(magnitude, phase - lag);
    }
    let [low, high] = [0, last];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (hertz[middle] <= frequencyHz) low = middle;
      else high = middle;
    }
    const share = (frequencyHz - hertz[low]) / (hertz[high] - hertz[low]);
    return polar(
      between(magnitudes[low], magnitudes[high], share),
      phases[low] + share * (phases[high] - phases[low]) - lag,
    );
  };
  return { response, delayS, dcPhaseError };
}

/** Loss grows evenly in decibels, and coupling evenly in magnitude. */
function between(low: number, high: number, share: number): number {
  return high > 0 && high < low ? low * (high / low) ** share : low + share * (high - low);
}

function knotsOf(sweep: Sweep, delayS: number): Knots {
  const hertz = Array.from(sweep.frequenciesHz);
  const magnitudes = Array.from(magnitudesOf(sweep));
  const phases: number[] = [];
  hertz.forEach((frequencyHz, point) => {
    const angle = Math.atan2(sweep.im[point], sweep.re[point]) + 2 * Math.PI * frequencyHz * delayS;
    const previous = phases[point - 1] ?? 0;
    phases.push(magnitudes[point] > 0 ? previous + wrapAngle(angle - previous) : previous);
  });
  // Coupling starts from nothing, and nothing has no phase.
  if (hertz[0] === 0 && magnitudes[0] < magnitudes[1] / 100) phases[0] = phases[1];
  return { hertz, magnitudes, phases };
}

function trend(hertz: number[], values: number[], from: number, to: number): Line {
  const line = fitLine(hertz.slice(from, to), values.slice(from, to));
  return line && Number.isFinite(line.slope) ? line : { slope: 0, intercept: values[from] };
}

/** Adds a point at 0 Hz, and returns the phase that had to be given up to make it real. */
function extendToDc({ hertz, magnitudes, phases }: Knots): number {
  const end = Math.max(2, hertz.findLastIndex((value) => value <= LOW_END * hertz[0]) + 1);
  const linear = trend(hertz, magnitudes, 0, end);
  const logarithmic = trend(hertz, magnitudes.slice(0, end).map(Math.log), 0, end);
  const carried = linear.slope < 0 ? Math.exp(logarithmic.intercept) : linear.intercept;
  const phase = trend(hertz, phases, 0, end).intercept;
  const realPhase = Math.PI * Math.round(phase / Math.PI);
  const isCoupling = carried < magnitudes[0] / 2;
  hertz.unshift(0);
  magnitudes.unshift(isCoupling ? 0 : clamp(carried, 0, Math.max(1, magnitudes[0])));
  phases.unshift(isCoupling ? phase : realPhase);
  return isCoupling ? 0 : Math.abs(phase - realPhase);
}

/** Carries on the last slopes of loss and phase under a raised cosine, since an edge would ring. */
function rollOff({ hertz, magnitudes, phases }: Knots): (frequencyHz: number) => [number, number] {
  const last = hertz.length - 1;
  const [lastHz, magnitude, phase] = [hertz[last], magnitudes[last], phases[last]];
  const start = Math.min(
    last - 1,
    hertz.findIndex((value) => value >= HIGH_END * lastHz),
  );
  const lossSlope = Math.min(0, trend(hertz, magnitudes.map(Math.log), start, last + 1).slope);
  const phaseSlope = trend(hertz, phases, start, last + 1).slope;
  return (frequencyHz) => {
    const pastHz = frequencyHz - lastHz;
    const window = (1 + Math.cos(Math.PI * Math.min(1, pastHz / ((FADED - 1) * lastHz)))) / 2;
    return [magnitude * Math.exp(lossSlope * pastHz) * window, phase + phaseSlope * pastHz];
  };
}
