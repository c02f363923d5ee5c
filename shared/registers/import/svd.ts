// CMSIS-SVD, after Arm's "System View Description" format 1.3.
import { quote } from '../../text/phrases';
import { MOST_FIELDS } from '../mapSchema';
import { applyLitexConventions } from './litex';
import {
  badImport,
  bitsOf,
  bounded,
  checkDepth,
  joinNames,
  readEffectOf,
  WIDEST_REGISTER_BITS,
  type Source,
  type SourceField,
} from './source';
import { accessOf, all, parseScaled, textAt, type Element } from './xml';

const POSITION_TAGS = ['bitRange', 'lsb', 'msb', 'bitOffset', 'bitWidth'];
const LISTED_TAGS = ['register', 'cluster'];
const MEMBER_PATHS = [
  ['peripherals', 'peripheral'],
  ['registers', 'cluster'],
  ['registers', 'register'],
  ['cluster'],
  ['register'],
  ['fields', 'field'],
  ['enumeratedValues'],
];

/** An element with what it derives filled in, and the ones around it. */
interface Level {
  element: Element;
  outer?: Level;
}

const nameOf = (element: Element): string => textAt(element, 'name') ?? '';

export function readSvd(device: Element, source: Source): void {
  source.chip = nameOf(device);
  source.description = textAt(device, 'description') ?? '';
  const unit = numberAt(device, 'addressUnitBits') ?? 8n;
  source.addressUnitBits = bounded(unit, 'addressUnitBits', 1, 64);
  const isLitex = textAt(device, 'vendor')?.toLowerCase() === 'litex';
  const isHighWordFirst = textAt(device, 'cpu', 'endian') === 'big';
  const membersOf = memberLister(device, source);

  function readBlock(block: Level, prefix: string, base: bigint, depth: number): void {
    checkDepth(depth, quote(prefix));
    for (const level of membersOf(block)) {
      const { tag } = level.element;
      const offsetTag = tag === 'peripheral' ? 'baseAddress' : 'addressOffset';
      const offset = numberAt(level.element, offsetTag);
      if (offset === undefined) {
        throw badImport(`the ${tag} ${quote(nameOf(level.element))} has no ${offsetTag}; add it`);
      }
      for (const { name, shift } of copiesOf(level.element, source)) {
        const address = base + offset + shift;
        if (tag !== 'register') readBlock(level, joinNames(prefix, name), address, depth + 1);
        else readRegister(level, prefix, name, address);
      }
    }
  }

  function readRegister(level: Level, prefix: string, own: string, address: bigint): void {
    const affixed = [inherited(level, 'prependToName'), own, inherited(level, 'appendToName')];
    // LiteX's other exports call a register ctrl_scratch.
    const name = isLitex ? `${prefix}_${own}`.toLowerCase() : joinNames(prefix, affixed.join(''));
    const inheritedNumber = (tag: string): bigint | undefined =>
      parseNumber(inherited(level, tag), `the ${tag} of ${name}`);
    const size = inheritedNumber('size') ?? 32n;
    const widthBits = bounded(size, `the size of ${name}`, 1, WIDEST_REGISTER_BITS);
    const reset = (inheritedNumber('resetValue') ?? 0n) & (inheritedNumber('resetMask') ?? -1n);
    const describe = (
      at: Level,
      fieldName: string,
      lowestBit: number,
      bits: number,
    ): SourceField => {
      const place = joinNames(name, fieldName);
      return {
        name: fieldName,
        description:
          textAt(at.element, 'description') ?? textAt(level.element, 'description') ?? '',
        lowestBit,
        widthBits: bits,
        ...accessOf(inherited(at, 'access'), inherited(at, 'modifiedWriteValues'), place),
        onRead: readEffectOf(inherited(at, 'readAction')),
        reset: bitsOf(reset, lowestBit, bits),
        range: rangeOf(at.element),
        enums: at === level ? undefined : enumsOf(membersOf(at), place, source),
      };
    };
    const fields: SourceField[] = [];
    for (const field of membersOf(level)) {
      const [lowest, bits] = positionOf(field.element, name);
      for (const copy of copiesOf(field.element, source)) {
        const place = `the position of ${name}.${copy.name}`;
        const lowestBit = bounded(lowest + copy.shift, place, 0, WIDEST_REGISTER_BITS);
        fields.push(describe(field, copy.name, lowestBit, bits));
      }
    }
    if (fields.length === 0) fields.push(describe(level, '', 0, widthBits));
    if (isLitex && fields.length === 1 && fields[0].name.toLowerCase() === own.toLowerCase()) {
      fields[0].name = '';
    }
    source.add({ name, address, widthBits, isHighWordFirst, fields });
  }

  readBlock({ element: device }, '', 0n, 0);
  for (const interrupt of all(device, 'peripherals', 'peripheral', 'interrupt')) {
    source.note('Interrupt numbers have no place in a map', nameOf(interrupt));
  }
  if (!isLitex) return;
  source.note(
    "LiteX's SVD does not say which registers are read-only, so writes to those fail to verify",
  );
  applyLitexConventions(source);
}

/** Returns a function that lists what is inside an element, with `derivedFrom` resolved. */
function memberLister(device: Element, source: Source): (level: Level) => Level[] {
  const written = (element: Element): Element[] =>
    MEMBER_PATHS.flatMap((path) => all(element, ...path));
  // Each element goes by every tail of its dotted path, since a reference may leave out the start.
  const paths = new Map<Element, string[]>();
  const byPath = new Map<string, Element>();
  (function index(element: Element, path: string[]): void {
    checkDepth(path.length - 3, quote(nameOf(element)));
    paths.set(element, path);
    path.forEach((_, start) => {
      const key = `${element.tag} ${start ? '…' : ''}${path.slice(start).join('.')}`;
      if (!byPath.has(key)) byPath.set(key, element);
    });
    for (const member of written(element)) index(member, [...path, nameOf(member).slice(0, 200)]);
  })(device, []);

  const merged = new Map<Element, Element>();
  function resolve(element: Element, depth = 0): Element {
    const from = element.attributes.get('derivedFrom')?.trim();
    const known = from ? merged.get(element) : element;
    if (known) return known;
    checkDepth(depth, `the derivedFrom of ${quote(nameOf(element))}`);
    const path = paths.get(element) ?? [];
    const nearestFirst = path.map((_, up) => joinNames(...path.slice(0, -up - 1), from!));
    const found = [...nearestFirst, `…${from}`]
      .map((key) => byPath.get(`${element.tag} ${key}`))
      .find((candidate) => candidate && candidate !== element);
    if (!found) {
      throw badImport(
        `${quote(nameOf(element))} is derived from ${quote(from!)}, which is not in the file; correct it`,
      );
    }
    const result = merge(resolve(found, depth + 1), element, source);
    merged.set(element, result);
    return result;
  }

  return (outer) => {
    const members = written(outer.element);
    source.spend(1 + members.length);
    return members.map((member) => ({ element: resolve(member), outer }));
  };
}

/** What `own` states replaces the same in `base`; its registers add to those of `base`. */
function merge(base: Element, own: Element, source: Source): Element {
  const children = new Map(base.children);
  source.spend(children.size);
  if (['bitRange', 'lsb'].some((tag) => own.children.has(tag))) {
    for (const tag of POSITION_TAGS) children.delete(tag);
  }
  for (const [tag, elements] of own.children) {
    const before = children.get(tag) ?? [];
    source.spend(before.length);
    const names = new Set(elements.map(nameOf));
    const kept = LISTED_TAGS.includes(tag) ? before.filter((old) => !names.has(nameOf(old))) : [];
    const isList = tag === 'registers' && before.length > 0;
    children.set(tag, isList ? [merge(before[0], elements[0], source)] : [...kept, ...elements]);
  }
  return { ...own, children };
}

function inherited(level: Level | undefined, tag: string): string | undefined {
  return level && (textAt(level.element, tag) ?? inherited(level.outer, tag));
}

function parseNumber(text: string | undefined, what: string): bigint | undefined {
  if (text === undefined) return undefined;
  const value = parseScaled(text.replace(/^#/, '0b'));
  if (value !== undefined) return value;
  throw badImport(`${what} is ${quote(text)}; write a number such as 16 or 0x10`);
}

function numberAt(element: Element, tag: string): bigint | undefined {
  return parseNumber(textAt(element, tag), `the ${tag} of ${quote(nameOf(element))}`);
}

function copiesOf(element: Element, source: Source): { name: string; shift: bigint }[] {
  const name = nameOf(element).slice(0, 200);
  const dim = numberAt(element, 'dim');
  if (dim === undefined) return [{ name, shift: 0n }];
  const length = bounded(dim, `the dim of ${quote(name)}`, 1, MOST_FIELDS);
  const listed = textAt(element, 'dimIndex') ?? '0-0';
  source.spend(8 * length + listed.length);
  const increment = numberAt(element, 'dimIncrement');
  const [, firstNumber, firstLetter] = /^(?:(\d+) *- *\d+|([A-Z])-[A-Z])$/i.exec(listed) ?? [];
  const labels = listed.split(',');
  if (increment === undefined || (!firstNumber && !firstLetter && labels.length !== length)) {
    throw badImport(
      `${quote(name)} needs a dimIncrement, and an index for each element; correct it`,
    );
  }
  return Array.from({ length }, (_, index) => {
    const label = firstLetter
      ? String.fromCharCode(firstLetter.charCodeAt(0) + index)
      : String(firstNumber ? Number(firstNumber) + index : labels[index].trim());
    const filled = name.includes('%s') ? name.replace(/\[%s\]|%s/, () => label) : name + label;
    return { name: filled, shift: BigInt(index) * increment };
  });
}

function positionOf(field: Element, register: string): [lowestBit: bigint, widthBits: number] {
  const place = `${register}.${nameOf(field)}`;
  const range = /^\[ *(\d+) *: *(\d+) *\]$/.exec(textAt(field, 'bitRange') ?? '');
  const low = range ? BigInt(range[2]) : numberAt(field, 'lsb');
  const high = range ? BigInt(range[1]) : numberAt(field, 'msb');
  const lowest = numberAt(field, 'bitOffset') ?? low;
  if (lowest === undefined) throw badImport(`${place} has no bits; give it a bitRange like [7:4]`);
  const width = numberAt(field, 'bitWidth') ?? (high ?? lowest) - (low ?? lowest) + 1n;
  return [lowest, bounded(width, `the width of ${place}`, 1, WIDEST_REGISTER_BITS)];
}

function rangeOf(element: Element): SourceField['range'] {
  const range = all(element, 'writeConstraint', 'range').at(0);
  const [minimum, maximum] = ['minimum', 'maximum'].map((tag) => range && numberAt(range, tag));
  return minimum === undefined || maximum === undefined ? undefined : [minimum, maximum];
}

function enumsOf(lists: Level[], place: string, source: Source): SourceField['enums'] {
  const list = lists.find(({ element }) => textAt(element, 'usage') !== 'read') ?? lists.at(0);
  if (!list) return undefined;
  if (lists.length > 1)
    source.note('Of names for reading and for writing, the latter are kept', place);
  const entries = all(list.element, 'enumeratedValue');
  source.spend(entries.length);
  const isOpen = (entry: Element): boolean =>
    /^$|^(#|0b)[01]*x/i.test(textAt(entry, 'value') ?? '');
  if (!entries.some(isOpen))
    return entries.map((entry) => [nameOf(entry), numberAt(entry, 'value')!]);
  source.note(
    'Enums with a default or a "don\'t care" bit are left out, so that any code can be set',
    place,
  );
  return undefined;
}
