// Tone, harmonics and noise of a converter's record, by the frequency-domain method of IEEE 1241.
import { modulo } from '../../math/arrays';
import { median } from '../../math/median';
import { periodogramOf, type Periodogram } from './periodogram';
import { WINDOWS, type WindowName } from './windows';

export const FEWEST_SAMPLES = 64;
export const MOST_SAMPLES = 2 ** 23;
export const USUAL_HARMONICS = 10;
/** A record is coherent while leakage is at most this share of noise and distortion: 0.04 dB. */
const COHERENT_LEAKAGE = 0.01;
/** Noise alone looks like a leakage of about 1.6 / N of itself, so short records get this over N. */
const LEAKAGE_OF_NOISE = 12;
/** The largest of a million bins of noise is 20 times their median. */
const TONE_OVER_MEDIAN = 100;
const NEIGHBOURS = 64;

export interface SpectrumOptions {
  window?: WindowName | 'auto';
  /** The highest order that counts as distortion. */
  harmonics?: number;
  sideBins?: number;
}

export interface Component {
  /** Its place in the first Nyquist zone, in cycles a record. */
  cycles: number;
  power: number;
}

export interface Harmonic extends Component {
  order: number;
  isAliased: boolean;
  /** What holds its bins already: 0 for DC, 1 for the tone, or a lower harmonic's order. */
  under?: number;
  /** The noise that its bins would hold without it. */
  noisePower: number;
}

export interface Spectrum extends Periodogram {
  sideBins: number;
  isCoherent: boolean;
  /** Where a sine fit can start, in cycles a record. */
  guessedCycles: number;
  tone: Component;
  harmonics: Harmonic[];
  /** The largest component other than DC and the tone. */
  spur: Component & { order?: number };
  noisePower: number;
  noiseAndDistortionPower: number;
  /** Why the powers mean nothing. */
  fault?: 'no-tone' | 'near-dc' | 'near-nyquist' | 'no-bins';
}

export function analyseSpectrum(samples: Float64Array, options: SpectrumOptions = {}): Spectrum {
  const { window = 'auto', harmonics = USUAL_HARMONICS } = options;
  const spectrumOf = (periodogram: Periodogram): Spectrum => {
    const sideBins = options.sideBins ?? WINDOWS[periodogram.window].sideBins;
    const parts = share(periodogram, sideBins, harmonics);
    return {
      ...periodogram,
      ...parts,
      sideBins,
      isCoherent: false,
      guessedCycles: parts.tone.cycles,
    };
  };
  const windowed =
    window === 'rectangular'
      ? undefined
      : spectrumOf(periodogramOf(samples, window === 'auto' ? 'kaiser' : window));
  const isResolved = windowed && windowed.sideBins > 0 && !windowed.fault;
  if (isResolved && leaksMuch(windowed)) return windowed;
  const plain = periodogramOf(samples, 'rectangular');
  const isCoherent = leaksLittle(plain);
  return {
    ...(windowed && !(window === 'auto' && isCoherent) ? windowed : spectrumOf(plain)),
    isCoherent,
    guessedCycles: isResolved ? windowed.guessedCycles : plain.peak + (plain.detuning || 0),
  };
}

/** Far from coherent even by a windowed tone's rougher frequency, which saves a transform. */
function leaksMuch({ tone, noiseAndDistortionPower, length }: Spectrum): boolean {
  const leakage = (tone.power * (Math.PI * (tone.cycles - Math.round(tone.cycles))) ** 2) / 3;
  return (
    leakage >
    noiseAndDistortionPower * (0.1 + (100 * LEAKAGE_OF_NOISE) / length) + 1e-9 * tone.power
  );
}

/** A tone δ bins off the grid leaks (πδ)²/3 of its power. */
function leaksLittle({ powers, peak, detuning, length }: Periodogram): boolean {
  const rest = total(powers, 1, peak - 1) + total(powers, peak + 1, powers.length - 1);
  const leakage = (powers[peak] * (Math.PI * detuning) ** 2) / 3;
  const isExact = rest < 1e-20 * powers[peak];
  return isExact || leakage <= rest * Math.max(COHERENT_LEAKAGE, LEAKAGE_OF_NOISE / length);
}

function total(powers: Float64Array, first: number, last: number): number {
  let power = 0;
  const end = Math.min(last, powers.length - 1);
  for (let bin = Math.max(first, 0); bin <= end; bin++) power += powers[bin];
  return power;
}

/** Gives each bin to the tone, DC, one harmonic or the noise, in that order. */
function share(
  periodogram: Periodogram,
  sideBins: number,
  highestOrder: number,
): Omit<Spectrum, keyof Periodogram | 'sideBins' | 'isCoherent' | 'guessedCycles'> {
  const { powers, peak, length } = periodogram;
  const last = powers.length - 1;
  const free = powers.slice();
  const owners = new Map<number, number>();
  const claim = (centre: number, owner: number): { power: number; bins: number } => {
    let [power, bins] = [0, 0];
    for (
      let bin = Math.max(0, centre - sideBins);
      bin <= Math.min(last, centre + sideBins);
      bin++
    ) {
      if (owners.has(bin)) continue;
      owners.set(bin, owner);
      [power, bins] = [power + free[bin], bins + 1];
      free[bin] = 0;
    }
    return { power, bins };
  };
  const tone = { cycles: centroid(powers, peak, sideBins), power: claim(peak, 1).power };
  claim(0, 0);
  const coveredBins = owners.size - 1;
  const othersPower = total(free, 1, last);
  const spur = largestSpur(free, sideBins);

  // Most of a lobe lies in its inner half, so the outer halves of two may overlap.
  const coreBins = Math.ceil(sideBins / 2);
  const claims = [];
  for (let order = 2; order <= highestOrder; order++) {
    const folded = modulo(order * tone.cycles, length);
    const cycles = Math.min(folded, length - folded);
    const centre = Math.min(last, Math.round(cycles));
    const under = [0, -coreBins, coreBins]
      .map((step) => owners.get(centre + step))
      .find((owner) => owner !== undefined);
    const isAliased = order * tone.cycles > length / 2;
    claims.push({ order, cycles, isAliased, under, ...claim(centre, order) });
  }
  const noiseBins = powers.length - owners.size;
  const noiseInBin = total(free, 1, last) / noiseBins;
  const harmonics = claims.map(({ bins, ...rest }) => ({ ...rest, noisePower: bins * noiseInBin }));
  const order = harmonics.find(({ cycles }) => Math.abs(cycles - spur.cycles) < 1)?.order;
  return {
    tone,
    harmonics,
    spur: { ...spur, order },
    noisePower: noiseInBin * last,
    noiseAndDistortionPower: othersPower + noiseInBin * coveredBins,
    fault: !standsOut(periodogram)
      ? 'no-tone'
      : peak <= sideBins + coreBins
        ? 'near-dc'
        : peak + sideBins >= length / 2
          ? 'near-nyquist'
          : noiseBins < last / 8
            ? 'no-bins'
            : undefined,
  };
}

function centroid(powers: Float64Array, centre: number, sideBins: number): number {
  const first = Math.max(0, centre - sideBins);
  const lobe = powers.subarray(first, centre + sideBins + 1);
  const moment = lobe.reduce((sum, power, at) => sum + power * (first + at - centre), 0);
  return centre + (moment / total(lobe, 0, lobe.length) || 0);
}

/** The run of adjacent bins that holds the most. */
function largestSpur(powers: Float64Array, sideBins: number): Component {
  let [centre, most] = [1, 0];
  let power = total(powers, 0, sideBins);
  for (let bin = 1; bin < powers.length; bin++) {
    if (bin + sideBins < powers.length) power += powers[bin + sideBins];
    if (bin > sideBins) power -= powers[bin - sideBins - 1];
    if (power > most) [centre, most] = [bin, power];
  }
  return { cycles: centroid(powers, centre, sideBins), power: most };
}

/** Against its neighbours, so that the top of coloured noise is no tone. */
function standsOut({ powers, peak }: Periodogram): boolean {
  const around = powers.subarray(Math.max(1, peak - NEIGHBOURS), peak + NEIGHBOURS + 1);
  return powers[peak] > TONE_OVER_MEDIAN * median(around);
}
