import { thinDensity, welchDensity } from '../../math/welch';
import { toDb, type Curve } from '../phaseNoise/integrate';

const POINT_WIDTH = 1 / 200;

/** L(f) = (2π f₀)² S_x(f) / 2 */
export function welchPhaseNoise(
  errorsS: Float64Array,
  intervalS: number,
  carrierHz: number,
): Curve {
  const { frequenciesHz, powers } = thinDensity(welchDensity(errorsS, 1 / intervalS), POINT_WIDTH);
  return {
    offsetsHz: frequenciesHz,
    levelsDbcPerHz: powers.map((power) =>
      toDb(Math.max(((2 * Math.PI * carrierHz) ** 2 * power) / 2, 1e-39)),
    ),
  };
}
