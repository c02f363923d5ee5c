// The loop in the s domain.
import { bisect } from '../math/bisect';
import { add, decibels, divide, multiply, polar, type Complex } from '../math/complex';
import { detectorGain, type Loop } from './loop';

/** Gardner, "Charge-Pump Phase-Lock Loops": above this share of f_ref, the loop is not continuous. */
export const GARDNER_LIMIT = 0.1;
const ONE: Complex = { re: 1, im: 0 };

export interface SecondOrder {
  naturalHz: number;
  damping: number;
  /** Of the reference's low pass, and of the VCO's high pass. */
  bandwidthHz: number;
  vcoCornerHz: number;
  /** The exact peak of equation 4.1. Equation 4.3's 1 / (4ζ²) is its limit for a large ζ. */
  peakingDb: number;
}

/** Equations 4.2, 4.3 and 4.5, which know neither C₂ nor the delay. */
export function secondOrder(loop: Loop): SecondOrder {
  const gain = (2 * Math.PI * loop.vcoHzPerV * detectorGain(loop)) / loop.divider;
  const naturalHz = Math.sqrt(gain / loop.c1F) / (2 * Math.PI);
  const damping = (loop.resistanceOhm / 2) * Math.sqrt(gain * loop.c1F);
  const corner = (sign: number): number => {
    const term = 2 * damping ** 2 + sign;
    return naturalHz * Math.sqrt(term + Math.hypot(term, 1));
  };
  const peakHz = (naturalHz * Math.sqrt(Math.sqrt(1 + 8 * damping ** 2) - 1)) / (2 * damping);
  return {
    naturalHz,
    damping,
    bandwidthHz: corner(1),
    vcoCornerHz: corner(-1),
    peakingDb: decibels(secondOrderTransfer({ naturalHz, damping }, peakHz)),
  };
}

/** From the reference, equation 4.1 over N; from the VCO, equation 4.4. */
export function secondOrderTransfer(
  { naturalHz, damping }: Pick<SecondOrder, 'naturalHz' | 'damping'>,
  frequencyHz: number,
  from: 'reference' | 'vco' = 'reference',
): Complex {
  const ratio = frequencyHz / naturalHz;
  const above = from === 'vco' ? { re: -(ratio ** 2), im: 0 } : { re: 1, im: 2 * damping * ratio };
  return divide(above, { re: 1 - ratio ** 2, im: 2 * damping * ratio });
}

/** Of R₁ and C₁ in series, with C₂ across them. */
export function filterImpedance({ resistanceOhm, c1F, c2F }: Loop, frequencyHz: number): Complex {
  const omega = 2 * Math.PI * frequencyHz;
  const series = { re: resistanceOhm, im: -1 / (omega * c1F) };
  return divide(series, add(ONE, multiply(series, { re: 0, im: omega * c2F })));
}

export function openLoop(loop: Loop, frequencyHz: number): Complex {
  const gain = (detectorGain(loop) * loop.vcoHzPerV) / (loop.divider * frequencyHz);
  const lag = Math.PI / 2 + 2 * Math.PI * frequencyHz * loop.delayS;
  return multiply(filterImpedance(loop, frequencyHz), polar(gain, -lag));
}

/** Third order with delay: from the reference's phase to the feedback's, at the detectors. */
export function closedLoop(loop: Loop, frequencyHz: number): Complex {
  const open = openLoop(loop, frequencyHz);
  return divide(open, add(ONE, open));
}

/** The margin is negative for a loop that is unstable. */
export function phaseMargin(loop: Loop): { crossoverHz: number; marginDegrees: number } {
  const crossoverHz =
    10 ** bisect((decade) => decibels(openLoop(loop, 10 ** decade)) < 0, -3, 15, 1e-9);
  const { re, im } = filterImpedance(loop, crossoverHz);
  const turns = 0.25 + Math.atan2(im, re) / (2 * Math.PI) - crossoverHz * loop.delayS;
  return { crossoverHz, marginDegrees: 360 * turns };
}
