// What a swept analyser makes of a clock.
import type { Random } from '@shared/math/random';
import type { ClockSignal } from '@shared/pll/signals';

/** The noise bandwidth of the Gaussian resolution filter, as a share of the offset. */
const RESOLUTION = 0.02;
const NOISE_SCATTER_DB = 0.2;
/** A steady line reads more evenly than noise does. */
const SPUR_SCATTER_DB = 0.03;
/** The analyser's own noise: its input's, and its oscillator's, which falls by 20 dB a decade. */
const INPUT_NOISE_DBM_PER_HZ = -170;
const OSCILLATOR_NOISE_AT_1_HZ_DBC_PER_HZ = -70;

export interface SweepSettings {
  startHz: number;
  stopHz: number;
  points: number;
}

export interface Sweep {
  offsetsHz: number[];
  /** L(f), as a ratio for each hertz. */
  densities: number[];
}

export function sweep(
  clock: ClockSignal,
  { startHz, stopHz, points }: SweepSettings,
  random: Random,
): Sweep {
  const step = Math.log(stopHz / startHz) / (points - 1);
  const offsetsHz = Array.from({ length: points }, (_, at) =>
    at === points - 1 ? stopHz : startHz * Math.exp(at * step),
  );
  // On a coarse grid the filter widens, so that no spur falls between two points.
  const resolution = Math.max(RESOLUTION, 2 * step);
  const spurs = clock.spurs.map(({ offsetHz, dbc }) => ({
    centreHz: offsetHz,
    widthHz: resolution * offsetHz,
    power: ratioOf(dbc + SPUR_SCATTER_DB * random.normal()),
  }));
  const densities = offsetsHz.map((offsetHz) => {
    const floor =
      ratioOf(INPUT_NOISE_DBM_PER_HZ - clock.powerDbm) +
      ratioOf(OSCILLATOR_NOISE_AT_1_HZ_DBC_PER_HZ) / offsetHz ** 2;
    const noise = ratioOf(clock.noiseDbcPerHz(offsetHz)) + floor;
    let density = noise * ratioOf(NOISE_SCATTER_DB * random.normal());
    // exp(−πx²) has an area of 1, so each spur's shape holds its power.
    for (const { centreHz, widthHz, power } of spurs) {
      density += (power / widthHz) * Math.exp(-Math.PI * ((offsetHz - centreHz) / widthHz) ** 2);
    }
    return density;
  });
  return { offsetsHz, densities };
}

/** √(2 ∫ f^(2·order) L(f) df) by trapezoids: RMS phase for order 0, and residual FM for 1. */
export function residual({ offsetsHz, densities }: Sweep, order: 0 | 1): number {
  const weighted = densities.map((density, at) => density * offsetsHz[at] ** (2 * order));
  let twiceArea = 0;
  for (let at = 1; at < weighted.length; at++) {
    twiceArea += (weighted[at] + weighted[at - 1]) * (offsetsHz[at] - offsetsHz[at - 1]);
  }
  return Math.sqrt(twiceArea);
}

function ratioOf(decibels: number): number {
  return 10 ** (decibels / 10);
}
