import { inputError, type ChipbenchError } from '../errors';
import { checkFormatVersion, checkShape, parseYaml } from '../formats/yaml';
import { sum } from '../math/arrays';
import { quote } from '../text/phrases';
import { formatHex } from '../text/quantity';
import type { Field, Register, RegisterMap } from './map';
import { MAP_FORMAT, mapFileSchema, MOST_FIELDS } from './mapSchema';
import type { FieldEntry, RegisterEntry, Repeat } from './mapSchema';
import { parseFieldValue } from './values';

/** One element of an array: how far it is shifted, and how `{index}` reads in its texts. */
interface Element {
  position: number;
  shift: number;
  fill: (text: string) => string;
}

export function parseMap(text: string): RegisterMap {
  const document = parseYaml(text);
  checkFormatVersion(document, MAP_FORMAT, 'register map');
  const file = checkShape(mapFileSchema, document, 'register map');
  const { chip, title, description, driver, bridge, constants, registerBits } = file;

  const lengthOf = (entry: { repeat?: Repeat }): number => entry.repeat?.count ?? 1;
  const fieldCount = sum(
    file.registers.map((entry) => lengthOf(entry) * sum(entry.fields.map(lengthOf))),
  );
  if (fieldCount > MOST_FIELDS) {
    throw badMap(`it has ${fieldCount} fields, and the limit is ${MOST_FIELDS}`);
  }
  const registers = file.registers
    .flatMap((entry) => expandRegister(entry, registerBits))
    .sort((a, b) => a.address - b.address);
  const fields = registers.flatMap((register) => register.fields);
  checkUnique(registers, (register) => `the address ${formatHex(register.address, 16)}`);
  checkUnique(fields, (field) => `the name ${field.name.toLowerCase()}`);
  checkUnique(
    fields.filter((field) => field.role),
    (field) => `the role ${field.role}`,
  );
  numberLoadedFields(fields);
  return { chip, title, description, driver, bridge, constants, registerBits, registers, fields };
}

/** The fields behind one enable are numbered by address and bit. */
function numberLoadedFields(fields: Field[]): void {
  const byName = new Map(fields.map((field) => [field.name, field]));
  const counts = new Map<string, number>();
  for (const { name, access, minimum, maximum, loader } of fields) {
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
    if (loader.position > index.maximum || minimum < data.minimum || maximum > data.maximum) {
      throw badMap(`${index.name} or ${data.name} is too narrow to load ${name}`);
    }
  }
}

function elementsOf(repeat: Repeat | undefined): Element[] {
  if (!repeat) return [{ position: 0, shift: 0, fill: (text) => text }];
  return Array.from({ length: repeat.count }, (_, position) => ({
    position,
    shift: position * repeat.stride,
    fill: (text) => text.replaceAll(`{${repeat.index}}`, String(repeat.first + position)),
  }));
}

function expandRegister(entry: RegisterEntry, registerBits: number): Register[] {
  return elementsOf(entry.repeat).map((outer) => {
    const name = outer.fill(entry.name);
    const address = entry.address + outer.shift;
    if (address > 0xffffffff) throw badMap(`the address of ${quote(name)} needs over 32 bits`);
    const fields = entry.fields
      .flatMap((fieldEntry) =>
        elementsOf(fieldEntry.repeat).map((inner) => {
          const position = fieldEntry.repeat ? inner.position : outer.position;
          const fill = (text: string): string => outer.fill(inner.fill(text));
          const field = expandField(fieldEntry, { position, shift: inner.shift, fill }, address);
          if (!entry.loadedThrough) return field;
          const { index, data, enable } = entry.loadedThrough;
          return {
            ...field,
            loader: { index: fill(index), data: fill(data), enable: fill(enable), position: 0 },
          };
        }),
      )
      .sort((a, b) => a.lowestBit - b.lowestBit);
    fields.forEach((field, index) => {
      const next = fields.at(index + 1);
      if (field.lowestBit + field.widthBits <= (next?.lowestBit ?? registerBits)) return;
      throw badMap(
        `${field.name} ${next ? `overlaps ${next.name}` : `runs past ${registerBits} bits`}`,
      );
    });
    if (fields.some(({ onRead }) => onRead))
      for (const field of fields) field.isReadOnRequest = true;
    return { name, address, fields };
  });
}

function expandField(
  entry: FieldEntry,
  { position, shift, fill }: Element,
  address: number,
): Field {
  const name = fill(entry.name);
  if (!/^[a-z][\w.]*$/i.test(name)) {
    throw badMap(`the name ${quote(name)} must be letters, digits, dots and underscores`);
  }
  const ends = /^\[?(\d+)(?:\s*(?::|\.\.|-)\s*(\d+))?\]?$/.exec(String(entry.bits).trim());
  if (!ends) throw badMap(`the bits of ${name} must read like 7:4 or 3`);
  const [from, to] = [Number(ends[1]), Number(ends[2] ?? ends[1])];
  const widthBits = Math.abs(from - to) + 1;
  if (widthBits > 32) throw badMap(`${name} is wider than 32 bits`);

  const { access, signed, unit, scale, offset, table } = entry;
  const lowest = signed ? -(2 ** (widthBits - 1)) : 0;
  const highest = lowest + 2 ** widthBits - 1;
  const minimum = entry.minimum ?? lowest;
  const maximum = entry.maximum ?? (table ? minimum + table.length - 1 : highest);
  const codes = [minimum, maximum, ...Object.values(entry.enum ?? {})];
  if (minimum > maximum || codes.some((code) => code < lowest || code > highest)) {
    throw badMap(`the range, table or enum of ${name} does not fit its ${widthBits} bits`);
  }
  if (table && table.length !== maximum - minimum + 1) {
    throw badMap(`the table of ${name} needs one entry for each code, ${minimum} to ${maximum}`);
  }
  const isPhysical = unit !== undefined || table !== undefined || scale !== 1 || offset !== 0;
  const field: Field = {
    name,
    description: fill(entry.description),
    address,
    lowestBit: Math.min(from, to) + shift,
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

function badMap(problem: string): ChipbenchError {
  return inputError('bad-map', `${problem}; correct the map (see docs/formats.md).`);
}
