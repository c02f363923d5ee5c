// What differs from one die to the next. Every mean is fitted to a published result, or is ours,
// so that a virtual die agrees with the papers is no evidence for either.
import { Random } from '@shared/math/random';

/** Each a mean, and a standard deviation as a share of it. Powers are at 1 V. */
const SPREADS = {
  // Fitted to Uran et al., "A 16-Channel Neural Recording System-on-Chip…", III and IV.
  converterW: [0.183e-6, 0.05],
  compressorW: [1.83e-6, 0.04],
  energyPerBitJ: [10.3e-12, 0.04],
  regulatedV: [1, 0.01],
  lineVPerV: [37.5e-3, 0.08],
  loadOhms: [2.04, 0.08],
  carrierHz: [6e9, 0.015],
  pulseWidthS: [1.8e-9, 0.04],
  // Together fitted to its rectifier's 71 % at 401.45 µW.
  rectifierDropV: [0.25, 0.05],
  rectifierControlW: [97e-6, 0.05],
  // Together fitted to the 55 % of Aprile, "Learning-Based Hardware Design…", 4.3.3: another link.
  coupling: [0.6, 0.03],
  coilIdleW: [85e-6, 0.05],
  // Ours.
  dropoutV: [0.12, 0.05],
  quiescentA: [20e-6, 0.05],
  pulseV: [0.25, 0.05],
} as const;

export type PowerDie = Record<keyof typeof SPREADS, number>;

export function drawPowerDie(seed: number): PowerDie {
  const random = new Random(seed, 'power die');
  const drawn = Object.entries(SPREADS).map(([name, [mean, share]]) => [
    name,
    mean * (1 + share * random.normal()),
  ]);
  return Object.fromEntries(drawn) as PowerDie;
}
