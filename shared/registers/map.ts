import { inputError } from '../errors';
import { nearestName, quote } from '../text/phrases';
import type { Code } from './code';

export const ACCESS_KINDS = ['rw', 'ro', 'wo', 'w1c', 'self-clearing'] as const;
export type Access = (typeof ACCESS_KINDS)[number];

export const READ_EFFECTS = ['clear', 'set', 'other'] as const;
export const BRIDGES = ['chipbench', 'uartbone'] as const;
export type BridgeName = (typeof BRIDGES)[number];

/** A run of a field's bits in one register. */
export interface FieldPart {
  address: number;
  lowestBit: number;
  widthBits: number;
  /** The bit of the field that lies at `lowestBit`. */
  fieldBit: number;
}

/** A field with a role is narrow enough for numbers, so drivers need no other kind of code. */
export interface Field<Value extends Code = number> {
  name: string;
  description: string;
  /** With `lowestBit`, that of its part at the lowest address. */
  address: number;
  lowestBit: number;
  widthBits: number;
  /** Only where it is spread over registers, or lies in one of several words. */
  parts?: FieldPart[];
  /** With `parts`: the registers that are written for it, in their order. */
  addresses?: number[];
  isReadInReverse?: boolean;
  access: Access;
  /** What reading does to it. `other` is for such things as a FIFO's next word. */
  onRead?: (typeof READ_EFFECTS)[number];
  /** It or another field of its register has `onRead`, so it is read only by name. */
  isReadOnRequest?: boolean;
  signed: boolean;
  reset: Value;
  minimum: Value;
  maximum: Value;
  /** What drivers ask for, so that they never depend on a name or an address. */
  role?: string;
  /** The bus can only read it. It takes `data` when `enable` is pulsed with `index` at `position`. */
  loader?: { index: string; data: string; enable: string; position: number };
  enums?: Record<string, Value>;
  /** The value in `unit` is `table[code − minimum]`, or else `offset + scale × code`. */
  physical?: { unit: string; scale: number; offset: number; table?: number[] };
}

export type AnyField = Field<Code>;

/** One word on the bus, and the fields that have bits in it. */
export interface Register {
  name: string;
  /** One of a register's several words, and not its least significant. */
  isFurtherWord?: boolean;
  address: number;
  fields: AnyField[];
}

/** A map with its arrays expanded. Plain data, so it can be sent to the window. */
export interface RegisterMap {
  chip: string;
  title: string;
  description: string;
  /** The built-in driver that understands this chip's roles and stream. */
  driver?: string;
  /** The protocol that its board speaks, unless the user names one. */
  bridge?: BridgeName;
  constants: Record<string, number>;
  registerBits: number;
  registers: Register[];
  fields: AnyField[];
}

/** Codes by field name, at any width. */
export type FieldCodes = Record<string, Code>;
/** Codes as drivers and procedures see them. Take `FieldCodes` to look at fields without a role. */
export type FieldValues = Record<string, number>;

/** For code that looks up only fields with a role. Wider codes stay in it, and travel unharmed. */
export function asValues(codes: FieldCodes): FieldValues {
  return codes as FieldValues;
}

interface MapIndex {
  byName: Map<string, AnyField>;
  byRole: Map<string | undefined, Field>;
  byAddress: Map<number, Register>;
}

const indexes = new WeakMap<RegisterMap, MapIndex>();

function indexOf(map: RegisterMap): MapIndex {
  const index = indexes.get(map) ?? {
    byName: new Map(map.fields.map((field) => [field.name.toLowerCase(), field])),
    byRole: new Map(map.fields.map((field) => [field.role, field as Field])),
    byAddress: new Map(map.registers.map((register) => [register.address, register])),
  };
  indexes.set(map, index);
  return index;
}

export function fieldNamed(map: RegisterMap, name: string): AnyField {
  const field = indexOf(map).byName.get(name.trim().toLowerCase());
  if (field) return field;
  const nearest = nearestName(
    name,
    map.fields.map((candidate) => candidate.name),
  );
  const advice = nearest ? `did you mean ${nearest}?` : `"chipbench reg list" shows them all.`;
  throw inputError('unknown-field', `${map.chip} has no field ${quote(name)}; ${advice}`);
}

/** Fields by name, where `*` stands for any text: `ch*.mode`. */
export function fieldsMatching(map: RegisterMap, pattern: string): AnyField[] {
  if (!pattern.includes('*')) return [fieldNamed(map, pattern)];
  const pieces = pattern.trim().toLowerCase().split('*');
  const fields = map.fields.filter((field) => matchesPieces(field.name.toLowerCase(), pieces));
  if (fields.length > 0) return fields;
  throw inputError(
    'unknown-field',
    `No field of ${map.chip} matches ${quote(pattern)}; "chipbench reg list" shows them all.`,
  );
}

/** Names of fields to read. A pattern leaves out those that cannot be read, or not harmlessly. */
export function namesToRead(map: RegisterMap, patterns: readonly string[]): string[] {
  return patterns.flatMap((pattern) =>
    fieldsMatching(map, pattern)
      .filter((field) => isPolled(field) || !pattern.includes('*'))
      .map((field) => field.name),
  );
}

function matchesPieces(name: string, pieces: string[]): boolean {
  const last = pieces[pieces.length - 1];
  let position = pieces[0].length;
  for (const piece of pieces.slice(1, -1)) {
    const found = name.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return name.startsWith(pieces[0]) && name.endsWith(last) && position + last.length <= name.length;
}

export function findRole(map: RegisterMap, role: string): Field | undefined {
  return indexOf(map).byRole.get(role);
}

export function fieldWithRole(map: RegisterMap, role: string): Field {
  const field = findRole(map, role);
  if (field) return field;
  throw inputError(
    'missing-role',
    `The map of ${map.chip} gives no field the role ${role}; add it as docs/formats.md shows.`,
  );
}

export function registerAt(map: RegisterMap, address: number): Register | undefined {
  return indexOf(map).byAddress.get(address);
}

export function isReadable(field: AnyField): boolean {
  return field.access !== 'wo';
}

/** Whether it may be read without being asked for. */
export function isPolled(field: AnyField): boolean {
  return isReadable(field) && !field.isReadOnRequest;
}

/** Whether a field holds a setting, as opposed to a status or an action. Profiles hold settings. */
export function isSetting(field: AnyField): boolean {
  return field.access === 'rw' || field.access === 'wo';
}

export function resetValues(map: RegisterMap): FieldValues {
  const settings = map.fields.filter(isSetting);
  return asValues(Object.fromEntries(settings.map((field) => [field.name, field.reset])));
}

/** A register of several words counts once. */
export function countsOf(map: RegisterMap): { registers: number; fields: number } {
  const registers = map.registers.filter(({ isFurtherWord }) => !isFurtherWord).length;
  return { registers, fields: map.fields.length };
}
