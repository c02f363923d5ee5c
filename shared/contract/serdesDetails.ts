// The `details` of receiver runs that other code reads again.
import { z } from 'zod';
import type { FrontEndCodes } from '../serdes/frontEnd';
import type { Figure } from './figure';

const numbers = z.array(z.number());

/** `details.prediction` of `serdes predict`. Phases count from the middle of the eye. */
export const predictionSchema = z.object({
  /** What was predicted. */
  title: z.string(),
  ber: z.number(),
  bathtub: z.object({ phasesUi: numbers, ber: numbers }),
  /** Ratios at which a scan's contour can be compared, each with its lines of [UI, mV]. */
  contours: z.array(
    z.object({ ber: z.number(), paths: z.array(z.array(z.tuple([z.number(), z.number()]))) }),
  ),
});

export type Prediction = z.infer<typeof predictionSchema>;

/** A prediction without its studies, quick enough to follow a slider. */
export interface EyePreview {
  marginMv: number;
  widthUi?: number;
  codes?: FrontEndCodes;
  /** What was given, or the defaults. */
  assumed: { noiseV: number; jitterS: number; dfeTaps: number; dfxcTaps: number };
  figures: Figure[];
  warnings: string[];
}
