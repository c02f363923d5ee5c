// Figures of merit as in Uran, "Resource Trade-Offs in Circuits and Systems", 1.3.
import type { LineFigure, Series } from '../../contract/figure';

const BOLTZMANN_J_PER_K = 1.380649e-23;
const ELECTRON_C = 1.602176634e-19;
export const USUAL_TEMPERATURE_K = 300;

/** Steyaert and Sansen's noise efficiency factor: V_rms √(2 I / (π U_T 4kT B)). */
export function noiseEfficiency(
  noiseV: number,
  currentA: number,
  bandwidthHz: number,
  temperatureK = USUAL_TEMPERATURE_K,
): number {
  const thermalJ = BOLTZMANN_J_PER_K * temperatureK;
  return (
    noiseV *
    Math.sqrt((2 * currentA) / (Math.PI * (thermalJ / ELECTRON_C) * 4 * thermalJ * bandwidthHz))
  );
}

export function powerEfficiency(nef: number, supplyV: number): number {
  return nef ** 2 * supplyV;
}

/** Walden's energy for a conversion step. */
export function waldenJ(powerW: number, enob: number, sampleRateHz: number): number {
  return powerW / (2 ** enob * sampleRateHz);
}

/** The front ends of that thesis's table 2.1 as [area in mm², Walden's figure of the channel in fJ], by area. */
const PUBLISHED = [
  [0.0023, 5820],
  [0.0049, 7180],
  [0.012, 11_034],
  [0.013, 1713.9],
  [0.013, 189.36],
  [0.0258, 312.86],
  [0.058, 108.83],
  [0.163, 135.43],
];

export function energyAreaFigure(areaMm2: number, waldenFj: number): LineFigure {
  const points = (label: string, pairs: number[][]): Series => ({
    label,
    style: 'points',
    x: pairs.map(([x]) => x),
    y: pairs.map(([, y]) => y),
  });
  return {
    kind: 'line',
    title: "Beside the front ends of Uran's table 2.1",
    x: { label: 'Area of a channel', unit: 'mm²', scale: 'log' },
    y: { label: "Walden's figure", unit: 'fJ', scale: 'log' },
    series: [
      points('Others, 2012 to 2020', PUBLISHED),
      points("Uran's", [[0.00656, 118.5]]),
      points('Yours', [[areaMm2, waldenFj]]),
    ],
  };
}
