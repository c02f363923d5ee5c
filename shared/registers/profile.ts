import { Document, isSeq, visit } from 'yaml';
import { z } from 'zod';
import { inputError, type ChipbenchError } from '../errors';
import { checkFormatVersion, checkShape, isMapping, parseYaml } from '../formats/yaml';
import { isAutocovariance, type LearnedDecoder } from '../neural/decoders';
import { quote } from '../text/phrases';
import {
  asValues,
  fieldNamed,
  isSetting,
  type FieldCodes,
  type FieldValues,
  type RegisterMap,
} from './map';
import { enumName, parseFieldValue } from './values';

export const PROFILE_FORMAT = 1;
const DEEPEST_NESTING = 8;

/** Field values for one chip, and the decoder that was learned along with them. */
export interface Profile {
  values: FieldValues;
  decoder?: LearnedDecoder;
  /** Written as a comment, for whoever finds the file. */
  simulated?: boolean;
}

export const learnedDecoderSchema: z.ZodType<LearnedDecoder> = z.object({
  trainedOn: z.string(),
  sampleRateHz: z.number().positive(),
  autocovariance: z.array(
    z
      .array(z.number())
      .refine((lags) => lags.length === 0 || isAutocovariance(lags), 'not an autocovariance'),
  ),
  mixing: z.array(z.array(z.number())).optional(),
});

const fieldsSchema: z.ZodType = z.record(
  z.string(),
  z.union([z.number(), z.string(), z.boolean(), z.lazy(() => fieldsSchema)]),
);

/** The form in which profiles are saved. The reader also takes looser ones. */
export const profileFileSchema = z.strictObject({
  format: z.literal(PROFILE_FORMAT).optional(),
  chip: z.string().optional().describe('The chip of the map that it is for.'),
  fields: fieldsSchema.describe('By name: a code, an enum name, or a value with its unit.'),
  decoder: learnedDecoderSchema.optional().describe('As "neural learn" saves it.'),
});

/** Splits a profile file into its parts, whatever the letter case of their keys. */
function readSections(text: string): Record<string, unknown> {
  const document = parseYaml(text);
  if (!isMapping(document)) {
    throw badProfile('this is not a profile; save one with "chipbench reg dump" to see the form');
  }
  const sections: Record<string, unknown> = {};
  const others: [string, unknown][] = [];
  for (const [key, value] of Object.entries(document)) {
    const section = /^(format|chip|fields|decoder)$/i.test(key) ? key.toLowerCase() : undefined;
    if (section) sections[section] = value;
    else others.push([key, value]);
  }
  checkFormatVersion(sections, PROFILE_FORMAT, 'profile');
  if (others.length === 0) return sections;
  if (!('fields' in sections)) return { ...sections, fields: Object.fromEntries(others) };
  throw badProfile(`${quote(others[0][0])} stands outside "fields"; indent it or remove it`);
}

/** The chip that a profile says it is for. */
export function chipOfProfile(text: string): string | undefined {
  const { chip } = readSections(text);
  return typeof chip === 'string' ? chip.trim() : undefined;
}

function checkChip(named: unknown, chip: string): void {
  if (typeof named !== 'string' || named.trim().toLowerCase() === chip.toLowerCase()) return;
  throw inputError(
    'wrong-profile',
    `this profile is for ${quote(named)}, not ${chip}; choose one for this chip.`,
  );
}

/** A profile's learned decoder alone, for which no map is needed. */
export function parseDecoder(text: string, chip: string): LearnedDecoder {
  const sections = readSections(text);
  checkChip(sections.chip, chip);
  if (sections.decoder !== undefined)
    return checkShape(learnedDecoderSchema, sections.decoder, 'learned decoder');
  throw inputError(
    'no-decoder',
    'it holds no learned decoder; choose a profile that "neural learn" saved.',
  );
}

/** Checks every value, so that a profile which parses can be written whole. */
export function parseProfile(text: string, map: RegisterMap): Profile {
  const { chip, fields, decoder } = readSections(text);
  checkChip(chip, map.chip);
  if (!isMapping(fields) || Object.keys(fields).length === 0) {
    throw badProfile('it sets no field; list some under "fields", one "name: value" to a line');
  }
  const values: FieldCodes = {};
  for (const [name, typed] of flatten(fields, [])) {
    const field = fieldNamed(map, name);
    if (Object.hasOwn(values, field.name))
      throw badProfile(`it sets ${field.name} twice; keep one`);
    if (typeof typed !== 'string' && typeof typed !== 'number' && typeof typed !== 'boolean') {
      throw badProfile(`${field.name} needs a single value; give it one or remove the line`);
    }
    values[field.name] = parseFieldValue(field, typed);
  }
  if (decoder === undefined) return { values: asValues(values) };
  return {
    values: asValues(values),
    decoder: checkShape(learnedDecoderSchema, decoder, 'learned decoder'),
  };
}

/** `ch0: { mode: raw }` means `ch0.mode: raw`. */
function flatten(mapping: Record<string, unknown>, path: string[]): [string, unknown][] {
  return Object.entries(mapping).flatMap(([key, value]): [string, unknown][] =>
    isMapping(value) && path.length < DEEPEST_NESTING
      ? flatten(value, [...path, key])
      : [[[...path, key].join('.'), value]],
  );
}

/** One field to a line, in the map's order, so that a diff shows just what changed. */
export function formatProfile({ values, decoder, simulated }: Profile, map: RegisterMap): string {
  const fields = map.fields
    .filter((field) => isSetting(field) && Object.hasOwn(values, field.name))
    .map((field) => [field.name, enumName(field, values[field.name]) ?? values[field.name]]);
  const document = new Document(
    {
      format: PROFILE_FORMAT,
      chip: map.chip,
      fields: Object.fromEntries(fields) as object,
      decoder,
    },
    { aliasDuplicateObjects: false },
  );
  if (simulated) document.commentBefore = ' Simulated: from a virtual board, not from silicon.';
  visit(document, {
    Seq(_, list) {
      list.flow = !list.items.some(isSeq);
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

function badProfile(problem: string): ChipbenchError {
  return inputError('bad-profile', `${problem}.`);
}
