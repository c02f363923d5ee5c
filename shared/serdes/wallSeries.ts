import type { Series } from '../contract/figure';
import { indices } from '../math/arrays';
import { phaseOnWall, type Wall } from './dualDirac';

const HIGHEST_BER = 1e-2;
const POINTS = 48;

/** Both fitted walls of a bathtub as one dashed line, down to `lowestBer` or to where they meet. */
export function wallSeries(left: Wall, right: Wall, lowestBer: number): Series {
  const bers = indices(POINTS + 1)
    .map((point) => HIGHEST_BER * (lowestBer / HIGHEST_BER) ** (point / POINTS))
    .filter((ber) => phaseOnWall(left, ber) < phaseOnWall(right, ber));
  const rising = bers.slice().reverse();
  const [down, up] = [
    bers.map((ber) => phaseOnWall(left, ber)),
    rising.map((ber) => phaseOnWall(right, ber)),
  ];
  const gap = bers.length > 0 ? [(down[down.length - 1] + up[0]) / 2] : [];
  return {
    label: 'Dual-Dirac fit',
    style: 'dashed',
    x: [...down, ...gap, ...up],
    y: [...bers, ...gap.map(() => null), ...rising],
  };
}
