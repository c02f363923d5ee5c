import { fitSine, fitSineAt } from '../sineFit';
import type { Reading } from './spread';

/** Noise alone passes this many standard errors once in 3000 fits. */
const SIGNIFICANT_ERRORS = 4;
/** The most that the clocks of a generator and a board are taken to differ by. */
const CLOCK_TOLERANCE = 1e-3;

/** An upper bound where the tone is lost in the noise. Undefined where the frequency cannot be fitted. */
export function toneAmplitude(
  samples: ArrayLike<number>,
  cyclesPerSample: number,
): Reading | undefined {
  const fit = fitSineAt(samples, cyclesPerSample);
  if (!fit) return undefined;
  // A converter whose codes stand still hides anything under half a step.
  const floor =
    fit.residualRms > 1e-9 || fit.amplitude > 1e-9
      ? SIGNIFICANT_ERRORS * fit.residualRms * Math.sqrt(2 / samples.length)
      : 0.5;
  return fit.amplitude > floor
    ? { value: fit.amplitude }
    : { value: fit.amplitude + floor, bound: 'atMost' };
}

/** The generator's frequency by the board's clock, from a record where the tone is strong. */
export function refinedFrequency(samples: ArrayLike<number>, cyclesPerSample: number): number {
  const found = fitSine(samples, cyclesPerSample)?.cyclesPerSample ?? NaN;
  return Math.abs(found / cyclesPerSample - 1) < CLOCK_TOLERANCE ? found : cyclesPerSample;
}

/** Moves a frequency whose alias would lie near DC or half the rate, where no fit can find it. */
export function fittableFrequency(frequencyHz: number, sampleRateHz: number): number {
  const halves = Math.round((2 * frequencyHz) / sampleRateHz);
  const isNear = halves > 0 && Math.abs(frequencyHz / sampleRateHz - halves / 2) < 0.01;
  return isNear ? (halves / 2 - 0.0137) * sampleRateHz : frequencyHz;
}

export function inDb({ value, bound }: Reading, reference: number): Reading {
  return { value: 20 * Math.log10(value / reference), bound };
}

/** Both ends are among them. */
export function logSteps(fromHz: number, toHz: number, perDecade: number): number[] {
  const steps = Math.ceil(perDecade * Math.log10(toHz / fromHz) - 1e-9);
  return Array.from({ length: steps + 1 }, (_, step) =>
    Number((fromHz * (toHz / fromHz) ** (step / (steps || 1))).toPrecision(4)),
  );
}
