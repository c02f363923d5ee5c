import { indices } from '../../math/arrays';
import { formatHex } from '../../text/quantity';
import { bitsOfCode, composeWord, maskOf, partsOf } from '../bits';
import { toBigInt, type Code } from '../code';
import type { AnyField, FieldPart, RegisterMap } from '../map';
import { comment, EXPORT_MARK, fieldComment, identifierOf, Identifiers } from './source';

/** Values by the ending of their macro's name. */
type Macros = Record<string, string | number>;

const hex = (word: number | bigint): string => `${formatHex(word, 32)}u`;

/** Macros alone, so that it needs no other header and suits C99 and C++ alike. */
export function formatCHeader(map: RegisterMap): string {
  const prefix = identifierOf(map.chip).toUpperCase();
  const guard = `${prefix}_REGISTERS_H`;
  const identifiers = new Identifiers([guard]);
  const define = (name: string, macros: Macros): { stem: string; lines: string[] } => {
    const stem = identifiers.claim(name, Object.keys(macros)).toUpperCase();
    const lines = Object.entries(macros).map(([end, value]) => `#define ${stem}${end} ${value}`);
    return { stem, lines };
  };

  // Fields claim their names first, so that no register or enum ever displaces one.
  const fields = map.fields.map((field) => ({
    field,
    ...define(`${prefix}_${field.name}`, fieldMacros(field)),
  }));
  const registerLines = map.registers.flatMap(
    (register) =>
      define(`${prefix}_REG_${register.name}`, {
        '': hex(register.address),
        _RESET: hex(composeWord(register, ({ reset }) => reset)),
      }).lines,
  );
  const fieldLines = fields.flatMap(({ field, stem, lines }) => [
    '',
    fieldComment(field),
    ...lines,
    ...Object.entries(field.enums ?? {}).flatMap(
      ([name, code]) => define(`${stem}_${spellSigns(name)}`, { '': literal(field, code) }).lines,
    ),
  ]);
  return [
    comment(EXPORT_MARK, `from the map of ${map.chip}; edit the map, not this file.`),
    ...(map.title || map.description ? [comment('Chip', `${map.title} ${map.description}`)] : []),
    `#ifndef ${guard}`,
    `#define ${guard}`,
    '',
    comment('Registers: the address, and the word that the reset values make.'),
    ...registerLines,
    ...fieldLines,
    '',
    '#endif',
    '',
  ].join('\n');
}

/** The enum names -6dB and 6dB must not differ by a mere number at the end. */
function spellSigns(name: string): string {
  return name.replace(/^[-−]/, 'minus_');
}

function fieldMacros(field: AnyField): Macros {
  const place = (part: FieldPart, start: string): Macros => ({
    [`${start}_ADDRESS`]: hex(part.address),
    [`${start}_SHIFT`]: part.lowestBit,
    [`${start}_MASK`]: hex(maskOf(part)),
  });
  const parts = partsOf(field);
  const macros: Macros = parts.length === 1 ? place(parts[0], '') : { _PARTS: parts.length };
  if (parts.length > 1) {
    parts.forEach((part, index) =>
      Object.assign(macros, place(part, `_PART${index}`), {
        [`_PART${index}_FIELD_BIT`]: part.fieldBit,
      }),
    );
  }
  if (field.addresses) macros._WRITE_ORDER = `{ ${field.addresses.map(hex).join(', ')} }`;
  return { ...macros, _WIDTH: field.widthBits, _RESET: literal(field, field.reset) };
}

/** C has no integer beyond 64 bits, so that takes an initialiser of words, the lowest first. */
function literal(field: AnyField, code: Code): string {
  if (field.widthBits > 64) {
    const bits = bitsOfCode(field, code);
    const words = indices(Math.ceil(field.widthBits / 32)).map((index) =>
      hex(BigInt.asUintN(32, bits >> BigInt(32 * index))),
    );
    return `{ ${words.join(', ')} }`;
  }
  const value = toBigInt(code);
  const size = field.widthBits > 32 ? 'll' : '';
  if (!field.signed) return `${formatHex(value, field.widthBits)}u${size}`;
  // The lowest value of a type has no literal: its magnitude does not fit.
  if (value === -(1n << (size ? 63n : 31n))) return `(${value + 1n}${size} - 1)`;
  return value < 0n ? `(${value}${size})` : `${value}${size}`;
}
