import { covers, levelAt, rangeOf, type Curve } from './integrate';

export interface MaskMargin {
  /** Negative where the trace is above the mask. */
  marginDb: number;
  offsetHz: number;
  /** Part of the mask lies beyond the trace, so the true margin may be less. */
  isPartial: boolean;
}

/** Both are straight between their points, so the least margin is at one. Undefined without overlap. */
export function maskMargin(curve: Curve, mask: Curve): MaskMargin | undefined {
  const [own, masked] = [rangeOf(curve), rangeOf(mask)];
  const [fromHz, toHz] = [Math.max(own.fromHz, masked.fromHz), Math.min(own.toHz, masked.toHz)];
  const isPartial = !covers(curve, masked);
  let least: MaskMargin | undefined;
  for (const offsetHz of [...curve.offsetsHz, ...mask.offsetsHz]) {
    if (offsetHz < fromHz || offsetHz > toHz) continue;
    const marginDb = levelAt(mask, offsetHz) - levelAt(curve, offsetHz);
    if (!least || marginDb < least.marginDb) least = { marginDb, offsetHz, isPartial };
  }
  return least;
}
