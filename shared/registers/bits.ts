import { signExtend } from '../protocol/words';
import { formatHex } from '../text/quantity';
import { toBigInt, toCode, type Code } from './code';
import type { AnyField, FieldPart, Register } from './map';

/** Where the field's bits lie, in the order in which they are written. */
export function partsOf(field: AnyField): FieldPart[] {
  const { address, lowestBit, widthBits } = field;
  return field.parts ?? [{ address, lowestBit, widthBits, fieldBit: 0 }];
}

export function partsAt(field: AnyField, address: number): FieldPart[] {
  return partsOf(field).filter((part) => part.address === address);
}

/** The part's bits within its register. */
export function maskOf({ lowestBit, widthBits }: FieldPart): number {
  return (2 ** widthBits - 1) * 2 ** lowestBit;
}

/** A code as the unsigned bit pattern that the field holds. */
export function bitsOfCode(field: AnyField, code: Code): bigint {
  return BigInt.asUintN(field.widthBits, toBigInt(code));
}

/** Bits beyond the field's width are dropped. */
export function codeOfBits({ signed, widthBits }: AnyField, bits: bigint): Code {
  return toCode(signed ? BigInt.asIntN(widthBits, bits) : BigInt.asUintN(widthBits, bits));
}

/** The code after the register at `address` takes `word`. Its other bits stay those of `code`. */
export function extractField(
  field: AnyField,
  word: number,
  address = field.address,
  code: Code = 0,
): Code {
  if (!field.parts) {
    const bits = ((word >>> field.lowestBit) & (2 ** field.widthBits - 1)) >>> 0;
    return field.signed ? signExtend(bits, field.widthBits) : bits;
  }
  const bits = partsAt(field, address).reduce(
    (before, part) => (before & ~inField(part, 0xffffffff)) | inField(part, word),
    bitsOfCode(field, code),
  );
  return codeOfBits(field, bits);
}

/** The whole code, from all of the registers that hold it. */
export function gatherField(field: AnyField, wordAt: (address: number) => number): Code {
  if (!field.parts) return extractField(field, wordAt(field.address));
  const bits = field.parts.reduce((all, part) => all | inField(part, wordAt(part.address)), 0n);
  return codeOfBits(field, bits);
}

function inField(part: FieldPart, word: number): bigint {
  return BigInt((word & maskOf(part)) >>> part.lowestBit) << BigInt(part.fieldBit);
}

/** The word at `address`, with its share of `code` put in. */
export function insertField(
  field: AnyField,
  word: number,
  code: Code,
  address = field.address,
): number {
  if (!field.parts) return insertBits(field, word, Number(code));
  const bits = toBigInt(code);
  return partsAt(field, address).reduce(
    (before, part) =>
      insertBits(part, before, Number(BigInt.asUintN(32, bits >> BigInt(part.fieldBit)))),
    word,
  );
}

function insertBits({ lowestBit, widthBits }: BitRange, word: number, bits: number): number {
  const mask = (2 ** widthBits - 1) << lowestBit;
  return ((word & ~mask) | ((bits << lowestBit) & mask)) >>> 0;
}

export function composeWord(register: Register, codeOf: (field: AnyField) => Code): number {
  return register.fields.reduce(
    (word, field) => insertField(field, word, codeOf(field), register.address),
    0,
  );
}

type BitRange = Pick<FieldPart, 'lowestBit' | 'widthBits'>;

/** `13:8`, `3` for a single bit, or `64 bits` for a field in several parts. */
export function formatBitRange(range: BitRange & Pick<AnyField, 'parts'>): string {
  if (range.parts && range.parts.length > 1) return `${range.widthBits} bits`;
  const { lowestBit, widthBits } = range.parts?.[0] ?? range;
  return widthBits === 1 ? `${lowestBit}` : `${lowestBit + widthBits - 1}:${lowestBit}`;
}

/** `11:8 in 0x0011[3:0]` for each part. */
export function describeParts(field: AnyField): string[] {
  return partsOf(field).map((part) => {
    const share = formatBitRange({ lowestBit: part.fieldBit, widthBits: part.widthBits });
    return `${share} in ${formatHex(part.address, 16)}[${formatBitRange(part)}]`;
  });
}
