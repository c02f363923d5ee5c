// From traces and options to numbers. Only `prepareTraces` is slow, and it does not see the bands.
import { quote } from '../../text/phrases';
import { formatQuantity } from '../../text/quantity';
import type { PhaseNoiseTrace, Spur } from '../signals';
import {
  integrate,
  rangeOf,
  rmsJitterS,
  toDb,
  type Band,
  type Curve,
  type Integral,
} from './integrate';
import { separateSpurs } from './spurs';
import { formatBand, type OpenBand } from './typed';

export const SPUR_CHOICES = ['include', 'exclude'] as const;
/** Carriers that agree this well are the same clock. */
const SAME_CARRIER_WITHIN = 1e-3;

export interface TraceOptions {
  /** For the first trace, those of the same clock, and those that name none. */
  carrierHz?: number;
  divider: number;
  spurs: (typeof SPUR_CHOICES)[number];
  spurThresholdDb: number;
}

export interface NoiseOptions extends TraceOptions {
  /** At least one. The first gives the metrics. */
  bands: OpenBand[];
  /** For the levels as plotted. */
  mask?: Curve;
  powerW?: number;
}

/** All of it but `measured` is referred to the undivided clock. */
export interface PreparedTrace {
  name: string;
  measured: PhaseNoiseTrace;
  carrierHz: number | undefined;
  whole: Curve;
  noise: Curve;
  /** One of the two above: what is integrated and held against the mask. */
  counted: Curve;
  spurs: Spur[];
  warnings: string[];
}

export interface Problem {
  code: string;
  /** Reads well inside brackets. */
  reason: string;
  message: string;
}

export interface BandResult extends Band {
  integral?: Integral;
  /** Absent where there is a problem. */
  jitterS?: number;
  problem?: Problem;
}

/** Dividing by N keeps the edges' times, so it takes 20 log₁₀ N off the phase noise. */
export function shifted({ offsetsHz, levelsDbcPerHz }: Curve, byDb: number): Curve {
  return { offsetsHz, levelsDbcPerHz: levelsDbcPerHz.map((level) => level + byDb) };
}

export function dividerDb(divider: number): number {
  return toDb(divider ** 2);
}

export function prepareTraces(
  traces: readonly PhaseNoiseTrace[],
  { carrierHz: givenHz, divider, spurs: choice, spurThresholdDb }: TraceOptions,
): PreparedTrace[] {
  return traces.map((measured) => {
    const { name, carrierHz: ownHz } = measured;
    const takesGiven = ownHz === undefined || isSameClock(ownHz, traces[0].carrierHz);
    const carrierHz = takesGiven ? (givenHz ?? ownHz) : ownHz;
    const whole = shifted(measured, dividerDb(divider));
    const { spurs, noise } = separateSpurs(whole, spurThresholdDb);
    const isOverruled = ownHz !== undefined && !isSameClock(ownHz, carrierHz);
    return {
      name,
      measured,
      carrierHz: carrierHz && carrierHz * divider,
      whole,
      noise,
      counted: choice === 'include' ? whole : noise,
      spurs,
      warnings: isOverruled ? [overruledCarrier(ownHz, carrierHz!)] : [],
    };
  });
}

export function isSameClock(firstHz: number, secondHz: number | undefined): boolean {
  return secondHz !== undefined && Math.abs(firstHz / secondHz - 1) < SAME_CARRIER_WITHIN;
}

/** A carrier far below the offsets, as in "Carrier, 100", has lost its prefix. */
export function isFarBelow(carrierHz: number, offsetHz: number): boolean {
  return offsetHz > 10 * carrierHz;
}

export function overruledCarrier(ownHz: number, givenHz: number): string {
  const [own, given] = [ownHz, givenHz].map((hz) => formatQuantity(hz, 'Hz', 7));
  return `The file's own carrier is ${own}, but ${given} was given and used; drop --carrier unless the file is wrong.`;
}

export function closeBands(bands: readonly OpenBand[], curve: Curve): Band[] {
  const range = rangeOf(curve);
  return bands.map(({ fromHz = range.fromHz, toHz = range.toHz }) => ({ fromHz, toHz }));
}

export function integrateBand({ name, counted, carrierHz }: PreparedTrace, band: Band): BandResult {
  const integral = integrate(counted, band);
  if (!integral) {
    const range = formatBand(rangeOf(counted));
    const problem = {
      code: 'band-outside-trace',
      reason: `the band reaches outside the trace, which covers ${range}`,
      message: `The band ${formatBand(band)} reaches outside ${quote(name)}, which covers ${range}; choose a band within that.`,
    };
    return { ...band, problem };
  }
  if (carrierHz && isFarBelow(carrierHz, band.toHz)) {
    const carrier = formatQuantity(carrierHz, 'Hz');
    const problem = {
      code: 'bad-carrier',
      reason: `the band reaches far beyond the carrier of ${carrier}`,
      message: `The band ${formatBand(band)} reaches far beyond the carrier of ${carrier}; give the carrier with its prefix, such as 6.25G, or a lower band.`,
    };
    return { ...band, integral, problem };
  }
  if (carrierHz) return { ...band, integral, jitterS: rmsJitterS(integral.power, carrierHz) };
  const problem = {
    code: 'no-carrier',
    reason: 'the carrier frequency is not known',
    message: `${quote(name)} names no carrier frequency, which jitter needs; give it (--carrier), such as 6.25G.`,
  };
  return { ...band, integral, problem };
}
