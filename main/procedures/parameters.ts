// Parameter schemas that carry how they are typed and shown.
import { existsSync } from 'node:fs';
import { z } from 'zod';
import type { ParameterDescription, ParameterHints } from '@shared/contract/procedure';
import { inputError, withPlace } from '@shared/errors';
import { RECORDING_EXTENSIONS } from '@shared/formats/extensions';
import { takeFacts } from '@shared/formats/recordings/facts';
import { listAlternatives, quote } from '@shared/text/phrases';
import { formatQuantity, parseInteger, parseQuantity } from '@shared/text/quantity';
import { fullPath } from '../files/home';
import { checkRecording, fullRecordingName } from '../files/recordings';

type Words = Pick<ParameterHints, 'label' | 'help' | 'positional' | 'placeholder'>;

const hintsBySchema = new WeakMap<object, ParameterHints>();

function hinted<Schema extends z.ZodType>(schema: Schema, hints: ParameterHints): Schema {
  hintsBySchema.set(schema, hints);
  return schema;
}

/** Finds the hints under `.optional()` and `.default()`. */
function hintsOf(schema: z.core.$ZodType): ParameterHints {
  const isWrapped = schema instanceof z.ZodOptional || schema instanceof z.ZodDefault;
  const hints = isWrapped ? hintsOf(schema.unwrap()) : hintsBySchema.get(schema);
  if (!hints) throw new Error('A parameter was declared without the helpers of parameters.ts.');
  return hints;
}

/** Gives an absolute path, or else one of the `builtIns`: a name that stands in for a file. */
export function file(
  kind: 'inputFile' | 'outputFile',
  extensions: string[],
  { builtIns = [], ...words }: Words & { builtIns?: readonly string[] },
  /** Checks or completes the path. It runs before the bench is touched, so it has to be quick. */
  prepare = (path: string): string => path,
): z.ZodType<string> {
  const schema = z
    .string()
    .transform(
      (typed) =>
        builtIns.find((name) => name === typed.trim().toLowerCase()) ??
        prepare(existingOrBuiltIn(fullPath(typed), builtIns)),
    );
  return hinted(schema, {
    placeholder: 'file',
    ...words,
    kind,
    extensions,
    builtIns,
  });
}

/**
 * Gives the one string that `openRecording` takes. What the file does not say of itself may be
 * given as further parameters, such as `sampleRate`, which the procedure does not declare.
 */
export function recording(words: Words): z.ZodType<string> {
  const schema = z.string().transform((typed) => checkRecording(fullRecordingName(typed)));
  return hinted(schema, {
    placeholder: 'file',
    ...words,
    kind: 'inputFile',
    extensions: RECORDING_EXTENSIONS,
    isRecording: true,
  });
}

/** Like `recording`, for a file that may be another kind of table, and so is not checked yet. */
export function recordingOrTable(words: Words): z.ZodType<string> {
  return hinted(z.string().transform(fullRecordingName), hintsOf(recording(words)));
}

/** Like `recording`, for a folder of them. The facts hold for each. */
export function recordingFolder(words: Words): z.ZodType<string> {
  return hinted(z.string().transform(fullRecordingName), {
    placeholder: 'folder',
    ...words,
    kind: 'inputFolder',
    extensions: RECORDING_EXTENSIONS,
    isRecording: true,
  });
}

function existingOrBuiltIn(path: string, builtIns: readonly string[]): string {
  if (builtIns.length === 0 || existsSync(path)) return path;
  throw inputError(
    'no-file',
    `There is no file ${path}; name ${listAlternatives([...builtIns, 'a file'])}.`,
  );
}

/** An option that names any number of files. A form gives one to a line. */
export function files(extensions: string[], words: Words): z.ZodType<string[]> {
  const schema = lineList().transform((paths) => paths.map((path) => fullPath(path.trim())));
  return hinted(schema, { placeholder: 'file', ...words, kind: 'inputFiles', extensions });
}

export function choice<const Choice extends string>(
  choices: readonly Choice[],
  words: Words,
): z.ZodType<Choice> {
  const schema = z.string().transform((typed) => parseChoice(choices, typed, words.label));
  return hinted(schema, { placeholder: 'name', ...words, kind: 'choice', choices });
}

export function parseChoice<Choice extends string>(
  choices: readonly Choice[],
  typed: string,
  label: string,
): Choice {
  const chosen = choices.find((candidate) => candidate === typed.trim().toLowerCase());
  if (chosen) return chosen;
  throw inputError(
    'bad-parameter',
    `${label} cannot be ${quote(typed)}; use ${listAlternatives(choices)}.`,
  );
}

export function quantity(
  unit: string,
  [minimum, maximum]: [number, number],
  words: Words,
): z.ZodType<number> {
  const schema = z.union([z.string(), z.number()]).transform((typed) => {
    const value = withPlace(words.label, () => parseQuantity(String(typed), unit));
    if (value >= minimum && value <= maximum) return value;
    const [given, low, high] = [value, minimum, maximum].map((end) => formatQuantity(end, unit));
    throw inputError('out-of-range', `${words.label} cannot be ${given}; use ${low} to ${high}.`);
  });
  return hinted(schema, { placeholder: 'value', ...words, kind: 'quantity', unit });
}

export function wholeNumber(range: [number, number], words: Words): z.ZodType<number> {
  const schema = z.union([z.string(), z.number()]).transform((typed) => {
    const value = parseInteger(`${typed}`) ?? NaN;
    if (value >= range[0] && value <= range[1]) return value;
    throw inputError(
      'out-of-range',
      `${words.label} cannot be ${quote(`${typed}`)}; use a whole number from ${range[0]} to ${range[1]}.`,
    );
  });
  return hinted(schema, { placeholder: 'number', ...words, kind: 'quantity' });
}

export function text(words: Words): z.ZodType<string> {
  return hinted(z.string().max(65_536), { placeholder: 'text', ...words, kind: 'text' });
}

/** Text that stands for something else. `parse` throws where it does not. */
export function parsedText<Value>(
  parse: (typed: string) => Value,
  words: Words & Pick<ParameterHints, 'unit'>,
): z.ZodType<Value> {
  const schema = z
    .union([z.string().max(65_536), z.number()])
    .transform((typed) => parse(`${typed}`));
  return hinted(schema, { placeholder: 'text', ...words, kind: 'text' });
}

/** An option that may be given many times. A form gives one to a line. */
export function texts(words: Words): z.ZodType<string[]> {
  return hinted(lineList(), { placeholder: 'text', ...words, kind: 'texts' });
}

function lineList(): z.ZodType<string[]> {
  const lines = z.string().transform((typed) => typed.split('\n').filter((line) => line.trim()));
  return z.union([z.array(z.string()), lines]);
}

export function describeParameters(schema: z.ZodObject): ParameterDescription[] {
  return Object.entries<z.ZodType>(schema.shape).map(([name, parameter]) => {
    const omitted = parameter.safeParse(undefined);
    const defaultValue = omitted.data as string | number | undefined;
    return { ...hintsOf(parameter), name, required: !omitted.success, defaultValue };
  });
}

/** An empty text counts as not given, since that is what an untouched form field holds. */
export function parseParameters(
  schema: z.ZodObject,
  typed: Record<string, unknown>,
): Record<string, unknown> {
  const target = describeParameters(schema).find(({ isRecording }) => isRecording)?.name;
  const whole = target ? takeFacts(typed, target, Object.keys(schema.shape)) : typed;
  const given = Object.entries(whole).filter(([, value]) => (value ?? '') !== '');
  const result = schema.strict().safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const parameter = describeParameters(schema).find(({ name }) => name === path[0]);
  const isMissing = parameter && !given.some(([name]) => name === parameter.name);
  throw inputError(
    'bad-parameter',
    isMissing
      ? `${parameter.label} is missing; give one.`
      : `${parameter?.label ?? 'A parameter'} is not valid (${message}); correct it.`,
  );
}
