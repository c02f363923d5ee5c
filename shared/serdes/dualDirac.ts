// Stephens, "Jitter Analysis: The Dual-Dirac Model, RJ/DJ, and Q-Scale": each wall of a bathtub is
// BER = ρ × tail(|t − μ| / σ), a straight line on the Q scale.
import { gaussianTail, qOfTail } from '../math/gaussian';
import { fitLine } from '../math/regression';

/** ρ of random data. */
export const TRANSITION_DENSITY = 0.5;
/** Above this, a wall is shaped by deterministic jitter. Sparse walls have to make do with the next. */
const SHALLOWEST_BERS = [1e-3, 1e-2, 5e-2];
/** Past this many errors a point is no better, since the model is not that exact. */
export const FULL_WEIGHT_ERRORS = 30;

export interface WallPoint {
  phaseUi: number;
  ber: number;
  /** How many errors stand behind it, where that is known. */
  errors?: number;
}

export interface Wall {
  meanUi: number;
  /** Positive on the left, where the BER falls with phase, and negative on the right. */
  sigmaUi: number;
  transitionDensity: number;
}

/** Undefined unless two points show a wall that falls towards the eye. */
export function fitWall(
  points: readonly WallPoint[],
  side: 'left' | 'right',
  transitionDensity = TRANSITION_DENSITY,
): Wall | undefined {
  for (const shallowest of SHALLOWEST_BERS) {
    const used = points.filter(({ ber }) => ber > 0 && ber <= shallowest);
    const line = fitLine(
      used.map(({ phaseUi }) => phaseUi),
      used.map(({ ber }) => qOfTail(ber / transitionDensity)),
      used.map(({ errors = Infinity }) => Math.min(errors, FULL_WEIGHT_ERRORS)),
    );
    if (line && Math.sign(line.slope) === (side === 'left' ? 1 : -1)) {
      return { meanUi: -line.intercept / line.slope, sigmaUi: 1 / line.slope, transitionDensity };
    }
  }
  return undefined;
}

export function phaseOnWall({ meanUi, sigmaUi, transitionDensity }: Wall, ber: number): number {
  return meanUi + sigmaUi * qOfTail(ber / transitionDensity);
}

export function berOnWall({ meanUi, sigmaUi, transitionDensity }: Wall, phaseUi: number): number {
  return transitionDensity * gaussianTail((phaseUi - meanUi) / sigmaUi);
}

export interface JitterSplit {
  randomUi: number;
  deterministicUi: number;
  /** At the BER that was asked for. Above 1, the eye is closed. */
  totalUi: number;
}

export function splitJitter(left: Wall, right: Wall, ber: number): JitterSplit {
  return {
    randomUi: (left.sigmaUi - right.sigmaUi) / 2,
    deterministicUi: Math.max(0, 1 - (right.meanUi - left.meanUi)),
    totalUi: 1 - (phaseOnWall(right, ber) - phaseOnWall(left, ber)),
  };
}
