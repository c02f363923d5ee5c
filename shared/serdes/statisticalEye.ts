// The statistical eye of Aprile, 6.4.2, with ideal feedback taps.
import { indices } from '../math/arrays';
import { qOfTail } from '../math/gaussian';
import { peakPosition, pulseAt, type Source } from './cursors';
import { LARGEST_Q } from './interference';
import { Slicer, STEPS_PER_SAMPLE } from './slicer';

export interface Pulses {
  victim: Float64Array;
  aggressors: Float64Array[];
  samplesPerUi: number;
  /** Only every such sample is data; those between were interpolated, and are never chosen. */
  stride: number;
}

export interface EyeConditions {
  ber: number;
  noiseV: number;
  jitterUi: number;
  sensitivityV: number;
  dfeTaps: number;
  dfxcTaps: number;
}

export interface SampledEye {
  /** Of the sampling instant, in samples of the pulses. */
  position: number;
  /** V_eye: one-sided, and negative for a closed eye. */
  marginV: number;
  slicer: Slicer;
}

/** The victim and its aggressors, with taps that cancel their postcursors at `position`. */
export function sourcesAt(
  { victim, aggressors, samplesPerUi }: Pulses,
  position: number,
  { dfeTaps, dfxcTaps }: EyeConditions,
): Source[] {
  return [victim, ...aggressors].map((pulse, index) => ({
    pulse,
    tapsV: indices(index === 0 ? dfeTaps : dfxcTaps).map((tap) =>
      pulseAt(pulse, position + (tap + 1) * samplesPerUi),
    ),
  }));
}

function sampleAt(pulses: Pulses, position: number, conditions: EyeConditions): SampledEye {
  const { ber, noiseV, jitterUi, sensitivityV } = conditions;
  const sources = sourcesAt(pulses, position, conditions);
  const { samplesPerUi } = pulses;
  const slicer = new Slicer({ sources, samplesPerUi, noiseV, jitterUi, worstPrecursor: true });
  return { position, marginV: slicer.innerLevelV(position, ber) - sensitivityV, slicer };
}

/** The sampling instant with the most margin, within a UI of the pulse's peak. */
export function bestEye(pulses: Pulses, conditions: EyeConditions): SampledEye {
  const { samplesPerUi, stride } = pulses;
  const first = peakPosition(pulses.victim) - samplesPerUi;
  // With jitter, each position costs many times more, so a coarse search is refined.
  const spacing = conditions.jitterUi > 0 ? stride * Math.ceil(samplesPerUi / stride / 8) : stride;
  const steady = indices(Math.floor((2 * samplesPerUi) / spacing) + 1)
    .map((index) => sampleAt(pulses, first + index * spacing, { ...conditions, jitterUi: 0 }))
    .sort((a, b) => b.marginV - a.marginV);
  if (conditions.jitterUi === 0) return steady[0];

  let best = sampleAt(pulses, steady[0].position, conditions);
  // Jitter only takes margin away, so a position that had too little without it is out.
  for (const { position, marginV } of steady.slice(1)) {
    if (marginV <= best.marginV) break;
    const candidate = sampleAt(pulses, position, conditions);
    if (candidate.marginV > best.marginV) best = candidate;
  }
  for (const direction of [-stride, stride]) {
    const start = best;
    for (;;) {
      const candidate = sampleAt(pulses, best.position + direction, conditions);
      if (candidate.marginV <= best.marginV) break;
      best = candidate;
    }
    if (best !== start) break;
  }
  return best;
}

/**
 * The stretch of positions round `position` at which `errorRatio` is at most `ber`, as offsets in
 * UI. Undefined where it is not met at `position` itself.
 */
export function openingAround(
  errorRatio: (position: number) => number,
  position: number,
  samplesPerUi: number,
  ber: number,
): [number, number] | undefined {
  const spare = (at: number): number => Math.min(LARGEST_Q, qOfTail(errorRatio(at))) - qOfTail(ber);
  if (spare(position) < 0) return undefined;
  const edge = (direction: number): number => {
    let offset = 0;
    for (const step of [direction, direction / STEPS_PER_SAMPLE]) {
      while (Math.abs(offset) < samplesPerUi && spare(position + offset + step) >= 0)
        offset += step;
    }
    const step = direction / STEPS_PER_SAMPLE;
    const [inside, outside] = [spare(position + offset), spare(position + offset + step)];
    return (offset + (outside < 0 ? (step * inside) / (inside - outside) : 0)) / samplesPerUi;
  };
  return [edge(-1), edge(1)];
}

/** Where V_eye stays positive as the sampling instant moves and the taps do not. */
export function openingOfEye(
  { slicer, position }: SampledEye,
  { ber, sensitivityV }: EyeConditions,
): [number, number] | undefined {
  const errorRatio = (at: number): number => slicer.errorRatio(at, 0, sensitivityV);
  return openingAround(errorRatio, position, slicer.input.samplesPerUi, ber);
}
