import { bisect } from './bisect';

/** Past this, more degrees of freedom lower a critical value by under 1 %. */
const MOST_DEGREES = 1000;

/** P(|T| > t) for whole degrees of freedom (Abramowitz and Stegun, 26.7.3 and 26.7.4). */
function twoSidedTail(t: number, degrees: number): number {
  const angle = Math.atan(t / Math.sqrt(degrees));
  const isOdd = degrees % 2 === 1;
  const cosine = Math.cos(angle);
  let series = 0;
  for (let power = isOdd ? 1 : 0, term = cosine ** power; power <= degrees - 2; power += 2) {
    series += term;
    term *= (cosine ** 2 * (power + 1)) / (power + 2);
  }
  const within = Math.sin(angle) * series;
  return 1 - (isOdd ? (2 / Math.PI) * (angle + within) : within);
}

/** The |t| that chance exceeds with this probability. */
export function criticalT(probability: number, degrees: number): number {
  const isPast = (logT: number): boolean =>
    twoSidedTail(Math.exp(logT), Math.min(degrees, MOST_DEGREES)) < probability;
  return Math.exp(bisect(isPast, -10, 30, 1e-9));
}
