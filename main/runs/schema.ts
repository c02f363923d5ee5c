// What is checked of a stored run before anything draws it. Keys from later releases are kept.
import { z } from 'zod';
import { CODE_TEXT } from '@shared/registers/code';
import type { FieldCodes } from '@shared/registers/map';
import { isMapping } from '@shared/formats/yaml';
import { OUTLINE_STYLES, SERIES_STYLES, type Figure } from '@shared/contract/figure';
import { OUTCOMES, QUALIFIERS, SOURCES, type Run } from '@shared/contract/run';

// A run has over a thousand of these, and checking each by a schema took most of a long listing.
const values = z.custom<FieldCodes>(
  (codes) =>
    isMapping(codes) &&
    Object.values(codes).every(
      (code) => typeof code === 'number' || (typeof code === 'string' && CODE_TEXT.test(code)),
    ),
  'expected a code for each field',
);
const sentences = z.array(z.string());
const optionalText = z.string().optional();

const metric = z.looseObject({
  value: z.number().nullable(),
  unit: z.string(),
  label: z.string(),
  reason: optionalText,
  qualifier: z.enum(QUALIFIERS).optional(),
  limits: z.object({ minimum: z.number().optional(), maximum: z.number().optional() }).optional(),
});

export const runSchema: z.ZodType<Run> = z.looseObject({
  format: z.int(),
  id: z.string(),
  folder: z.string(),
  procedure: z.string(),
  partOf: optionalText,
  title: z.string(),
  outcome: z.enum(OUTCOMES),
  source: z.enum(SOURCES),
  metrics: z.record(z.string(), metric),
  details: z.record(z.string(), z.unknown()),
  failures: sentences,
  warnings: sentences,
  error: z.object({ code: z.string(), message: z.string() }).optional(),
  startedAt: z.iso.datetime(),
  endedAt: z.iso.datetime().nullable(),
  parameters: z.record(z.string(), z.unknown()),
  chip: optionalText,
  die: optionalText,
  operator: optionalText,
  note: optionalText,
  instruments: z
    .array(
      z.looseObject({
        kind: optionalText,
        model: z.string(),
        identity: z.string(),
        address: z.string(),
        virtual: z.boolean(),
      }),
    )
    .optional(),
  seed: z.number().optional(),
  profile: optionalText,
  repeatOf: optionalText,
  registers: z.object({ before: values, after: values.optional() }).optional(),
  inputs: z.array(z.object({ path: z.string(), bytes: z.number(), sha256: optionalText })),
  files: z.record(z.string(), z.string()),
  software: z.object({ version: z.string(), host: z.string(), processId: z.int() }),
});

const title = z.string();
const samples = z.array(z.number().nullable());
const numbers = z.array(z.number());
const pair = z.tuple([z.number(), z.number()]);
const axis = z.object({
  label: z.string(),
  unit: z.string(),
  categories: sentences.optional(),
  scale: z.literal('log').optional(),
  range: pair.optional(),
});
const span = { startS: z.number(), endS: z.number() };
const trace = z.object({
  startS: z.number(),
  intervalS: z.number(),
  low: samples,
  high: samples.optional(),
});

export const figuresSchema: z.ZodType<Figure[]> = z.array(
  z.discriminatedUnion('kind', [
    z.object({
      kind: z.literal('table'),
      title,
      columns: sentences,
      rows: z.array(z.array(z.union([z.string(), z.number(), z.null()]))),
    }),
    z.object({
      kind: z.literal('line'),
      title,
      x: axis,
      y: axis,
      series: z.array(
        z.object({
          label: z.string(),
          style: z.enum(SERIES_STYLES),
          x: numbers,
          y: samples,
          interval: z.object({ low: samples, high: samples }).optional(),
          colour: z.int().nonnegative().optional(),
        }),
      ),
      guides: z
        .array(z.object({ axis: z.enum(['x', 'y']), value: z.number(), label: z.string() }))
        .optional(),
      spans: z
        .array(
          z.object({
            from: z.number(),
            to: z.number(),
            label: z.string(),
            isMissing: z.boolean().optional(),
          }),
        )
        .optional(),
    }),
    z.object({
      kind: z.literal('surface'),
      title,
      x: axis,
      y: axis,
      value: axis,
      columns: numbers,
      rows: numbers,
      cells: z.array(samples),
      emptyLabel: optionalText,
      atMost: z.array(numbers).optional(),
      outlines: z.array(
        z.object({
          label: z.string(),
          style: z.enum(OUTLINE_STYLES),
          paths: z.array(z.array(pair)),
        }),
      ),
    }),
    z.object({
      kind: z.literal('heatMap'),
      title,
      x: axis,
      y: axis,
      value: axis,
      cells: z.array(samples),
      marks: z.object({ label: z.string(), cells: z.array(z.object({ x: z.int(), y: z.int() })) }),
      bounds: z
        .array(z.object({ x: z.int(), y: z.int(), qualifier: z.enum(['atLeast', 'atMost']) }))
        .optional(),
    }),
    z.object({
      kind: z.literal('traces'),
      title,
      ...span,
      traceLabels: sentences,
      lanes: z.array(
        z.object({
          label: z.string(),
          note: optionalText,
          unit: z.string(),
          traces: z.array(trace),
        }),
      ),
      marks: z.array(z.object({ timeS: z.number(), text: z.string() })),
      gaps: z.array(z.object(span)),
    }),
  ]),
);
