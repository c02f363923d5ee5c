// Where a map's entries put their bits, once arrays, words and parts are spelt out.
import { inputError, type ChipbenchError } from '../errors';
import { indices } from '../math/arrays';
import { quote } from '../text/phrases';
import type { FieldPart } from './map';
import { MOST_FIELD_BITS, type FieldEntry, type RegisterEntry, type Repeat } from './mapSchema';

/** One element of an array: how far it is shifted, and how `{index}` reads in its texts. */
interface Element {
  position: number;
  shift: number;
  fill: (text: string) => string;
}

/** A field with its place. Where several entries make it, the first one describes it. */
export interface PlacedField extends Omit<Element, 'shift'> {
  name: string;
  entry: FieldEntry;
  register: RegisterEntry;
  parts: FieldPart[];
  addresses: number[];
}

export interface Word {
  name: string;
  isFurtherWord?: boolean;
  address: number;
}

/** What a field's entry holds when it gives no more than its place. */
const UNSAID: Record<string, unknown> = {
  description: '',
  access: 'rw',
  signed: false,
  reset: 0,
  scale: 1,
  offset: 0,
  readOrder: 'same',
};
const PLACE_KEYS = ['name', 'bits', 'part', 'repeat', 'description'];

export function layOut(
  entries: RegisterEntry[],
  registerBits: number,
): { words: Word[]; fields: PlacedField[] } {
  const words: Word[] = [];
  const fields: PlacedField[] = [];
  const split = new Map<string, PlacedField>();
  for (const register of entries) {
    for (const outer of elementsOf(register.repeat)) {
      const own = wordsOf(register, outer, registerBits);
      words.push(...own);
      for (const field of placeFields(register, outer, own, registerBits)) {
        const first = field.entry.part === undefined ? undefined : split.get(field.name);
        if (first) join(first, field);
        else fields.push(field);
        if (!first && field.entry.part !== undefined) split.set(field.name, field);
      }
    }
  }
  split.forEach(checkWhole);
  return { words, fields };
}

function elementsOf(repeat: Repeat | undefined): Element[] {
  if (!repeat) return [{ position: 0, shift: 0, fill: (text) => text }];
  return indices(repeat.count).map((position) => ({
    position,
    shift: position * repeat.stride,
    fill: (text) => text.replaceAll(`{${repeat.index}}`, String(repeat.first + position)),
  }));
}

/** The least significant first. */
function wordsOf(entry: RegisterEntry, { fill, shift }: Element, registerBits: number): Word[] {
  const name = fill(entry.name);
  const { count = 1, stride = registerBits / 8, endian } = entry.words ?? {};
  if (count * registerBits > MOST_FIELD_BITS) {
    throw badMap(`${quote(name)} is wider than the limit of ${MOST_FIELD_BITS} bits`);
  }
  return indices(count).map((index) => {
    const address = entry.address + shift + stride * (endian === 'big' ? count - 1 - index : index);
    if (address > 0xffffffff) throw badMap(`the address of ${quote(name)} needs over 32 bits`);
    if (count === 1) return { name, address };
    return { name: `${name}.word${index}`, address, isFurtherWord: index > 0 };
  });
}

function placeFields(
  register: RegisterEntry,
  outer: Element,
  words: Word[],
  registerBits: number,
): PlacedField[] {
  const direction = register.words?.order === 'descending' ? -1 : 1;
  const addresses = words.map(({ address }) => address).sort((a, b) => direction * (a - b));
  const totalBits = words.length * registerBits;
  return register.fields.flatMap((entry) =>
    elementsOf(entry.repeat).map((inner) => {
      const fill = (text: string): string => outer.fill(inner.fill(text));
      const name = fill(entry.name);
      if (!/^[a-z][\w.]*$/i.test(name)) {
        throw badMap(`the name ${quote(name)} must be letters, digits, dots and underscores`);
      }
      const [low, widthBits] = readRange(entry.bits, `the bits of ${name}`);
      const start = low + inner.shift;
      if (start + widthBits > totalBits) {
        const advice = widthBits > totalBits ? ', so its register needs more "words"' : '';
        throw badMap(`${name} runs past ${totalBits} bits${advice}`);
      }
      const [firstBit, shareBits] =
        entry.part === undefined ? [0, widthBits] : readRange(entry.part, `the part of ${name}`);
      if (shareBits !== widthBits) throw badMap(`a part of ${name} is not as wide as its bits`);

      const parts: FieldPart[] = [];
      for (let done = 0; done < widthBits; done += parts[parts.length - 1].widthBits) {
        const lowestBit = (start + done) % registerBits;
        parts.push({
          address: words[Math.floor((start + done) / registerBits)].address,
          lowestBit,
          widthBits: Math.min(widthBits - done, registerBits - lowestBit),
          fieldBit: firstBit + done,
        });
      }
      parts.sort((a, b) => direction * (a.address - b.address));
      const position = entry.repeat ? inner.position : outer.position;
      return { name, entry, register, position, fill, parts, addresses };
    }),
  );
}

/** The lowest bit and the width. */
function readRange(range: string | number, subject: string): [number, number] {
  const ends = /^\[?(\d+)(?:\s*(?::|\.\.|-)\s*(\d+))?\]?$/.exec(String(range).trim());
  if (!ends) throw badMap(`${subject} must read like 7:4 or 3`);
  const [from, to] = [Number(ends[1]), Number(ends[2] ?? ends[1])];
  return [Math.min(from, to), Math.abs(from - to) + 1];
}

function join(first: PlacedField, next: PlacedField): void {
  for (const [key, value] of Object.entries(next.entry)) {
    const isRepeated =
      JSON.stringify(value) === JSON.stringify(first.entry[key as keyof FieldEntry]);
    if (PLACE_KEYS.includes(key) || value === UNSAID[key] || isRepeated) continue;
    throw badMap(`the ${key} of ${first.name} belongs with the part that is listed first`);
  }
  first.parts.push(...next.parts);
  if (first.parts.length > MOST_FIELD_BITS) checkWhole(first);
  first.addresses = first.addresses.concat(next.addresses);
}

function checkWhole({ name, parts }: PlacedField): void {
  let nextBit = 0;
  for (const { fieldBit, widthBits } of [...parts].sort((a, b) => a.fieldBit - b.fieldBit)) {
    if (fieldBit > nextBit) throw badMap(`no part of ${name} holds its bit ${nextBit}`);
    if (fieldBit < nextBit) throw badMap(`two parts of ${name} hold its bit ${fieldBit}`);
    nextBit += widthBits;
  }
  if (nextBit > MOST_FIELD_BITS) {
    throw badMap(`${name} is wider than the limit of ${MOST_FIELD_BITS} bits`);
  }
}

export function badMap(problem: string): ChipbenchError {
  return inputError('bad-map', `${problem}; correct the map (see docs/formats.md).`);
}
