import { indices } from '../../math/arrays';
import { BUNDLE_LANES, type Bundle, type Response } from '../bundle';

export const MOST_DRAWN_AGGRESSORS = BUNDLE_LANES - 1;

export interface Aggressor {
  label: string;
  response: Response;
  /** Where its file has data, if it has a file of its own. */
  bandHz?: [number, number];
}

/** A bundle, with what is known about its victim beyond that. */
export interface Channel {
  bundle: Bundle;
  warnings: string[];
  /** All of them, also those for which the bundle has no lane. */
  aggressors: Aggressor[];
  /** Absent for a model. */
  file?: {
    /** As it would be typed. */
    path: string;
    differential: boolean;
    /** Whether the path was told from the data. */
    pathFound: boolean;
    frequenciesHz: Float64Array;
    referenceOhm: number[];
    /** At the victim's input and output. */
    reflections: [Response, Response];
  };
}

/** The other lanes, nearest first and the lower before the higher. */
export function neighboursOf(lane: number, lanes = BUNDLE_LANES): number[] {
  return indices(lanes)
    .filter((other) => other !== lane)
    .sort((a, b) => Math.abs(a - lane) - Math.abs(b - lane));
}

export function modelChannel(bundle: Bundle): Channel {
  const aggressors = neighboursOf(bundle.lane).flatMap((lane) => {
    const response = bundle.response(bundle.lane, lane);
    return response ? [{ label: `Lane ${lane}`, response }] : [];
  });
  return { bundle, warnings: [], aggressors };
}

export function forwardPathOf({ bundle }: Channel): Response {
  return bundle.response(bundle.lane, bundle.lane)!;
}
