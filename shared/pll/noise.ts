// What each part of the loop adds to the phase noise of the VCO's output.
import { add, divide, multiply, type Complex } from '../math/complex';
import { closedLoop, filterImpedance } from './linearLoop';
import { detectorGain, type Loop } from './loop';
import type { SimulatedLoop } from './multitone';

const FOUR_KT = 4 * 1.380649e-23 * 300;

/** None is published. They are fitted to the spot noise of Uran's Table 5.1. */
const FITTED = {
  /** The source at the reference's own frequency: a floor, and a slope that ends at a corner. */
  reference: { floor: 3.5e-14, atOneHertz: 4.3e-9, slope: -0.65, cornerHz: 2.5e6 },
  /** Of a current source: 4kT × 2I / V, with flicker noise below the corner. */
  overdriveV: 0.07,
  pumpCornerHz: 8e6,
  /** The free ring at 1 MHz, without its flicker noise. */
  vcoAtOneMegahertz: 0.5e-8,
  vcoCornerHz: 5e6,
};

export const NOISE_SOURCES = {
  reference: 'Reference',
  pump: 'Detectors and pumps',
  resistor: 'R₁',
  vco: 'VCO',
};

/** L(f) as a ratio of powers, in 1/Hz. */
export type Contributions = Record<keyof typeof NOISE_SOURCES, number>;

export function referenceNoise(offsetHz: number): number {
  const { floor, atOneHertz, slope, cornerHz } = FITTED.reference;
  return floor + (atOneHertz * offsetHz ** slope) / (1 + (offsetHz / cornerHz) ** 2);
}

export function freeVcoNoise(offsetHz: number): number {
  return FITTED.vcoAtOneMegahertz * (1e6 / offsetHz) ** 2 * (1 + FITTED.vcoCornerHz / offsetHz);
}

function power({ re, im }: Complex): number {
  return re * re + im * im;
}

/** Between the simulated tones, a straight line. Below them, the linear model holds. */
export function transferAt(
  loop: Loop,
  { frequenciesHz, transfer }: SimulatedLoop,
  offsetHz: number,
): Complex {
  const next = frequenciesHz.findIndex((toneHz) => toneHz >= offsetHz);
  if (next === 0) return closedLoop(loop, offsetHz);
  if (next < 0)
    return multiply(transfer.at(-1)!, { re: (frequenciesHz.at(-1)! / offsetHz) ** 2, im: 0 });
  const share =
    (offsetHz - frequenciesHz[next - 1]) / (frequenciesHz[next] - frequenciesHz[next - 1]);
  return add(
    multiply(transfer[next - 1], { re: 1 - share, im: 0 }),
    multiply(transfer[next], { re: share, im: 0 }),
  );
}

/** The reference and the pumps pass through the loop's low pass, the rest through its high pass. */
export function contributionsAt(
  loop: Loop,
  simulated: SimulatedLoop,
  offsetHz: number,
): Contributions {
  const { divider, detectors, currentA, resistanceOhm, c1F, vcoHzPerV } = loop;
  const transfer = transferAt(loop, simulated, offsetHz);
  const lowPass = divider ** 2 * power(transfer);
  const highPass = power({ re: 1 - transfer.re, im: transfer.im });
  const pumpA2PerHz =
    detectors.length *
    FOUR_KT *
    ((2 * currentA) / FITTED.overdriveV) *
    (1 + FITTED.pumpCornerHz / offsetHz);
  const series = { re: resistanceOhm, im: -1 / (2 * Math.PI * offsetHz * c1F) };
  const resistorV2PerHz =
    FOUR_KT * resistanceOhm * power(divide(filterImpedance(loop, offsetHz), series));
  // L(f) is half the spectral density of the phase.
  return {
    reference: referenceNoise(offsetHz) * lowPass,
    pump: (pumpA2PerHz / detectorGain(loop) ** 2 / 2) * lowPass,
    resistor: ((resistorV2PerHz * (vcoHzPerV / offsetHz) ** 2) / 2) * highPass,
    vco: freeVcoNoise(offsetHz) * highPass,
  };
}
