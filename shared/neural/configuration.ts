// Everything needed to turn a chip's stream into traces, as read from its registers.
import { z } from 'zod';
import { CHANNEL_MODES, ROWS_KEPT, WINDOW_SAMPLES } from './cht';
import { MOST_CHANNELS } from './scheme';

const common = {
  sampleRateHz: z.number().min(1).max(1e7),
  /** `uV` at the electrode, or `LSB` where the map gives no ADC range. */
  unit: z.string().max(8),
};
const channel = z.object({ unitsPerCode: z.number().positive() });
const rows = z.array(z.int().min(0).lt(WINDOW_SAMPLES)).length(ROWS_KEPT);
const code = z.int().min(0);

const chtSchema = z.object({
  scheme: z.literal('cht').default('cht'),
  ...common,
  channels: z
    .array(channel.extend({ mode: z.enum(CHANNEL_MODES), rows }))
    .min(1)
    .max(MOST_CHANNELS),
});

const lbcsSchema = z.object({
  scheme: z.literal('lbcs'),
  ...common,
  channels: z
    .array(channel.extend({ rows, threshold: code }))
    .min(1)
    .max(MOST_CHANNELS),
});

const mcsSchema = z.object({
  scheme: z.literal('mcs'),
  ...common,
  channels: z
    .array(channel.extend({ enabled: z.boolean() }))
    .min(1)
    .max(16),
  measurements: z.int().min(1).max(16),
  /** A sum is divided by 2 to this power before it is converted. */
  sumShift: code.max(8),
  seeds: z.tuple([code, code]),
});

const spikeSchema = z.object({
  scheme: z.literal('spike'),
  ...common,
  channels: z.array(channel).length(1),
  thresholdFactor: code,
  seed: code,
});

export const configurationSchema = z.union([chtSchema, lbcsSchema, mcsSchema, spikeSchema]);

export type NeuralConfiguration = z.infer<typeof configurationSchema>;
export type ChtConfiguration = z.infer<typeof chtSchema>;
export type LbcsConfiguration = z.infer<typeof lbcsSchema>;
export type McsConfiguration = z.infer<typeof mcsSchema>;
export type SpikeConfiguration = z.infer<typeof spikeSchema>;
export type SchemeName = NeuralConfiguration['scheme'];

/** The part that every scheme has. */
export type FrontEndConfiguration = z.infer<z.ZodObject<typeof common>> & {
  channels: z.infer<typeof channel>[];
};
