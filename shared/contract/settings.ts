import { z } from 'zod';
import { DEFAULT_BAUD } from '../protocol/lineRate';
import { BRIDGES } from '../registers/map';

export const SETTINGS_FORMAT = 1;
export const MOST_REMEMBERED_INSTRUMENTS = 16;

const text = z.string().max(4096).catch('');

/** Each setting falls back by itself, so one bad value never costs the user the others. */
export const settingsSchema = z.object({
  theme: z.enum(['system', 'light', 'dark']).catch('system'),
  port: text,
  baud: z.number().positive().catch(DEFAULT_BAUD),
  chip: text,
  /** Empty for the map's. */
  bridge: z.enum(['', ...BRIDGES]).catch(''),
  /** False switches the line off once the port is open. */
  dtr: z.boolean().catch(true),
  rts: z.boolean().catch(true),
  die: text,
  operator: text,
  /** Addresses to offer again. None is contacted until the user asks. */
  instruments: z.array(z.string().max(4096)).max(MOST_REMEMBERED_INSTRUMENTS).catch([]),
  rowOrder: z.enum(['sequency', 'natural']).catch('sequency'),
  radix: z.enum(['decimal', 'hexadecimal', 'binary']).catch('decimal'),
  liveSpanS: z.number().positive().max(10).catch(2),
});

export type Settings = z.infer<typeof settingsSchema>;
