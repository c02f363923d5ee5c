import { extent } from '../../math/arrays';
import type { SineFit } from '../sineFit';

/** Distortion also keeps a crest below the fitted one, but piles up no samples there. */
const PILED_SHARE = 0.7;
/** Away from the end codes, a flat top counts from this share of the amplitude, and this many codes. */
const FLAT_TOP = { share: 0.01, codes: 8 };
/** A record that repeats a few phases has many equal samples at its extremes anyway. */
const FEWEST_LEVELS = 24;

/**
 * How many samples are cut off. Reaching an end code is no clipping: the fitted sine has to pass
 * a whole code beyond it, with the samples there piled up on one value.
 */
export function clippedSamples(
  samples: Float64Array,
  { amplitude, offset }: Pick<SineFit, 'amplitude' | 'offset'>,
  /** The codes run from 0 to this, where that is known. */
  topCode: number | undefined,
  /** One code in the samples' unit, or 0. */
  step: number,
): number {
  let clipped = 0;
  for (const extreme of extent(samples)!) {
    const reach = Math.abs(extreme - offset);
    const isRail = topCode !== undefined && (extreme === 0 || extreme === topCode);
    const allowed = isRail ? step : Math.max(FLAT_TOP.share * amplitude, FLAT_TOP.codes * step);
    if (amplitude - reach <= allowed || !(isRail || hasManyLevels(samples))) continue;
    let piled = 0;
    for (let at = 0; at < samples.length; at++) if (samples[at] === extreme) piled++;
    const expected = (samples.length * Math.acos(reach / amplitude)) / Math.PI;
    if (piled >= Math.max(2, PILED_SHARE * expected)) clipped += piled;
  }
  return clipped;
}

function hasManyLevels(samples: Float64Array): boolean {
  const levels = new Set<number>();
  return samples.some((value) => levels.add(Math.fround(value)).size >= FEWEST_LEVELS);
}
