import { inputError, type ChipbenchError } from '../errors';
import { listAlternatives, quote } from '../text/phrases';
import { formatQuantity, parseBigInteger, parseQuantity } from '../text/quantity';
import { codeOfBits } from './bits';
import { isBetween, isCode, nearestCode, toBigInt, toCode, type Code } from './code';
import type { AnyField, FieldCodes } from './map';

/** A typed table entry may be rounded this much, relative to its size. */
const TABLE_TOLERANCE = 0.002;
const SWITCH_WORDS = new Map(Object.entries({ true: 1, on: 1, yes: 1, false: 0, off: 0, no: 0 }));

export function physicalValue(field: AnyField, code: Code): number | undefined {
  if (!field.physical) return undefined;
  const { table, offset, scale } = field.physical;
  if (table) return table[Number(toBigInt(code) - toBigInt(field.minimum))];
  return offset + scale * (typeof code === 'number' ? code : Number(toBigInt(code)));
}

export function enumName(field: AnyField, code: Code): string | undefined {
  return Object.entries(field.enums ?? {}).find(([, value]) => value === code)?.[0];
}

/** What a code means: its enum name or physical value, or nothing for a plain number. */
export function describeCode(field: AnyField, code: Code): string {
  const physical = physicalValue(field, code);
  const quantity = physical === undefined ? '' : formatQuantity(physical, field.physical!.unit);
  return enumName(field, code) ?? quantity;
}

/** `3 (40.1 dB)` */
export function formatCode(field: AnyField, code: Code): string {
  const meaning = describeCode(field, code);
  return meaning ? `${code} (${meaning})` : `${code}`;
}

/** Refuses a code that the field cannot be given. */
export function checkCode(field: AnyField, code: Code): Code {
  if (field.access === 'ro') {
    throw inputError('read-only', `${field.name} is read-only; leave it out.`);
  }
  if (isLegal(field, code)) return code;
  throw outOfRange(field, String(code).length > 80 ? quote(String(code)) : String(code));
}

export function isLegal(field: AnyField, code: Code): boolean {
  const inRange = isCode(code) && isBetween(code, field.minimum, field.maximum);
  return inRange && (!field.enums || enumName(field, code) !== undefined);
}

/** Reads a code (`16`, `0x10`, `0b10000`), an enum name, or a value with the field's unit. */
export function parseFieldValue(field: AnyField, typed: string | number | boolean): Code {
  if (typeof typed === 'number' && Math.abs(typed) > Number.MAX_SAFE_INTEGER) {
    throw outOfRange(field, `${typed}, which is rounded`);
  }
  const text = String(typed).trim();
  const lowerCase = text.toLowerCase();
  const named = Object.entries(field.enums ?? {}).find(
    ([name]) => name.toLowerCase() === lowerCase,
  );
  if (named) return checkCode(field, named[1]);

  const integer = parseBigInteger(text);
  if (integer !== undefined) {
    // Hexadecimal and binary spell out the bits, so 0x3F is −1 in a signed field of six.
    const isBitPattern =
      /^0[xb]|'[hb]/.test(lowerCase) && integer >> BigInt(field.widthBits) === 0n;
    return checkCode(field, isBitPattern ? codeOfBits(field, integer) : toCode(integer));
  }
  const switched = field.widthBits === 1 && !field.enums ? SWITCH_WORDS.get(lowerCase) : undefined;
  if (switched !== undefined) return checkCode(field, switched);

  // A bare number is always a code, so a physical value has to end in a prefix or a unit.
  const code = field.physical && /[^\d.]$/.test(text) ? codeForPhysical(field, text) : undefined;
  if (code !== undefined) return checkCode(field, code);
  throw outOfRange(field, quote(text));
}

/** The code nearest to a value in the field's unit. The field must have one. */
export function parsePhysicalValue(field: AnyField, wanted: number): Code {
  const code = codeNear(field, wanted);
  if (code !== undefined) return checkCode(field, code);
  throw outOfRange(field, formatQuantity(wanted, field.physical!.unit));
}

function codeForPhysical(field: AnyField, text: string): Code | undefined {
  let wanted: number;
  try {
    wanted = parseQuantity(text, field.physical!.unit);
  } catch {
    // The field's range is better advice than how to write a number.
    return undefined;
  }
  return codeNear(field, wanted);
}

function codeNear(field: AnyField, wanted: number): Code | undefined {
  const { table, offset, scale } = field.physical!;
  if (!table) {
    const code =
      field.widthBits > 32
        ? nearestCode(wanted, offset, scale)
        : Math.round((wanted - offset) / scale) + 0;
    return isBetween(code, field.minimum, field.maximum) ? code : undefined;
  }
  const errors = table.map((value) => Math.abs(value - wanted));
  const least = errors.reduce((a, b) => Math.min(a, b));
  const isNear = least <= TABLE_TOLERANCE * Math.abs(wanted);
  return isNear ? toCode(toBigInt(field.minimum) + BigInt(errors.indexOf(least))) : undefined;
}

/** What the field accepts, in words. */
export function describeRange(field: AnyField): string {
  if (field.enums) {
    return listAlternatives(Object.entries(field.enums).map(([name, code]) => `${name} (${code})`));
  }
  const { minimum, maximum, physical } = field;
  const codes = `${formatLimit(minimum)} to ${formatLimit(maximum)}`;
  if (!physical || (physical.table?.length ?? 0) > 8) return codes;
  const values = physical.table
    ? listAlternatives(physical.table.map((value) => formatQuantity(value, physical.unit)))
    : `${describeCode(field, minimum)} to ${describeCode(field, maximum)}`;
  return `${codes} (${values})`;
}

/** `2^256 − 1` says more than 64 Fs. */
function formatLimit(code: Code): string {
  if (typeof code === 'number') return String(code);
  const binary = toBigInt(code).toString(2);
  if (/^1+$/.test(binary)) return `2^${binary.length} − 1`;
  return /^-10+$/.test(binary) ? `−2^${binary.length - 2}` : code;
}

function outOfRange(field: AnyField, shown: string): ChipbenchError {
  return inputError(
    'out-of-range',
    `${field.name} cannot be ${shown}; use ${describeRange(field)}.`,
  );
}

export interface FieldDifference {
  field: string;
  a: Code | null;
  b: Code | null;
}

/** Fields whose values differ. Null stands for a field that one side does not set. */
export function diffValues(a: FieldCodes, b: FieldCodes): FieldDifference[] {
  const valueIn = (values: FieldCodes, field: string): Code | null =>
    Object.hasOwn(values, field) ? values[field] : null;
  return Object.keys({ ...a, ...b })
    .map((field) => ({ field, a: valueIn(a, field), b: valueIn(b, field) }))
    .filter((difference) => difference.a !== difference.b);
}
