import { add, decibels, multiply, polar } from '../math/complex';
import { filterImpedance } from './linearLoop';
import { DETECTOR_PHASES, middlePhase, type Loop } from './loop';
import type { Spur } from './signals';

const HARMONICS = [1, 2, 3, 4];
/** Below this, a harmonic has cancelled, and what is left is rounding. */
const CANCELLED_DBC = -150;

/**
 * In lock, each detector's current is a square wave at 2 f_ref, with the duty that its phase gives.
 * Through the filter it modulates the VCO, and a deviation β gives sidebands of β / 2. That holds
 * for a small β, so these are for the divided output, where it is N times smaller.
 */
export function referenceSpurs(loop: Loop): Spur[] {
  const { detectors, currentA, referenceHz } = loop;
  return HARMONICS.flatMap((harmonic) => {
    const offsetHz = 2 * harmonic * referenceHz;
    const pulses = detectors
      .map((phase) => 0.5 + (phase - middlePhase(loop)) / DETECTOR_PHASES)
      .map((duty) => add({ re: 1, im: 0 }, polar(-1, -2 * Math.PI * harmonic * duty)))
      .reduce(add);
    const amplitudeA = (2 * currentA) / (Math.PI * harmonic);
    const radiansPerV = loop.vcoHzPerV / (loop.divider * offsetHz);
    const ripple = multiply(pulses, filterImpedance(loop, offsetHz));
    const dbc = decibels(ripple) + 20 * Math.log10((amplitudeA * radiansPerV) / 2);
    return dbc > CANCELLED_DBC ? [{ offsetHz, dbc }] : [];
  });
}
