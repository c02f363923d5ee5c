// Error counts, and what they say of the true bit error ratio.
import gammaincinv from '@stdlib/math-base-special-gammaincinv';
import { qOfTail } from '../math/gaussian';

export const CONFIDENCE = 0.95;

export interface Count {
  bits: number;
  errors: number;
  /** An unlocked checker has no errors to give. A saturated one gives a lower bound. */
  status: 'counted' | 'unlocked' | 'saturated';
}

export function addCounts(a: Count | undefined, b: Count): Count {
  if (!a) return b;
  const status = a.status === 'counted' ? b.status : a.status;
  return { bits: a.bits + b.bits, errors: status === 'unlocked' ? 0 : a.errors + b.errors, status };
}

/** Whether it gives a ratio, and not just a bound. */
export function hasErrors(count: Count | undefined): count is Count {
  return count?.status === 'counted' && count.errors > 0;
}

export function ratioOf({ errors, bits }: Count): number {
  return errors / bits;
}

/** The Poisson mean that gives fewer than `errors` with the chance 1 − `share`. */
function poissonQuantile(share: number, errors: number): number {
  // Wilson and Hilferty's cube root is exact to a millionth out here.
  return errors < 1e5
    ? gammaincinv(share, errors)
    : errors * (1 - 1 / (9 * errors) + qOfTail(1 - share) / (3 * Math.sqrt(errors))) ** 3;
}

/** One-sided: 3 / bits where there was no error. */
export function upperBound({ errors, bits }: Count): number {
  return poissonQuantile(CONFIDENCE, errors + 1) / bits;
}

/** Two-sided (Garwood, "Fiducial Limits for the Poisson Distribution"). */
export function intervalOf({ errors, bits }: Count): [number, number] {
  const outside = (1 - CONFIDENCE) / 2;
  const low = errors > 0 ? poissonQuantile(outside, errors) : 0;
  return [low / bits, poissonQuantile(1 - outside, errors + 1) / bits];
}

/** How many bits without an error show that the ratio is below `ber`. */
export function bitsToConfirm(ber: number): number {
  return Math.ceil((-Math.log(1 - CONFIDENCE) / ber) * (1 + 1e-9));
}

export function confirms(count: Count | undefined, ber: number): boolean {
  return count?.status === 'counted' && ratioOf(count) < ber && upperBound(count) <= ber;
}

/** Nothing speaks against the target, though the count may be too short to confirm it. */
export function isClean(count: Count | undefined, ber: number): boolean {
  return count?.status === 'counted' && (count.errors === 0 || confirms(count, ber));
}
