// The jitter transfer of the loop in time, from prime multitone phase modulation (Uran, 4.2.2).
import FFT from 'fft.js';
import { indices } from '../math/arrays';
import { divide, multiply, polar, type Complex } from '../math/complex';
import { Random } from '../math/random';
import { EDGES_PER_CYCLE, simulateEdges } from './edges';
import { secondOrder } from './linearLoop';
import type { Loop } from './loop';

/** N_PSD of equation 4.6: the tones are prime multiples of f_ref over this. Slow loops get more. */
const [FEWEST_CYCLES, MOST_CYCLES] = [512, 16_384];
/** The lowest tones should lie well inside the bandwidth. */
const BINS_IN_BANDWIDTH = 40;
/** In cycles. Small, so that no edge overtakes another and the loop stays linear. */
const TONE_AMPLITUDE = 1e-5;
/** A period that differs from the one before by this much of a tone has not settled. */
const UNSETTLED = 0.05;
/** In lock, the edges repeat every half cycle, but for the tones, which stay well under this. */
const LARGEST_SWING = 0.005;
const MOST_PERIODS = 16;

export interface SimulatedLoop {
  frequenciesHz: number[];
  /** From the reference's phase to the feedback's, at the detectors. */
  transfer: Complex[];
}

interface Excitation {
  bins: number[];
  tones: Complex[];
  /** For each reference edge of a period. */
  errors: Float64Array;
  fft: FFT;
}

const excitations = new Map<number, Excitation>();

function excitationOf(cycles: number): Excitation {
  const known = excitations.get(cycles);
  if (known) return known;
  const bins: number[] = [];
  for (let bin = 2; bin < cycles; bin++) {
    if (!bins.some((prime) => prime * prime <= bin && bin % prime === 0)) bins.push(bin);
  }
  // Equal phases, as in the equation, would add up to one tall spike.
  const random = new Random(0, 'multitone');
  const tones = bins.map(() => polar(TONE_AMPLITUDE, random.uniform(0, 2 * Math.PI)));
  const [spectrum, wave] = indices(2).map(() => new Float64Array(4 * cycles));
  bins.forEach((bin, index) => spectrum.set([tones[index].re, tones[index].im], 2 * bin));
  new FFT(2 * cycles).inverseTransform(wave, spectrum);
  const errors = Float64Array.from(indices(2 * cycles), (edge) => 2 * cycles * wave[2 * edge]);
  const excitation = { bins, tones, errors, fft: new FFT(cycles * EDGES_PER_CYCLE) };
  excitations.set(cycles, excitation);
  return excitation;
}

/** Undefined for a loop that slips, rings on for ever, or has no detector on. */
export function simulateLoop(loop: Loop): SimulatedLoop | undefined {
  if (loop.detectors.length === 0) return undefined;
  const wanted = (BINS_IN_BANDWIDTH * loop.referenceHz) / secondOrder(loop).bandwidthHz;
  const cycles = Math.min(MOST_CYCLES, Math.max(FEWEST_CYCLES, 2 ** Math.ceil(Math.log2(wanted))));
  const { bins, tones, errors, fft } = excitationOf(cycles);
  const period = settledPeriod(loop, errors, cycles);
  if (!period) return undefined;

  const spectrum = new Float64Array(2 * period.length);
  fft.realTransform(spectrum, period);
  const amplitudeAt = (bin: number): Complex => ({
    re: (2 * spectrum[2 * bin]) / period.length,
    im: (2 * spectrum[2 * bin + 1]) / period.length,
  });
  // The edges lag their indices by the locked phase, which is no part of the transfer.
  const lagCycles = amplitudeAt(0).re / 2;
  return {
    frequenciesHz: bins.map((bin) => (bin * loop.referenceHz) / cycles),
    transfer: bins.map((bin, index) =>
      multiply(
        divide(amplitudeAt(bin), tones[index]),
        polar(1, (-2 * Math.PI * bin * lagCycles) / cycles),
      ),
    ),
  };
}

function settledPeriod(loop: Loop, errors: Float64Array, cycles: number): Float64Array | undefined {
  const length = cycles * EDGES_PER_CYCLE;
  const referenceError = (edge: number): number => errors[edge % errors.length];
  for (let periods = 2; periods <= MOST_PERIODS; periods *= 2) {
    const arrivals = simulateEdges(loop, { referenceError, cycles: periods * cycles + cycles / 4 });
    if (!arrivals) return undefined;
    // The overhang lets the end of the last period be compared with the end of the one before.
    const overhang = arrivals.subarray(periods * length);
    const earlier = arrivals.subarray((periods - 1) * length);
    if (
      overhang.every((time, edge) => Math.abs(time - earlier[edge]) < UNSETTLED * TONE_AMPLITUDE)
    ) {
      // An unstable loop may settle too, into an oscillation at a fraction of the reference.
      const swings = overhang.some(
        (time, edge) =>
          Math.abs(time - earlier[length + edge - EDGES_PER_CYCLE / 2]) > LARGEST_SWING,
      );
      return swings ? undefined : earlier.subarray(0, length);
    }
  }
  return undefined;
}
