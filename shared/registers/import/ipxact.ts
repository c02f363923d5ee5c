// The memory maps of an IP-XACT component: IEEE 1685-2009, 1685-2014 and 1685-2022.
import { quote } from '../../text/phrases';
import { MOST_FIELDS } from '../mapSchema';
import { numberOf, parseExpression } from './expression';
import {
  badImport,
  bitsOf,
  bounded,
  checkDepth,
  elementNames,
  joinNames,
  readEffectOf,
  WIDEST_REGISTER_BITS,
  type Source,
  type SourceField,
} from './source';
import { Cursor, tokenise } from './tokens';
import { accessOf, all, parseScaled, textAt, type Element } from './xml';

const UNSUPPORTED = [
  'bank',
  'subspaceMap',
  'memoryRemap',
  'alternateRegisters',
  'aliasOf',
  'memoryMapDefinitionRef',
  'addressBlockDefinitionRef',
  'registerFileDefinitionRef',
  'registerDefinitionRef',
  'fieldDefinitionRef',
];

const nameOf = (element: Element): string => (textAt(element, 'name') ?? '').slice(0, 200);

export function readIpxact(component: Element, source: Source): void {
  new ComponentReader(component, source).read();
}

/** From 2022, access stands in a list of policies. The one with no mode is the usual one. */
function policyOf(element: Element): Element {
  const policies = [
    ...all(element, 'accessPolicies', 'accessPolicy'),
    ...all(element, 'fieldAccessPolicies', 'fieldAccessPolicy'),
  ];
  return policies.find(({ children }) => !children.has('modeRef')) ?? policies.at(0) ?? element;
}

class ComponentReader {
  private readonly parameters = new Map<string, string>();
  private readonly values = new Map<string, bigint>();

  constructor(
    private readonly component: Element,
    private readonly source: Source,
  ) {
    this.findParameters(component);
  }

  read(): void {
    const { component, source } = this;
    source.chip = nameOf(component);
    source.description = textAt(component, 'description') ?? '';
    const spaces = [
      ...all(component, 'memoryMaps', 'memoryMap').map((map) => [map, map]),
      ...all(component, 'addressSpaces', 'addressSpace').flatMap((space) =>
        all(space, 'localMemoryMap').map((map) => [map, space]),
      ),
    ];
    for (const [map, space] of spaces) {
      if (source.registers.length > 0) {
        source.note(
          'Further memory maps have addresses of their own, and are left out',
          nameOf(map),
        );
      } else if (this.admits(map, nameOf(map))) {
        source.addressUnitBits = this.size(space, 'addressUnitBits') ?? 8;
        this.readMap(map);
      }
    }
  }

  private readMap(map: Element): void {
    const blocks = all(map, 'addressBlock').filter((block) => {
      if (!this.admits(block, nameOf(block))) return false;
      const hasRegisters = block.children.has('register') || block.children.has('registerFile');
      if (!hasRegisters) this.source.note('Blocks without registers are left out', nameOf(block));
      return hasRegisters;
    });
    for (const block of blocks) {
      const base = this.required(block, 'baseAddress');
      const access = textAt(policyOf(block), 'access');
      const copies = this.copiesOf(block, () => this.required(block, 'range'));
      const isAlone = blocks.length === 1 && copies.length === 1;
      for (const { name, shift } of copies) {
        const outer = { access, accessBits: this.size(block, 'width') };
        this.readGroup(block, isAlone ? '' : name, base + shift, outer, 0);
      }
    }
  }

  private readGroup(
    group: Element,
    prefix: string,
    base: bigint,
    outer: { access?: string; accessBits?: number },
    depth: number,
  ): void {
    checkDepth(depth, quote(prefix));
    for (const member of [...all(group, 'register'), ...all(group, 'registerFile')]) {
      const place = joinNames(prefix, nameOf(member));
      if (!this.admits(member, place)) continue;
      const address = base + this.required(member, 'addressOffset');
      const access = textAt(policyOf(member), 'access') ?? outer.access;
      if (member.tag === 'registerFile') {
        for (const { name, shift } of this.copiesOf(member, () => this.required(member, 'range'))) {
          const inner = { ...outer, access };
          this.readGroup(member, joinNames(prefix, name), address + shift, inner, depth + 1);
        }
        continue;
      }
      const widthBits = this.size(member, 'size') ?? outer.accessBits ?? 32;
      const fields = this.fieldsOf(member, place, widthBits, access);
      const units = BigInt(Math.ceil(widthBits / this.source.addressUnitBits));
      for (const { name, shift } of this.copiesOf(member, () => units)) {
        const shape = { widthBits, accessBits: outer.accessBits, fields };
        this.source.add({ name: joinNames(prefix, name), address: address + shift, ...shape });
      }
    }
  }

  private fieldsOf(register: Element, path: string, size: number, usual?: string): SourceField[] {
    const wholeReset = this.resetOf(register) ?? 0n;
    const description = textAt(register, 'description') ?? '';
    if (!register.children.has('field')) {
      const whole = { name: '', description, lowestBit: 0, widthBits: size, reset: wholeReset };
      return [{ ...whole, ...accessOf(usual, undefined, path) }];
    }
    return all(register, 'field').flatMap((field) => {
      const place = joinNames(path, nameOf(field));
      if (!this.admits(field, place)) return [];
      const policy = policyOf(field);
      const access = textAt(policy, 'access') ?? usual;
      if (access === 'no-access') {
        this.source.note('Fields that software cannot reach are left out', place);
        return [];
      }
      const policies = all(field, 'fieldAccessPolicies', 'fieldAccessPolicy');
      if (policies.length > 1) this.source.note('Access that depends on a mode is left out', place);
      const widthBits = this.size(field, 'bitWidth') ?? 1;
      const offset = this.required(field, 'bitOffset');
      const [minimum, maximum] = ['minimum', 'maximum'].map((tag) =>
        this.number(policy, 'writeValueConstraint', tag),
      );
      const entries = all(field, 'enumeratedValues', 'enumeratedValue');
      this.source.spend(entries.length);
      const common = {
        description: textAt(field, 'description') ?? description,
        widthBits,
        ...accessOf(access, textAt(policy, 'modifiedWriteValue'), place),
        onRead: readEffectOf(
          [field, ...policies].map((one) => textAt(one, 'readAction')).find(Boolean),
        ),
        range: minimum === undefined || maximum === undefined ? undefined : [minimum, maximum],
        enums: entries.map((entry) => [nameOf(entry), this.required(entry, 'value')]),
      } satisfies Partial<SourceField>;
      return this.copiesOf(field, () => BigInt(widthBits)).map(({ name, shift }) => {
        const lowestBit = bounded(
          offset + shift,
          `the bitOffset of ${place}`,
          0,
          WIDEST_REGISTER_BITS,
        );
        const reset = this.resetOf(field) ?? bitsOf(wholeReset, lowestBit, widthBits);
        return { ...common, name, lowestBit, reset };
      });
    });
  }

  /** A register has it in 2009, and each field later. A reset without a type is the hard one. */
  private resetOf(element: Element): bigint | undefined {
    const resets = [...all(element, 'reset'), ...all(element, 'resets', 'reset')];
    this.source.spend(resets.length);
    const reset = resets.find(
      ({ attributes }) => (attributes.get('resetTypeRef') ?? 'HARD') === 'HARD',
    );
    return reset && this.required(reset, 'value') & (this.number(reset, 'mask') ?? -1n);
  }

  /** Whether an element is present and defined in place. Names the parts of it that are not read. */
  private admits(element: Element, place: string): boolean {
    this.source.spend(4);
    if (this.number(element, 'isPresent') === 0n) return false;
    const found = UNSUPPORTED.filter((tag) => element.children.has(tag));
    for (const tag of found) this.source.note('Not supported, and left out', `${tag} in ${place}`);
    return !found.some((tag) => tag.endsWith('DefinitionRef'));
  }

  private copiesOf(element: Element, packed: () => bigint): { name: string; shift: bigint }[] {
    const name = nameOf(element);
    const what = `the dim of ${quote(name)}`;
    // Some tools write a dim of 0 for a register that is no array.
    const lengths = [...all(element, 'dim'), ...all(element, 'array', 'dim')]
      .map(({ text }) => bounded(this.evaluate(text, what, 0), what, 0, MOST_FIELDS))
      .filter((length) => length > 0);
    checkDepth(lengths.length, what);
    if (lengths.every((length) => length === 1)) return [{ name, shift: 0n }];
    const stride =
      this.number(element, 'array', 'stride') ??
      this.number(element, 'array', 'bitStride') ??
      packed();
    const names = elementNames(name, lengths);
    this.source.spend(8 * names.length);
    return names.map((copy, index) => ({ name: copy, shift: BigInt(index) * stride }));
  }

  private findParameters(element: Element): void {
    const id = element.attributes.get('parameterId');
    const value = textAt(element, 'value');
    if (id && value) this.parameters.set(id, value);
    // Hand-written files refer to a parameter by its name.
    if (element.tag === 'parameter' && value && !this.parameters.has(nameOf(element))) {
      this.parameters.set(nameOf(element), value);
    }
    for (const group of element.children.values())
      group.forEach((inner) => this.findParameters(inner));
  }

  private evaluate(text: string, place: string, depth: number): bigint {
    const known = this.values.get(text) ?? parseScaled(text.replace(/^#/, '0x'));
    if (known !== undefined) return known;
    checkDepth(depth, place);
    const cursor = new Cursor(tokenise(text || '?', () => place));
    const expression = parseExpression(cursor);
    if (cursor.peek().type !== 'end') throw cursor.unexpected('an operator');
    const lookUp = (id: string): bigint | undefined => {
      const written = this.parameters.get(id);
      return written === undefined ? undefined : this.evaluate(written, place, depth + 1);
    };
    const value = numberOf(expression(lookUp), place);
    this.values.set(text, value);
    return value;
  }

  private number(element: Element, ...path: string[]): bigint | undefined {
    const text = textAt(element, ...path);
    if (text === undefined) return undefined;
    return this.evaluate(text, `the ${path.at(-1)} of ${quote(nameOf(element) || element.tag)}`, 0);
  }

  private required(element: Element, tag: string): bigint {
    const value = this.number(element, tag);
    if (value !== undefined) return value;
    throw badImport(`the ${element.tag} ${quote(nameOf(element))} has no ${tag}; add it`);
  }

  private size(element: Element, tag: string): number | undefined {
    const value = this.number(element, tag);
    if (value === undefined) return undefined;
    return bounded(value, `the ${tag} of ${quote(nameOf(element))}`, 1, WIDEST_REGISTER_BITS);
  }
}
