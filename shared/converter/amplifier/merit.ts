// Figures of merit as in Uran, "Resource Trade-Offs in Circuits and Systems", 1.3.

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
