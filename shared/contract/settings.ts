import { z } from 'zod';
import { DEFAULT_BAUD } from '../protocol/lineRate';

export const SETTINGS_FORMAT = 1;

const text = z.string().max(4096).catch('');

/** Each setting falls back by itself, so one bad value never costs the user the others. */
export const settingsSchema = z.object({
  theme: z.enum(['system', 'light', 'dark']).catch('system'),
  port: text,
  baud: z.number().positive().catch(DEFAULT_BAUD),
  chip: text,
  die: text,
  operator: text,
  rowOrder: z.enum(['sequency', 'natural']).catch('sequency'),
  radix: z.enum(['decimal', 'hexadecimal', 'binary']).catch('decimal'),
  liveSpanS: z.number().positive().max(10).catch(2),
});

export type Settings = z.infer<typeof settingsSchema>;
