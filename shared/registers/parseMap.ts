import { checkFormatVersion, checkShape, parseYaml } from '../formats/yaml';
import { sum } from '../math/arrays';
import { formatHex } from '../text/quantity';
import { maskOf, partsOf } from './bits';
import { isBetween, MOST_NUMERIC_BITS, toBigInt, toCode } from './code';
import { badMap, layOut, type PlacedField, type Word } from './layout';
import type { AnyField, Register, RegisterMap } from './map';
import {
  MAP_FORMAT,
  mapFileSchema,
  MOST_FIELDS,
  type RegisterEntry,
  type Repeat,
} from './mapSchema';
import { parseFieldValue } from './values';
import { addressesInOrder, addressesOf } from './wordOrder';

export function parseMap(text: string): RegisterMap {
  return mapOfDocument(parseYaml(text));
}

export function mapOfDocument(document: unknown): RegisterMap {
  checkFormatVersion(document, MAP_FORMAT, 'register map');
  const file = checkShape(mapFileSchema, document, 'register map');
  const { chip, title, description, driver, bridge, constants, registerBits } = file;

  checkSize(file.registers);
  const layout = layOut(file.registers, registerBits);
  checkUnique(layout.words, (word) => `the address ${formatHex(word.address, 16)}`);
  const fields = layout.fields
    .map(describeField)
    .sort((a, b) => a.address - b.address || a.lowestBit - b.lowestBit);
  const registers = fillRegisters(layout.words, fields);
  checkUnique(fields, (field) => `the name ${field.name.toLowerCase()}`);
  checkUnique(
    fields.filter((field) => field.role),
    (field) => `the role ${field.role}`,
  );
  numberLoadedFields(fields);
  markReadEffects(fields);
  // Refuses fields whose orders contradict each other.
  for (const purpose of ['write', 'read'] as const) addressesInOrder(fields, purpose);
  return { chip, title, description, driver, bridge, constants, registerBits, registers, fields };
}

function checkSize(entries: RegisterEntry[]): void {
  const lengthOf = (entry: { repeat?: Repeat }): number => entry.repeat?.count ?? 1;
  const fieldCount = sum(
    entries.map(
      (entry) => lengthOf(entry) * (entry.words?.count ?? 1) * sum(entry.fields.map(lengthOf)),
    ),
  );
  if (fieldCount <= MOST_FIELDS) return;
  const how = entries.some(({ words }) => words) ? ', counting each once for every word' : '';
  throw badMap(`it has ${fieldCount} fields${how}, and the limit is ${MOST_FIELDS}`);
}

function fillRegisters(words: Word[], fields: AnyField[]): Register[] {
  const registers = new Map(
    words.map((word) => [word.address, { ...word, fields: [] as AnyField[] }]),
  );
  const masks = new Map<number, [AnyField, number][]>();
  for (const field of fields) {
    for (const part of partsOf(field)) {
      const taken = masks.get(part.address) ?? [];
      const rival = taken.find(([, mask]) => mask & maskOf(part));
      if (rival) throw badMap(`${rival[0].name} overlaps ${field.name}`);
      masks.set(part.address, [...taken, [field, maskOf(part)]]);
      const own = registers.get(part.address)!.fields;
      if (!own.includes(field)) own.push(field);
    }
  }
  return [...registers.values()].sort((a, b) => a.address - b.address);
}

function markReadEffects(fields: AnyField[]): void {
  const touchy = new Set(fields.filter(({ onRead }) => onRead).flatMap(addressesOf));
  for (const field of fields) {
    if (addressesOf(field).some((address) => touchy.has(address))) field.isReadOnRequest = true;
  }
}

/** The fields behind one enable are numbered by address and bit. */
function numberLoadedFields(fields: AnyField[]): void {
  const byName = new Map(fields.map((field) => [field.name, field]));
  const counts = new Map<string, number>();
  for (const { name, access, minimum, maximum, parts, loader } of fields) {
    if (!loader) continue;
    loader.position = counts.get(loader.enable) ?? 0;
    counts.set(loader.enable, loader.position + 1);
    const [index, data, enable] = [loader.index, loader.data, loader.enable].map((pin) =>
      byName.get(pin),
    );
    const arePins =
      index?.access === 'wo' && data?.access === 'wo' && enable?.access === 'self-clearing';
    if (
      !arePins ||
      access !== 'rw' ||
      index.address !== enable.address ||
      data.address !== enable.address
    ) {
      throw badMap(
        `${name} must be rw, and loaded through a wo index, wo data and a self-clearing enable in one register`,
      );
    }
    if (parts || index.parts || data.parts || enable.parts) {
      throw badMap(`${name} and the pins that load it must each lie in a register of one word`);
    }
    const fits = [minimum, maximum].every((code) => isBetween(code, data.minimum, data.maximum));
    if (loader.position > Number(index.maximum) || !fits) {
      throw badMap(`${index.name} or ${data.name} is too narrow to load ${name}`);
    }
  }
}

function describeField(placed: PlacedField): AnyField {
  const { name, entry, register, position, fill, parts } = placed;
  const addresses = [...new Set(placed.addresses)];
  const widthBits = sum(parts.map((part) => part.widthBits));
  const { address, lowestBit } = parts.reduce((a, b) => (b.address < a.address ? b : a));
  if (entry.role && widthBits > MOST_NUMERIC_BITS) {
    throw badMap(`${name} has a role, so it can be ${MOST_NUMERIC_BITS} bits wide at most`);
  }

  const { access, signed, unit, scale, offset, table } = entry;
  const span = 1n << BigInt(widthBits);
  const [lowest, highest] = (signed ? [-span / 2n, span / 2n - 1n] : [0n, span - 1n]).map(toCode);
  const minimum = entry.minimum ?? lowest;
  const tableEnd = table && toCode(toBigInt(minimum) + BigInt(table.length - 1));
  const maximum = entry.maximum ?? tableEnd ?? highest;
  const codes = [maximum, ...Object.values(entry.enum ?? {})];
  if (
    !isBetween(minimum, lowest, maximum) ||
    !codes.every((code) => isBetween(code, lowest, highest))
  ) {
    throw badMap(`the range, table or enum of ${name} does not fit its ${widthBits} bits`);
  }
  if (table && maximum !== tableEnd) {
    throw badMap(`the table of ${name} needs one entry for each code, ${minimum} to ${maximum}`);
  }
  const isPhysical = unit !== undefined || table !== undefined || scale !== 1 || offset !== 0;
  const field: AnyField = {
    name,
    description: fill(entry.description),
    address,
    lowestBit,
    widthBits,
    access,
    onRead: entry.onRead,
    signed,
    reset: 0,
    minimum,
    maximum,
    role: entry.role && fill(entry.role),
    enums: entry.enum,
    physical: isPhysical ? { unit: unit ?? '', scale, offset, table } : undefined,
  };
  if (addresses.length > 1 || parts.length > 1) {
    Object.assign(field, { parts, addresses, isReadInReverse: entry.readOrder === 'reversed' });
  }
  if (register.loadedThrough) {
    const { index, data, enable } = register.loadedThrough;
    field.loader = { index: fill(index), data: fill(data), enable: fill(enable), position: 0 };
  }
  const reset = Array.isArray(entry.reset) ? entry.reset.at(position) : entry.reset;
  if (reset === undefined) throw badMap(`the list of reset values has none for ${name}`);
  return { ...field, reset: parseFieldValue({ ...field, access: 'rw' }, reset) };
}

function checkUnique<Item extends { name: string }>(
  items: Item[],
  keyOf: (item: Item) => string,
): void {
  const owners = new Map<string, string>();
  for (const item of items) {
    const key = keyOf(item);
    if (owners.has(key)) throw badMap(`${owners.get(key)} and ${item.name} share ${key}`);
    owners.set(key, item.name);
  }
}
