// An impulse radio's spectrum, from its pulses, against the FCC's indoor mask.
import FFT from 'fft.js';
import type { LineFigure } from '../../contract/figure';
import { metric } from '../../contract/findings';
import { inputError } from '../../errors';
import { indices } from '../../math/arrays';
import { formatNumber, formatQuantity } from '../../text/quantity';
import { dbm, mean, metricOr, type Found } from '../metrics';
import { isUltraWide, UWB_BAND, UWB_INDOOR, UWB_PEAK } from './masks';
import { LOAD_OHMS, type MaskCheck, type RadioOptions } from './options';
import type { Bursts } from './pulses';
import { binPowers, edgesOf, envelopeOf, largestAt, powerOfTwoFrom } from './transforms';

const RESOLUTION_HZ = 1e6;
const MOST_AVERAGED = 64;
const FEWEST_BINS = 4096;
const MOST_PLOTTED = 2048;
/** A level this near the capture's own noise may be nothing else. */
const ABOVE_NOISE_DB = 10;

/** The samples around each pulse: up to three of its widths, and none of its neighbours'. */
export function gatesOf({ volts, pulses }: Bursts): Float64Array[] {
  return pulses.slice(0, MOST_AVERAGED).map(({ rise, fall }, index) => {
    const before = index > 0 ? (pulses[index - 1].fall + rise) / 2 : 0;
    const after = (fall + (pulses[index + 1]?.rise ?? Infinity)) / 2;
    const [from, to] = [Math.max(before, 2 * rise - fall), Math.min(after, 2 * fall - rise)];
    return volts.subarray(Math.floor(from), Math.ceil(to));
  });
}

/**
 * What turns a pulse's energy density into mean power in the resolution bandwidth. On-off keying
 * gives a continuum of R·p(1 − p) and lines of (R·p)² at multiples of R (the spectrum of
 * a pulse train with independent amplitudes). Lines need pulses that all start in the
 * same phase, which is the worse case.
 */
export function keyingFactor(bitRateHz: number, onesShare: number): number {
  const lines = (bitRateHz * onesShare) ** 2 * Math.max(1, RESOLUTION_HZ / bitRateHz);
  return bitRateHz * onesShare * (1 - onesShare) * RESOLUTION_HZ + lines;
}

export function checkUwb(bursts: Bursts, options: RadioOptions): MaskCheck {
  const { intervalS, bitRateHz, onesShare, gainDb } = options;
  if (bitRateHz === undefined) {
    throw inputError(
      'no-bit-rate',
      'Mean power depends on the bit rate; give --rate, such as 3.2M.',
    );
  }
  const gates = gatesOf(bursts);
  const fft = new FFT(powerOfTwoFrom(Math.max(FEWEST_BINS, ...gates.map(({ length }) => length))));
  const binHz = 1 / (fft.size * intervalS);
  const powers = new Float64Array(fft.size / 2 + 1);
  for (const gate of gates) {
    binPowers(gate, fft).forEach((power, bin) => (powers[bin] += power / gates.length));
  }
  const scale = ((2 * intervalS ** 2) / LOAD_OHMS) * keyingFactor(bitRateHz, onesShare);
  const levelsDbm = powers.map((power) => dbm(scale * power) + gainDb);
  const noiseDbm = dbm(scale * noiseVariance(bursts) * mean(gates.map(({ length }) => length)));
  const [lowHz, highHz] = edgesOf(powers, 10).map((bin) => bin * binHz);
  const peakDbm = peakInFilterDbm(gates[0], largestAt(powers) * binHz, intervalS) + gainDb;
  const { margin, failures } = againstMask(levelsDbm, binHz, noiseDbm + gainDb);

  const band = `${formatQuantity(lowHz, 'Hz')} to ${formatQuantity(highHz, 'Hz')}`;
  if (lowHz < UWB_BAND.fromHz || highHz > UWB_BAND.toHz) {
    failures.push(`The −10 dB band, ${band}, leaves 3.1 to 10.6 GHz; move the carrier.`);
  }
  if (!isUltraWide(lowHz, highHz)) {
    failures.push(`The −10 dB band, ${band}, is too narrow to count as UWB; shorten the pulse.`);
  }
  if (peakDbm > UWB_PEAK.limitDbm) {
    failures.push(`The peak in 50 MHz is ${formatNumber(peakDbm, 3)} dBm, over 0 dBm; lower it.`);
  }
  const topHz = 0.5 / intervalS;
  const unchecked = `The mask is unchecked above ${formatQuantity(topHz, 'Hz')}, half the sample rate.`;
  return {
    carrierHz: (lowHz + highHz) / 2,
    metrics: {
      bandwidthHz: metric('Bandwidth at −10 dB', highHz - lowHz, 'Hz'),
      meanEirpDbm: metric('Mean EIRP in 1 MHz', levelsDbm[largestAt(levelsDbm)], 'dBm', 'atMost'),
      peakEirpDbm: metric('Peak EIRP in 50 MHz', peakDbm, 'dBm'),
      maskMarginDb: metricOr('Margin to the mask', margin, 'dB', 'atLeast'),
    },
    figures: [maskFigure(levelsDbm, binHz)],
    failures,
    warnings: topHz < UWB_BAND.toHz ? [unchecked] : [],
  };
}

/** The envelope of noise has a Rayleigh distribution, whose first decile is σ·√(−2 ln 0.9). */
function noiseVariance({ envelope }: Bursts): number {
  const sorted = envelope.slice(0, 2 ** 16).sort();
  return sorted[Math.floor(sorted.length / 10)] ** 2 / (-2 * Math.log(0.9));
}

/** Through a Gaussian filter that is 3 dB down at its edges, as a spectrum analyser's is. */
function peakInFilterDbm(gate: Float64Array, centreHz: number, intervalS: number): number {
  const { bandwidthHz } = UWB_PEAK;
  const size = powerOfTwoFrom(gate.length + Math.min(2 ** 20, 10 / (bandwidthHz * intervalS)));
  const filtered = envelopeOf(
    gate,
    size,
    (frequency) => 2 ** (-2 * ((frequency / intervalS - centreHz) / bandwidthHz) ** 2),
  );
  return dbm(filtered[largestAt(filtered)] ** 2 / (2 * LOAD_OHMS));
}

function againstMask(
  levelsDbm: Float64Array,
  binHz: number,
  noiseDbm: number,
): { margin: Found; failures: string[] } {
  const worst = UWB_INDOOR.flatMap(({ fromHz, toHz, limitDbm }) => {
    const first = Math.ceil(fromHz / binHz);
    const within = levelsDbm.subarray(first, Math.floor(toHz / binHz) + 1);
    if (within.length === 0) return [];
    const at = largestAt(within);
    const isNoise = within[at] < noiseDbm + ABOVE_NOISE_DB;
    return { atHz: (first + at) * binHz, marginDb: limitDbm - within[at], isNoise };
  });
  const over = worst.filter(({ marginDb }) => marginDb < 0);
  const failures = over.map(({ atHz, marginDb, isNoise }) =>
    isNoise
      ? `The capture's noise hides the mask at ${formatQuantity(atHz, 'Hz')}; use a smaller range or a quieter oscilloscope.`
      : `The spectrum is ${formatNumber(-marginDb, 3)} dB over the mask at ${formatQuantity(atHz, 'Hz')}; lower the amplitude or the bit rate, or filter the pulse.`,
  );
  if (worst.length === 0) return { margin: 'the capture ends below 960 MHz', failures };
  if (over.some(({ isNoise }) => isNoise)) return { margin: 'noise hides the mask', failures };
  return { margin: Math.min(...worst.map(({ marginDb }) => marginDb)), failures };
}

function maskFigure(levelsDbm: Float64Array, binHz: number): LineFigure {
  const topHz = Math.max(12e9, binHz * levelsDbm.length);
  const stride = Math.ceil((levelsDbm.length - 1) / MOST_PLOTTED);
  const bins = indices(Math.floor(levelsDbm.length / stride)).map((index) => index * stride);
  const peakDbm = levelsDbm[largestAt(levelsDbm)];
  return {
    kind: 'line',
    title: 'UWB mask pre-check',
    x: { label: 'Frequency', unit: 'GHz' },
    y: {
      label: 'Mean EIRP',
      unit: 'dBm/MHz',
      range: [Math.min(-100, peakDbm - 30), Math.max(-35, peakDbm + 5)],
    },
    series: [
      {
        label: 'Keyed pulses',
        style: 'line',
        x: bins.map((bin) => (bin * binHz) / 1e9),
        y: bins.map((bin) => Math.max(...levelsDbm.subarray(bin, bin + stride))),
      },
      {
        label: 'FCC indoor mask',
        style: 'dashed',
        x: UWB_INDOOR.flatMap(({ fromHz, toHz }) => [
          fromHz / 1e9,
          Math.min(toHz - 1, topHz) / 1e9,
        ]),
        y: UWB_INDOOR.flatMap(({ limitDbm }) => [limitDbm, limitDbm]),
      },
    ],
  };
}
