// DNL and INL by the histogram methods of IEEE 1241, with the uncertainty that counting leaves.
import { extent, sum } from '../../math/arrays';
import { qOfTail } from '../../math/gaussian';
import { count } from '../../text/phrases';
import type { CodeHistogram } from './histogram';

export const STIMULI = ['ramp', 'sine'] as const;
export type Stimulus = (typeof STIMULI)[number];

export const MOST_HISTOGRAM_BITS = 20;
/** At this count a code's width is known to a third of itself. */
export const FEWEST_SAMPLES_A_CODE = 8;
export const CONFIDENCE = 0.95;
/** A Brownian bridge stays within 2.72 of its largest σ at that confidence; a sine's is a little rougher. */
const INL_SIGMAS = 3;
/** Independent samples stay within this many σ once in ten million times (Kolmogorov). */
const EVEN_SCATTER = 0.5;
/** A sine read as a ramp, or the reverse, bends the curve by about a tenth of the range. */
const WRONG_STIMULUS_BEND = 0.02;

export interface Linearity {
  stimulus: Stimulus;
  /** The first code whose width is measured. The arrays start at it. */
  firstCode: number;
  dnlLsb: Float64Array;
  /** At each code's lower edge, and last at the upper edge of the last. Both ends are 0. */
  inlLsb: Float64Array;
  dnlSigmaLsb: Float64Array;
  inlSigmaLsb: Float64Array;
  /** What a code of average width gets, where that is least. */
  samplesACode: number;
  /** The INL's uncertainty is that of even sampling. */
  isEven?: boolean;
  /** The record stops part-way through a cycle, which may add these errors. */
  partCycle?: { cycles: number; dnlLsb: number; inlLsb: number };
}

export interface LinearityOptions {
  /** By default the one that gives the straighter curve. */
  stimulus?: Stimulus;
  /** The first and last code to measure. By default all between the lowest and highest seen. */
  codes?: [number, number];
}

export interface LinearityFault {
  /** It reads well inside brackets. */
  reason: string;
  advice: string;
}

export function codesSeen(histogram: Float64Array): [number, number] {
  return [histogram.findIndex((hits) => hits > 0), histogram.findLastIndex((hits) => hits > 0)];
}

export function largestMagnitude(values: Float64Array): number {
  return Math.max(...extent(values)!.map(Math.abs));
}

export function analyseLinearity(
  { counts: histogram, alternateCounts, cycleCounter }: CodeHistogram,
  { stimulus, codes }: LinearityOptions = {},
): Linearity | LinearityFault {
  const [lowest, highest] = codesSeen(histogram);
  const [first, last] = codes ?? [lowest + 1, highest - 1];
  const reach = `codes ${lowest} to ${highest}`;
  if (highest - lowest < 3)
    return {
      reason: `the input reaches only ${reach}`,
      advice: 'apply a ramp or a sine over the whole range',
    };
  if (first <= lowest || last >= highest) {
    return {
      reason: `the input reaches ${reach}, and has to pass beyond those measured`,
      advice: `choose --codes within ${lowest + 1}-${highest - 1}`,
    };
  }
  const [ramp, sine] = STIMULI.map((shape) => linearityOf(histogram, shape, first, last));
  const bend = ({ inlLsb }: Linearity): number => largestMagnitude(inlLsb) / inlLsb.length;
  if (ramp.samplesACode === 0) return tooFew(ramp, histogram);
  const straighter = bend(sine) < bend(ramp) ? sine : ramp;
  const result = stimulus ? { ramp, sine }[stimulus] : straighter;
  if (
    bend(result) > Math.max(WRONG_STIMULUS_BEND, 4 * bend(straighter)) &&
    ramp.samplesACode >= FEWEST_SAMPLES_A_CODE
  ) {
    return {
      reason: `the histogram is that of a ${straighter.stimulus}, not a ${result.stimulus}`,
      advice: `use --stimulus ${straighter.stimulus}`,
    };
  }
  if (result === sine && !codes && (lowest > 0 || highest < histogram.length - 1)) {
    return {
      reason: `the sine does not cover the range: it reaches ${reach} of 0 to ${histogram.length - 1}`,
      advice: 'raise it until it clips at both ends, or measure a part well inside it with --codes',
    };
  }
  if (result.samplesACode < FEWEST_SAMPLES_A_CODE - 1e-9) return tooFew(result, histogram);
  const { cycles, repeatedPhases } = cycleCounter;
  // A ramp from a DAC may be locked to the sampling on purpose.
  const fewestLevels = result === ramp ? 0.9 : FEWEST_SAMPLES_A_CODE;
  if (cycles && repeatedPhases && result.samplesACode / cycles < fewestLevels) {
    return {
      reason: `the input repeats every ${count(repeatedPhases, 'sample')}, so it meets too few levels`,
      advice: 'choose a frequency that does not divide the sample rate',
    };
  }
  const half = linearityOf(alternateCounts, result.stimulus, first, last);
  return withPartCycle(withEvenSampling(result, half), cycles);
}

/**
 * A part p of a cycle, beyond the whole ones, shifts F by up to p(1 − p) / cycles, and gives some
 * codes one pass more than others. It is noted where it outweighs the counting.
 */
function withPartCycle(result: Linearity, cycles: number | undefined): Linearity {
  if (cycles === undefined) return result;
  const part = cycles % 1;
  const steepest = result.stimulus === 'sine' ? Math.PI / 2 : 1;
  const inlLsb = (result.dnlLsb.length * steepest * part * (1 - part)) / cycles;
  if (inlLsb <= uncertaintiesOf(result).inlLsb) return result;
  return { ...result, partCycle: { cycles, inlLsb, dnlLsb: 1 / cycles } };
}

/**
 * A slow ramp or a coherent sine is sampled far more evenly than by chance, so the errors of the
 * edges do not add up. Half of the samples then differ from all by as much as all do from the truth.
 */
function withEvenSampling(whole: Linearity, half: Linearity): Linearity {
  const { inlLsb, inlSigmaLsb, samplesACode } = whole;
  if (!(half.samplesACode > 0)) return whole;
  const scatter = largestMagnitude(inlLsb.map((inl, edge) => inl - half.inlLsb[edge]));
  if (scatter > EVEN_SCATTER * largestMagnitude(inlSigmaLsb)) return whole;
  // An edge and the end points are each placed to within one sample at best.
  const sigma = (2 * scatter + 2 / samplesACode) / INL_SIGMAS;
  return {
    ...whole,
    isEven: true,
    inlSigmaLsb: inlSigmaLsb.map((chance) => Math.min(chance, sigma)),
  };
}

function tooFew({ samplesACode }: Linearity, histogram: Float64Array): LinearityFault {
  const needed = Math.ceil((sum(histogram) * FEWEST_SAMPLES_A_CODE) / samplesACode);
  return {
    reason: `too few samples a code: ${samplesACode.toFixed(1)}, where ${FEWEST_SAMPLES_A_CODE} are the least`,
    advice: `capture ${Number.isFinite(needed) ? `over ${count(needed, 'sample')}` : 'more samples'}`,
  };
}

/**
 * With F the share of samples below an edge, the edge lies at F for a ramp and at −cos πF for a
 * sine, up to a gain and an offset that the end points remove. For independent samples
 * cov(Fᵢ, Fⱼ) = Fᵢ(1 − Fⱼ)/S where i ≤ j, which the slopes carry over to the edges.
 */
function linearityOf(
  histogram: Float64Array,
  stimulus: Stimulus,
  firstCode: number,
  lastCode: number,
): Linearity {
  const samples = sum(histogram);
  const codes = lastCode - firstCode + 1;
  let below = sum(histogram.subarray(0, firstCode - 1));
  const shares = new Float64Array(codes + 1).map(
    (_, edge) => (below += histogram[firstCode - 1 + edge]) / samples,
  );
  const isSine = stimulus === 'sine';
  const edges = shares.map((share) => (isSine ? -Math.cos(Math.PI * share) : share));
  const lsb = (edges[codes] - edges[0]) / codes;
  const slopes = shares.map((share) => (isSine ? Math.PI * Math.sin(Math.PI * share) : 1) / lsb);
  const covariance = (lower: number, upper: number): number =>
    (slopes[lower] * slopes[upper] * shares[lower] * (1 - shares[upper])) / samples;
  const dnlLsb = edges.subarray(1).map((edge, code) => (edge - edges[code]) / lsb - 1);
  return {
    stimulus,
    firstCode,
    dnlLsb,
    inlLsb: edges.map((edge, at) => (edge - edges[0]) / lsb - at),
    // One more than was counted, so that a code that never came is not known exactly.
    dnlSigmaLsb: dnlLsb.map(
      (_, code) =>
        (Math.sqrt(histogram[firstCode + code] + 1) * (slopes[code] + slopes[code + 1])) /
        (2 * samples),
    ),
    inlSigmaLsb: edges.map((edge, at) => {
      const up = (edge - edges[0]) / (codes * lsb);
      const down = 1 - up;
      const variance =
        covariance(at, at) +
        down * down * covariance(0, 0) +
        up * up * covariance(codes, codes) +
        2 *
          (down * up * covariance(0, codes) -
            down * covariance(0, at) -
            up * covariance(at, codes));
      return Math.sqrt(Math.max(0, variance));
    }),
    samplesACode: lsb > 0 ? samples / largestMagnitude(slopes) : 0,
  };
}

/** Bounds that hold for all codes at once, and so for the largest DNL and INL too (Bonferroni). */
export function uncertaintiesOf({ dnlSigmaLsb, inlSigmaLsb, partCycle }: Linearity): {
  dnlLsb: number;
  inlLsb: number;
} {
  return {
    dnlLsb:
      qOfTail((1 - CONFIDENCE) / (2 * dnlSigmaLsb.length)) * largestMagnitude(dnlSigmaLsb) +
      (partCycle?.dnlLsb ?? 0),
    inlLsb: INL_SIGMAS * largestMagnitude(inlSigmaLsb) + (partCycle?.inlLsb ?? 0),
  };
}
