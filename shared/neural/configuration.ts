import { z } from 'zod';
import { CHANNEL_MODES, ROWS_KEPT, WINDOW_SAMPLES } from './cht';

export const MOST_CHANNELS = 256;

/** Everything needed to turn a chip's stream into traces, as read from its registers. */
export const chtConfigurationSchema = z.object({
  sampleRateHz: z.number().min(1).max(1e7),
  /** `uV` at the electrode, or `LSB` where the map gives no ADC range. */
  unit: z.string().max(8),
  channels: z
    .array(
      z.object({
        mode: z.enum(CHANNEL_MODES),
        rows: z.array(z.int().min(0).lt(WINDOW_SAMPLES)).length(ROWS_KEPT),
        unitsPerCode: z.number().positive(),
      }),
    )
    .min(1)
    .max(MOST_CHANNELS),
});

export type ChtConfiguration = z.infer<typeof chtConfigurationSchema>;
