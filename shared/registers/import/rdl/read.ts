// Places SystemRDL's instances at addresses and bits, by clauses 5.1.2 and 9 of SystemRDL 2.0.
import { quote } from '../../../text/phrases';
import type { Access } from '../../map';
import { MOST_FIELDS } from '../../mapSchema';
import { numberOf, type Expression } from '../expression';
import {
  badImport,
  bounded,
  elementNames,
  joinNames,
  readEffectOf,
  WIDEST_REGISTER_BITS,
  type Source,
  type SourceField,
} from '../source';
import { Cursor } from '../tokens';
import { elaborate, type Node } from './elaborate';
import { preprocess, type ReadInclude } from './preprocess';
import { parseBody } from './syntax';

const ACCESS = new Map<string, Access>(
  Object.entries({ rw: 'rw', wr: 'rw', rw1: 'rw', r: 'ro', w: 'wo', w1: 'wo' } as const),
);
const ON_WRITE = new Map(
  Object.entries({
    woclr: 'oneToClear',
    woset: 'oneToSet',
    wot: 'oneToToggle',
    wzc: 'zeroToClear',
    wzs: 'zeroToSet',
    wzt: 'zeroToToggle',
    wclr: 'clear',
    wset: 'set',
  }),
);

/** What an address map hands down to the registers and register files in it. */
interface Rules {
  addressing: string;
  alignment: bigint;
  isMsb0: boolean;
  isBigEndian: boolean;
}

interface Block {
  sizeBytes: bigint;
  emit: (name: string, address: bigint) => void;
}

export function readSystemRdl(text: string, source: Source, readInclude?: ReadInclude): void {
  const cursor = new Cursor(preprocess(text, source, readInclude));
  const top = elaborate(parseBody(cursor, source), source);
  source.chip = top.instance.name;
  source.description = descriptionOf(top);
  const rules = { addressing: 'regalign', alignment: 1n, isMsb0: false, isBigEndian: false };
  layOut(top, rules, source).emit('', 0n);
}

function textOf({ properties }: Node, property: string): string | undefined {
  const value = properties.get(property);
  return typeof value === 'string' ? value : undefined;
}

function sizeOf(node: Node, property: string, most = WIDEST_REGISTER_BITS): number | undefined {
  const value = node.properties.get(property);
  if (value === undefined || Array.isArray(value)) return undefined;
  const { place } = node.instance;
  return bounded(numberOf(value, place), `${place}: ${property}`, 1, most);
}

function valueOf(node: Node, expression: Expression): bigint {
  return numberOf(node.evaluate(expression), node.instance.place);
}

function descriptionOf(node: Node): string {
  const text = textOf(node, 'desc') ?? textOf(node, 'name') ?? '';
  return text.replace(/\[\/?(?:br|p|b|i|u|code|list|\*|sp)\]/g, ' ');
}

const labelOf = ({ instance }: Node): string => `${instance.name} (${instance.place})`;
const isPresent = ({ properties }: Node): boolean => properties.get('ispresent') !== 0n;
const larger = (a: bigint, b: bigint): bigint => (a > b ? a : b);
const powerOfTwoFrom = (size: bigint): bigint =>
  size > 1n ? 1n << BigInt((size - 1n).toString(2).length) : 1n;
const accessBitsOf = (node: Node): number =>
  sizeOf(node, 'accesswidth') ?? sizeOf(node, 'regwidth') ?? 32;

function layOut(node: Node, outer: Rules, source: Source): Block {
  if (node.component === 'reg') return layOutRegister(node, outer, source);
  if (node.component === 'mem') {
    source.note('Memories are left out', labelOf(node));
    const entryBytes = powerOfTwoFrom(BigInt(Math.max(8, sizeOf(node, 'memwidth') ?? 32))) / 8n;
    const entries = BigInt(sizeOf(node, 'mementries', 2 ** 32) ?? 1);
    return { sizeBytes: entries * entryBytes, emit: () => undefined };
  }
  const { properties } = node;
  const alignment = sizeOf(node, 'alignment', 2 ** 32);
  const rules: Rules =
    node.component === 'addrmap'
      ? {
          addressing: textOf(node, 'addressing') ?? 'regalign',
          alignment: BigInt(alignment ?? 1),
          isMsb0: Boolean(properties.get('msb0')),
          isBigEndian:
            !properties.get('littleendian') &&
            (Boolean(properties.get('bigendian')) || outer.isBigEndian),
        }
      : { ...outer, alignment: BigInt(alignment ?? outer.alignment) };

  const emitters: Block['emit'][] = [];
  let [next, sizeBytes] = [0n, 0n];
  for (const child of node.children.values()) {
    if (child.component === 'signal') continue;
    const { name, place, dimensions, address, stride, alignment: asked, range } = child.instance;
    if (child.component === 'field') {
      throw badImport(`${place}: the field ${quote(name)} is outside any reg; move it into one`);
    }
    if (range) throw badImport(`${place}: only a field has a range of bits; give a count`);
    const block = layOut(child, rules, source);
    const lengths = dimensions.map((length) =>
      bounded(valueOf(child, length), `${place}: the length of ${name}`, 1, MOST_FIELDS),
    );
    const strideBytes = stride ? valueOf(child, stride) : block.sizeBytes;
    const totalBytes = lengths.reduce((total, length) => total * BigInt(length), strideBytes);
    const packed = child.component === 'reg' ? BigInt(Math.ceil(accessBitsOf(child) / 8)) : 1n;
    const natural =
      rules.addressing === 'compact'
        ? packed
        : powerOfTwoFrom(rules.addressing === 'fullalign' ? totalBytes : block.sizeBytes);
    const step = [natural, rules.alignment, asked ? valueOf(child, asked) : 1n].reduce(larger);
    const offset = address ? valueOf(child, address) : ((next + step - 1n) / step) * step;
    next = offset + totalBytes;
    sizeBytes = larger(sizeBytes, next);
    if (!isPresent(child)) continue;
    if (child.aliasOf) {
      source.note(
        'Aliases become registers of their own, which a virtual board does not link',
        labelOf(child),
      );
    }
    emitters.push((prefix, base) =>
      elementNames(name, lengths).forEach((element, index) => {
        source.spend(4);
        block.emit(joinNames(prefix, element), base + offset + BigInt(index) * strideBytes);
      }),
    );
  }
  return { sizeBytes, emit: (name, base) => emitters.forEach((emit) => emit(name, base)) };
}

function layOutRegister(node: Node, rules: Rules, source: Source): Block {
  const widthBits = sizeOf(node, 'regwidth') ?? 32;
  const members = [...node.children.values()].filter(({ component }) => component !== 'signal');
  const bitAt = (member: Node, expression: Expression): number =>
    bounded(valueOf(member, expression), `a bit of ${labelOf(member)}`, 0, WIDEST_REGISTER_BITS);
  const ranges = members.map((member) => member.instance.range?.map((end) => bitAt(member, end)));
  const isMsb0 = rules.isMsb0 || ranges.some((ends) => ends && ends[0] < ends[1]);
  if (isMsb0) {
    source.note(
      'In msb0 order the lowest bit is the most significant, but a map reads it as the least',
      labelOf(node),
    );
  }
  let next = isMsb0 ? widthBits : 0;
  const fields = members.flatMap((member, index): SourceField[] => {
    if (member.component !== 'field') {
      throw badImport(`${labelOf(member)} is inside a reg, but is no field; move it out`);
    }
    const ends = ranges[index];
    const [length] = member.instance.dimensions;
    const stated = length ? bitAt(member, length) : (sizeOf(member, 'fieldwidth') ?? 1);
    const bits = ends ? Math.abs(ends[0] - ends[1]) + 1 : stated;
    const lowestBit = ends ? Math.min(...ends) : next - (isMsb0 ? bits : 0);
    next = lowestBit + (isMsb0 ? 0 : bits);
    const field = isPresent(member) ? fieldOf(member, source) : undefined;
    const description = descriptionOf(member) || descriptionOf(node);
    return field ? [{ ...field, description, lowestBit, widthBits: bits }] : [];
  });
  const shape = { widthBits, accessBits: accessBitsOf(node), isHighWordFirst: rules.isBigEndian };
  return {
    sizeBytes: BigInt(Math.ceil(widthBits / 8)),
    emit: (name, address) => source.add({ name, address, ...shape, fields }),
  };
}

function fieldOf(
  node: Node,
  source: Source,
): Omit<SourceField, 'description' | 'lowestBit' | 'widthBits'> | undefined {
  const { properties, instance } = node;
  const software = textOf(node, 'sw') ?? 'rw';
  const access = ACCESS.get(software);
  if (software === 'na') {
    source.note('Fields that software cannot reach are left out', labelOf(node));
    return undefined;
  }
  if (!access) throw badImport(`${labelOf(node)} has sw = ${quote(software)}; use rw, r or w`);
  if (properties.get('swwe') || properties.get('swwel')) {
    source.note('Hardware can block writes to these, which then fail to verify', labelOf(node));
  }
  const [reset = 0n, encode] = [properties.get('reset'), properties.get('encode')];
  if (typeof reset !== 'bigint') {
    source.note('Reset values that are no plain constant are taken as 0', labelOf(node));
  }
  const onWrite = textOf(node, 'onwrite') ?? (software.endsWith('1') ? 'once' : undefined);
  const isPulse = Boolean(properties.get('singlepulse')) && access !== 'ro';
  return {
    name: instance.name,
    access: isPulse ? 'self-clearing' : access,
    onWrite: isPulse || !onWrite ? undefined : (ON_WRITE.get(onWrite) ?? onWrite),
    // swacc tells the hardware of each read, which is how a FIFO is popped.
    onRead: readEffectOf(textOf(node, 'onread') ?? (properties.get('swacc') ? 'swacc' : undefined)),
    signed: Boolean(properties.get('is_signed')),
    reset: typeof reset === 'bigint' ? reset : 0n,
    enums: Array.isArray(encode) ? encode : undefined,
  };
}
