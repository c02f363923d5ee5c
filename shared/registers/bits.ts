import { signExtend } from '../protocol/words';
import type { Field, Register } from './map';

function lowMask(field: Field): number {
  return 2 ** field.widthBits - 1;
}

/** A code as the unsigned bit pattern that the field holds. */
export function bitsOfCode(field: Field, code: number): number {
  return (code & lowMask(field)) >>> 0;
}

export function codeOfBits(field: Field, bits: number): number {
  return field.signed ? signExtend(bits, field.widthBits) : bits;
}

export function extractField(field: Field, word: number): number {
  return codeOfBits(field, bitsOfCode(field, word >>> field.lowestBit));
}

export function insertField(field: Field, word: number, code: number): number {
  const cleared = word & ~(lowMask(field) << field.lowestBit);
  return (cleared | (bitsOfCode(field, code) << field.lowestBit)) >>> 0;
}

export function composeWord(register: Register, codeOf: (field: Field) => number): number {
  return register.fields.reduce((word, field) => insertField(field, word, codeOf(field)), 0);
}

/** `13:8`, or `3` for a single bit. */
export function formatBitRange({ lowestBit, widthBits }: Field): string {
  return widthBits === 1 ? `${lowestBit}` : `${lowestBit + widthBits - 1}:${lowestBit}`;
}
