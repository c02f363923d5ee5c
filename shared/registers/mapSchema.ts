// The shape of a register-map file; docs/formats.md describes it.
import { z } from 'zod';
import { parseBigInteger, parseInteger } from '../text/quantity';
import { toCode } from './code';
import { ACCESS_KINDS, BRIDGES, READ_EFFECTS } from './map';

export const MAP_FORMAT = 1;
export const MOST_FIELDS = 65_536;
export const MOST_FIELD_BITS = 4096;

/** YAML itself reads neither 0b1010 nor 0x0000_0100. */
const integer = z.preprocess(
  (value) => (typeof value === 'string' ? (parseInteger(value) ?? value) : value),
  z.int(),
);
const unsigned = integer.pipe(z.int().min(0).max(0xffffffff));
const code = z.union([z.int(), z.string()]).transform((value, context) => {
  const exact = parseBigInteger(String(value));
  if (exact !== undefined) return toCode(exact);
  context.addIssue('expected an integer');
  return z.NEVER;
});
const bitRange = z.union([z.int().min(0), z.string()]);
const lowerCase = z.string().toLowerCase();
const real = z.preprocess(
  (value) => (typeof value === 'string' && value.trim() ? Number(value) : value),
  z.number(),
);
/** A key with nothing after it reads as null, and a title such as 8051 as a number. */
const text = z
  .preprocess(
    (value) => (typeof value === 'number' ? String(value) : (value ?? '')),
    z.string().trim(),
  )
  .default('');

const repeat = z.strictObject({
  index: z.string().regex(/^[A-Za-z]+$/),
  count: unsigned.pipe(z.int().min(1).max(MOST_FIELDS)),
  stride: unsigned,
  first: unsigned.default(0),
});

const resetValue = z.union([z.int(), z.string()]);

const field = z.strictObject({
  name: z.string().max(120),
  description: text,
  bits: bitRange,
  part: bitRange.optional(),
  readOrder: lowerCase.pipe(z.enum(['same', 'reversed'])).default('same'),
  repeat: repeat.optional(),
  access: lowerCase.pipe(z.enum(ACCESS_KINDS)).default('rw'),
  onRead: lowerCase.pipe(z.enum(READ_EFFECTS)).optional(),
  signed: z.boolean().default(false),
  reset: z.union([resetValue, z.array(resetValue)]).default(0),
  minimum: code.optional(),
  maximum: code.optional(),
  role: z.string().max(120).optional(),
  enum: z.record(z.string(), code).optional(),
  unit: z.string().optional(),
  scale: real.refine((scale) => scale !== 0, 'must not be 0').default(1),
  offset: real.default(0),
  table: z.array(real).optional(),
});

const register = z.strictObject({
  name: z.string().max(120),
  address: unsigned,
  repeat: repeat.optional(),
  words: z
    .strictObject({
      count: unsigned.pipe(z.int().min(1)),
      stride: unsigned.pipe(z.int().min(1)).optional(),
      endian: lowerCase.pipe(z.enum(['little', 'big'])).default('little'),
      order: lowerCase.pipe(z.enum(['ascending', 'descending'])).default('ascending'),
    })
    .optional(),
  loadedThrough: z
    .strictObject({ index: z.string(), data: z.string(), enable: z.string() })
    .optional(),
  fields: z.array(field).min(1),
});

export const mapFileSchema = z.strictObject({
  format: integer.pipe(z.literal(MAP_FORMAT)).default(MAP_FORMAT),
  chip: z.string().regex(/^[\w.-]{1,32}$/, 'use up to 32 letters, digits, dots or dashes'),
  title: text,
  description: text,
  driver: lowerCase.optional(),
  bridge: lowerCase.pipe(z.enum(BRIDGES)).optional(),
  constants: z.record(z.string(), real).default({}),
  registerBits: integer.pipe(z.literal([8, 16, 24, 32])).default(32),
  registers: z.array(register).min(1),
});

export type Repeat = z.infer<typeof repeat>;
export type FieldEntry = z.infer<typeof field>;
export type RegisterEntry = z.infer<typeof register>;
