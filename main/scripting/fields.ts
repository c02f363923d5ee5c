import { z } from 'zod';
import { inputError } from '@shared/errors';
import type { Code } from '@shared/registers/code';
import {
  fieldNamed,
  fieldsMatching,
  type AnyField,
  type FieldCodes,
  type RegisterMap,
} from '@shared/registers/map';
import {
  enumName,
  parseFieldValue,
  parsePhysicalValue,
  physicalValue,
} from '@shared/registers/values';
import { checked } from './arguments';
import type { Field, FieldReading, FieldSetting } from './chipbench';

const settingsSchema = z.record(
  z.string(),
  z.union(
    [z.number(), z.bigint(), z.boolean(), z.string(), z.object({ value: z.number() })],
    'expected a code, text or { value }',
  ),
);

export function describeField(field: AnyField): Field {
  const { name, description, access, widthBits, minimum, maximum, reset, physical, enums } = field;
  return {
    name,
    description,
    access,
    widthBits,
    minimum,
    maximum,
    reset,
    ...(physical && { unit: physical.unit }),
    ...(enums && { enums: { ...enums } }),
  };
}

export function readingsOf(map: RegisterMap, codes: FieldCodes): Record<string, FieldReading> {
  return Object.fromEntries(
    Object.entries(codes).map(([name, code]) => [name, readingOf(fieldNamed(map, name), code)]),
  );
}

function readingOf(field: AnyField, code: Code): FieldReading {
  const [value, name] = [physicalValue(field, code), enumName(field, code)];
  return {
    code,
    ...(value !== undefined && { value, unit: field.physical!.unit }),
    ...(name !== undefined && { enum: name }),
  };
}

export function codesOf(map: RegisterMap, settings: unknown): FieldCodes {
  const codes = Object.entries(checked('settings', settingsSchema, settings)).flatMap(
    ([pattern, setting]) =>
      fieldsMatching(map, pattern).map((field) => [field.name, codeOf(field, setting)] as const),
  );
  return Object.fromEntries(codes);
}

function codeOf(field: AnyField, setting: FieldSetting): Code {
  if (typeof setting === 'bigint') return parseFieldValue(field, String(setting));
  if (typeof setting !== 'object') return parseFieldValue(field, setting);
  if (field.physical) return parsePhysicalValue(field, setting.value);
  throw inputError('no-unit', `${field.name} has no physical value in its map; give it a code.`);
}
