// Fits another tool's registers to a map file: one word width, and no shared address, bit or name.
import { formatHex } from '../../text/quantity';
import { MAP_FORMAT } from '../mapSchema';
import { fitField, Names, plainText, type Entry } from './fitField';
import { badImport, joinNames, type Source, type SourceField, type SourceRegister } from './source';

export interface MapDocument {
  head: Entry;
  registers: { head: Entry; fields: Entry[] }[];
}

interface Placed extends SourceRegister {
  words?: Entry;
}

interface Owner {
  register: Placed;
  usedBits: bigint;
}

export function fitMap(source: Source): MapDocument {
  const wordBitsOf = ({ widthBits, accessBits = widthBits }: SourceRegister): number =>
    Math.min(32, accessBits, widthBits);
  const widest = source.registers.reduce((most, one) => Math.max(most, wordBitsOf(one)), 1);
  const registerBits = Math.ceil(widest / 8) * 8;
  const placed = placeRegisters(source, registerBits);
  if (placed.length === 0) {
    const reasons = source.warnings(3).join(' ').slice(0, 400);
    throw badImport(
      `it has no register that can be imported${reasons && ` (${reasons})`}; check the file`,
    );
  }
  const spread = joinParts(placed);
  const [registerNames, fieldNames] = [new Names(), new Names()];
  const take = (wanted: string): string => {
    const name = fieldNames.take(wanted);
    if (name !== wanted) source.note('Renamed, to be legal and unique', `${wanted} as ${name}`);
    return name;
  };
  const spreadNames = new Map<SourceField, string>();

  const registers = placed.map((register) => {
    if (Math.ceil(register.widthBits / 8) * 8 < registerBits) {
      source.note(
        `These are narrower than the map's ${registerBits} bits; check that your bus reaches them`,
        register.name,
      );
    }
    const fields = register.fields.map((field): Entry => {
      const bits = rangeText(field.lowestBit, field.widthBits);
      const whole = spread.get(field);
      const part = whole && rangeText(field.part!.lowestBit, field.widthBits);
      if (whole && spreadNames.has(whole)) return { name: spreadNames.get(whole), bits, part };
      const name = take(whole?.name ?? nameOf(register, field));
      if (whole) spreadNames.set(whole, name);
      return { name, bits, part, ...fitField(whole ?? field, name, source) };
    });
    const name = registerNames.take(register.name || register.fields[0].name);
    const address = formatHex(Number(register.address), 16);
    return { head: { name, address, words: register.words }, fields };
  });
  const head = {
    format: MAP_FORMAT,
    chip: source.chip.slice(0, 32).replace(/[^\w.-]+/g, '_') || 'imported',
    description: plainText(source.description) || undefined,
    bridge: source.bridge,
    registerBits,
  };
  return { head, registers };
}

/** `ctrl.enable`, but `scratch` for a lone field that repeats its register's name. */
function nameOf({ name, fields }: SourceRegister, field: SourceField): string {
  const repeats = name.toLowerCase().split('.').at(-1) === field.name.toLowerCase();
  return repeats && fields.length === 1 ? name : joinNames(name, field.name);
}

function rangeText(lowestBit: number, widthBits: number): string | number {
  return widthBits === 1 ? lowestBit : `${lowestBit + widthBits - 1}:${lowestBit}`;
}

/** The first at an address keeps it. A later one adds whichever of its fields find room. */
function placeRegisters(source: Source, registerBits: number): Placed[] {
  const stride = source.wordStride ?? Math.ceil(registerBits / source.addressUnitBits);
  const owners = new Map<number, Owner>();
  const placed: Placed[] = [];
  for (const register of source.registers) {
    const { name, widthBits, isHighWordFirst } = register;
    const count = Math.ceil(widthBits / registerBits);
    source.spend(4 * count * (1 + register.fields.length));
    const addresses = Array.from(
      { length: count },
      (_, word) => Number(register.address) + word * stride,
    );
    if (!addresses.every((address) => address >= 0 && address < 2 ** 32)) {
      source.note('Registers beyond 32 address bits are left out', name);
      continue;
    }
    const rival = addresses.map((address) => owners.get(address)).find(Boolean);
    if (rival && (count > 1 || rival.register.words)) {
      source.note(
        'Registers at the address of another are left out',
        `${name} (${rival.register.name})`,
      );
      continue;
    }
    const words =
      count > 1 ? { count, stride, endian: isHighWordFirst ? 'big' : 'little' } : undefined;
    const owner: Owner = rival ?? { register: { ...register, words, fields: [] }, usedBits: 0n };
    for (const field of register.fields) {
      const label = joinNames(name, field.name);
      const mask = ((1n << BigInt(field.widthBits)) - 1n) << BigInt(field.lowestBit);
      if (
        field.widthBits < 1 ||
        field.lowestBit < 0 ||
        field.lowestBit + field.widthBits > widthBits
      ) {
        source.note('Fields that do not fit in their register are left out', label);
      } else if (owner.usedBits & mask) {
        source.note('Fields on the bits of another are left out', label);
      } else {
        owner.usedBits |= mask;
        owner.register.fields.push({ ...field, name: rival ? field.name || name : field.name });
        if (rival)
          source.note(
            'Fields of a second register at one address join the first',
            `${label} (${rival.register.name})`,
          );
      }
    }
    // A read has its effect even if the field that says so was left out.
    const readable = owner.register.fields.filter(({ access }) => access !== 'wo');
    const hasEffect = register.fields.some(({ access, onRead }) => onRead && access !== 'wo');
    if (hasEffect && readable[0] && !readable.some(({ onRead }) => onRead))
      readable[0].onRead = 'other';
    if (rival) continue;
    if (owner.register.fields.length === 0) {
      source.note('Registers with no field are left out', name);
      continue;
    }
    for (const address of addresses) owners.set(address, owner);
    placed.push(owner.register);
  }
  return placed;
}

/** Pieces such as `GAIN[11:8]` and `GAIN[7:0]` make one field, if each bit is there just once. */
function joinParts(registers: Placed[]): Map<SourceField, SourceField> {
  const byName = new Map<string, SourceField[]>();
  for (const field of registers.flatMap(({ fields, words }) => (words ? [] : fields))) {
    if (field.part && !byName.get(field.part.of)?.push(field)) byName.set(field.part.of, [field]);
  }
  const wholes = new Map<SourceField, SourceField>();
  for (const [name, pieces] of byName) {
    if (pieces.length < 2 || pieces.length > 64) continue;
    pieces.sort((a, b) => a.part!.lowestBit - b.part!.lowestBit);
    const whole = { ...pieces[0], name, widthBits: 0, reset: 0n, enums: undefined };
    const isTiled = pieces.every(({ part, widthBits, reset, access, signed, onRead, enums }) => {
      const follows = part!.lowestBit === whole.widthBits && access === whole.access;
      whole.reset |= BigInt.asUintN(widthBits, reset) << BigInt(whole.widthBits);
      whole.widthBits += widthBits;
      whole.signed ||= signed;
      whole.onRead ??= onRead;
      return follows && !enums?.length;
    });
    if (isTiled) for (const piece of pieces) wholes.set(piece, whole);
  }
  return wholes;
}
