// The bursts of a carrier in a capture, and what makes a capture unfit to measure.
import { inputError } from '../../errors';
import { extent, sum } from '../../math/arrays';
import { envelopeOf, largestAt } from './transforms';

export const MOST_RADIO_SAMPLES = 2 ** 22;
const FEWEST_SAMPLES = 64;
/** Noise alone peaks at under 5 times the median of its envelope, and 12 times its first decile. */
const LEAST_PEAK_OVER_DECILE = 20;
const PILE_UP = 3;

/** Where the envelope passes half of its height, in fractional samples. */
export interface Pulse {
  rise: number;
  fall: number;
}

export interface Bursts {
  /** Without their mean. */
  volts: Float64Array;
  envelope: Float64Array;
  /** Only those that the capture holds whole. */
  pulses: Pulse[];
}

/** A sine puts at most 2.4 times as many samples on its top code as on the next; a rail, more. */
export function looksClipped(volts: Float64Array): boolean {
  const [low, high] = extent(volts)!;
  const middle = (low + high) / 2;
  return [low, high].some((rail) => {
    const counts = new Map<number, number>();
    for (const value of volts) {
      const level = Math.round((1e4 * (value - middle)) / (rail - middle));
      if (level > 3e3) counts.set(level, (counts.get(level) ?? 0) + 1);
    }
    const onRail = counts.get(1e4) ?? 0;
    counts.delete(1e4);
    return onRail > PILE_UP * Math.max(1, ...counts.values()) + 2;
  });
}

export function findBursts(samples: Float64Array): Bursts {
  if (samples.length < FEWEST_SAMPLES || samples.length > MOST_RADIO_SAMPLES) {
    throw inputError(
      'bad-capture',
      `The capture has ${samples.length} samples; save ${FEWEST_SAMPLES} to ${MOST_RADIO_SAMPLES}.`,
    );
  }
  const offsetV = sum(samples) / samples.length;
  const volts = samples.map((value) => value - offsetV);
  const envelope = envelopeOf(volts).subarray(0, volts.length);
  const peakV = envelope[largestAt(envelope)];
  const quiet = envelope.filter((value) => value < peakV / LEAST_PEAK_OVER_DECILE);
  const pulses = quiet.length > 0.1 * volts.length ? pulsesIn(envelope, peakV) : [];
  if (pulses.length > 0) return { volts, envelope, pulses };
  throw inputError(
    'no-pulse',
    'No whole pulse stands clear of the noise; capture a keyed carrier, with quiet on both sides of a pulse.',
  );
}

function pulsesIn(envelope: Float64Array, peakV: number): Pulse[] {
  const pulses: Pulse[] = [];
  // Each stretch above a quarter of the peak is one pulse, so ripple on an edge makes no second.
  for (let from = 0, to = 0; from < envelope.length; from = ++to) {
    while (envelope[to] > peakV / 4) to++;
    if (from === 0 || to === from || to >= envelope.length) continue;
    const stretch = envelope.subarray(from, to);
    const ownPeakV = stretch[largestAt(stretch)];
    if (ownPeakV < 0.6 * peakV) continue;
    // The middle of the top: noise lifts the highest sample, and its shoulders lower the mean.
    const top = stretch.filter((value) => value > 0.9 * ownPeakV);
    const middle = top.subarray(Math.floor(0.4 * top.length), Math.ceil(0.6 * top.length));
    const halfV = sum(middle) / middle.length / 2;
    let [first, last] = [from, to - 1];
    while (envelope[first] < halfV) first++;
    while (envelope[last] < halfV) last--;
    const outside = (at: number, step: number): number =>
      at + (step * (envelope[at] - halfV)) / (envelope[at] - envelope[at + step]);
    pulses.push({ rise: outside(first, -1), fall: outside(last, 1) });
  }
  return pulses;
}

/** The pulses of one bit: those that are no run of several. */
export function singlePulses(pulses: Pulse[]): Pulse[] {
  const shortest = pulses.reduce((least, { rise, fall }) => Math.min(least, fall - rise), Infinity);
  return pulses.filter(({ rise, fall }) => fall - rise < 1.5 * shortest);
}
