// The loop of Uran, "Resource Trade-Offs in Circuits and Systems", chapters 4 and 5.

export const DETECTOR_PHASES = 4;
export const DETECTOR_COUNTS = [1, 2, 4] as const;

export interface Loop {
  referenceHz: number;
  /** N */
  divider: number;
  vcoHzPerV: number;
  /** Which of the feedback phases, 45° apart, have their XOR detector on. */
  detectors: readonly number[];
  /** Each detector sources or sinks this. */
  currentA: number;
  resistanceOhm: number;
  c1F: number;
  c2F: number;
  /** From the VCO, through the divider and a detector, to the filter. */
  delayS: number;
}

/** Evenly spread, so that M = 2 uses phases 90° apart. */
export function detectorsFor(count: number): number[] {
  return Array.from({ length: count }, (_, index) => (index * DETECTOR_PHASES) / count);
}

/** K_PD × I_CP, in amperes per radian: an XOR detector goes from −I to +I over π. */
export function detectorGain({ detectors, currentA }: Loop): number {
  return (2 * detectors.length * currentA) / Math.PI;
}

/** In lock, this phase lags the reference by a quarter of a cycle. */
export function middlePhase({ detectors }: Loop): number {
  return detectors.reduce((total, phase) => total + phase, 0) / detectors.length;
}
