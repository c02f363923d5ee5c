import { indices, sum } from '../math/arrays';
import { bisect } from '../math/bisect';
import { gaussianTail } from '../math/gaussian';
import { cursorsOf, pulseAt, type Source } from './cursors';
import { Interference, LEVEL_TOLERANCE_V } from './interference';

/** Positions are taken to this part of a sample. */
export const STEPS_PER_SAMPLE = 8;
/** The chance of a larger jitter is below 1e-17. */
const JITTER_REACH_SIGMAS = 8.5;
/** Between positions whose Q differs by more than this, Q is worked out and not interpolated. */
const LARGEST_Q_STEP = 3;
const IRRELEVANT_Q = 12;

export interface SlicerInput {
  /** The victim first. */
  sources: readonly Source[];
  samplesPerUi: number;
  noiseV: number;
  /** Gaussian, and of the sampling instant. */
  jitterUi: number;
  /** Take h₋₁ from the signal, as Aprile's equation 6.1 does, and not as a random cursor. */
  worstPrecursor?: boolean;
}

interface Instant {
  signalV: number;
  interference: Interference;
}

interface Known {
  q: Map<number, number>;
  chance: Map<number, number>;
}

/** The statistics of a sampled signal with fixed taps. Positions count samples of its pulses. */
export class Slicer {
  private readonly jitterWeights: number[];
  private readonly instants = new Map<number, Instant>();
  private readonly knownByLevel = new Map<number, Known>();

  constructor(readonly input: SlicerInput) {
    const sigma = input.jitterUi * input.samplesPerUi * STEPS_PER_SAMPLE;
    const reach = Math.round(JITTER_REACH_SIGMAS * sigma);
    const weights = indices(2 * reach + 1).map((index) =>
      index === reach ? 1 : Math.exp(-0.5 * ((index - reach) / sigma) ** 2),
    );
    const total = sum(weights);
    this.jitterWeights = weights.map((weight) => weight / total);
  }

  /** The signal and what disturbs it, without jitter. */
  instantAt(position: number): Instant {
    let instant = this.instants.get(position);
    if (instant) return instant;
    const { sources, samplesPerUi, noiseV, worstPrecursor } = this.input;
    const { pulse } = sources[0];
    const precursorV = worstPrecursor ? Math.abs(pulseAt(pulse, position - samplesPerUi)) : 0;
    const cursors = cursorsOf(sources, position, samplesPerUi, worstPrecursor ? [0, -1] : [0]);
    instant = {
      signalV: pulseAt(pulse, position) - precursorV,
      interference: new Interference(cursors, noiseV),
    };
    this.instants.set(position, instant);
    return instant;
  }

  /** The chance that a symbol of +1 is sampled below `levelV`. */
  chanceBelow(position: number, levelV: number): number {
    const known: Known = this.knownByLevel.get(levelV) ?? { q: new Map(), chance: new Map() };
    this.knownByLevel.set(levelV, known);
    const first = Math.round(position * STEPS_PER_SAMPLE) - (this.jitterWeights.length - 1) / 2;
    return this.jitterWeights.reduce((total, weight, index) => {
      const step = first + index;
      let chance = known.chance.get(step);
      if (chance === undefined) {
        chance = gaussianTail(this.qAt(step, levelV, known));
        known.chance.set(step, chance);
      }
      return total + weight * chance;
    }, 0);
  }

  /** Of a latch at `thresholdV` that needs `sensitivityV` of overdrive. */
  errorRatio(position: number, thresholdV: number, sensitivityV = 0): number {
    const wrongOne = this.chanceBelow(position, sensitivityV + thresholdV);
    return (wrongOne + this.chanceBelow(position, sensitivityV - thresholdV)) / 2;
  }

  /** The level that a symbol of +1 falls below with the chance `ber`. */
  innerLevelV(position: number, ber: number): number {
    const { signalV, interference } = this.instantAt(position);
    let spanV = interference.reachV + 10 * interference.sigmaV + LEVEL_TOLERANCE_V;
    const isPast = (levelV: number): boolean => this.chanceBelow(position, levelV) > ber;
    // Jitter can take it further than the cursors of this instant.
    while (isPast(signalV - spanV)) spanV *= 2;
    return bisect(isPast, signalV - spanV, signalV + spanV, LEVEL_TOLERANCE_V);
  }

  /** Halves the sample that holds `step`, until Q is smooth enough across it to interpolate. */
  private qAt(step: number, levelV: number, known: Known): number {
    const exact = (at: number): number => {
      let q = known.q.get(at);
      if (q === undefined) {
        const { signalV, interference } = this.instantAt(at / STEPS_PER_SAMPLE);
        known.q.set(at, (q = interference.qAbove(signalV - levelV)));
      }
      return q;
    };
    for (let width = STEPS_PER_SAMPLE; ; width /= 2) {
      const start = width * Math.floor(step / width);
      if (start === step) return exact(step);
      const [before, after] = [exact(start), exact(start + width)];
      if (Math.abs(after - before) <= LARGEST_Q_STEP || Math.min(before, after) > IRRELEVANT_Q) {
        return before + ((step - start) / width) * (after - before);
      }
    }
  }
}
