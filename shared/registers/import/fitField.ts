// Says what another tool says of a field in a map's terms, and notes what has no such terms.
import { parseInteger } from '../../text/quantity';
import type { Access } from '../map';
import type { Source, SourceField } from './source';

const LONGEST_NAME = 110;
const LONGEST_DESCRIPTION = 1000;

/** For these a 0 changes nothing and a read-back proves nothing, which is how `w1c` is handled. */
const ACTIONS = new Map(
  Object.entries({
    oneToSet: 'Writing 1 sets it.',
    oneToToggle: 'Writing 1 toggles it.',
    clear: 'Any write clears it.',
    set: 'Any write sets it.',
  }),
);

export type Entry = Record<string, string | number | boolean | object | undefined>;

/** Gives out legal names, each once whatever its letter case. */
export class Names {
  private readonly uses = new Map<string, number>();

  take(wanted: string): string {
    const legal = wanted
      .slice(0, 4 * LONGEST_NAME)
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .replace(/[^\w.]+(?=\.|$)/g, '')
      .replace(/[^\w.]+/g, '_')
      .replace(/^(?![a-z])/i, 'r')
      .slice(0, LONGEST_NAME);
    const uses = (this.uses.get(legal.toLowerCase()) ?? 0) + 1;
    this.uses.set(legal.toLowerCase(), uses);
    return uses === 1 ? legal : this.take(`${legal.slice(0, LONGEST_NAME - 10)}_${uses}`);
  }
}

export function plainText(text: string): string {
  const line = text
    .slice(0, 8 * LONGEST_DESCRIPTION)
    .replace(/\p{Cf}/gu, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  return line.length > LONGEST_DESCRIPTION ? `${line.slice(0, LONGEST_DESCRIPTION)}…` : line;
}

/** Every key of a field but its name and place. */
export function fitField(field: SourceField, name: string, source: Source): Entry {
  const { widthBits, signed, onRead } = field;
  const codeOf = (value: bigint): bigint =>
    signed ? BigInt.asIntN(widthBits, value) : BigInt.asUintN(widthBits, value);
  const fits = (value: bigint): boolean => [0n, -1n].includes(value >> BigInt(widthBits));
  if (!fits(field.reset)) source.note('Reset values too wide for their field are cut to it', name);
  const reset = codeOf(field.reset);
  const { access, remark } = fitAccess(field, name, source);
  if (onRead && access !== 'wo') {
    source.note(
      'Reading these has a side effect, so their registers are read only on request',
      name,
    );
  }

  const [minimum, maximum] = field.range ?? [reset, reset];
  const isRanged =
    [minimum, maximum].every((end) => codeOf(end) === end) && minimum <= reset && reset <= maximum;
  if (!isRanged)
    source.note('Ranges that exceed their field or exclude its reset are left out', name);
  const enums = (field.enums ?? []).flatMap(([label, code]): [string, bigint][] => {
    if (fits(code)) return [[label, codeOf(code)]];
    source.note('Enum values too wide for their field are left out', `${label} of ${name}`);
    return [];
  });
  if (enums.length > 0 && !enums.some(([, code]) => code === reset)) {
    source.note('Enums without a name for the reset value get one, at_reset', name);
    enums.push(['at_reset', reset]);
  }
  const description = plainText(`${remark} ${field.description}`);
  if (description.length > LONGEST_DESCRIPTION)
    source.note('Long descriptions are cut short', name);
  return {
    access: access === 'rw' ? undefined : access,
    onRead: access === 'wo' ? undefined : onRead,
    signed: signed || undefined,
    reset: reset ? written(reset) : undefined,
    ...(field.range && isRanged && { minimum: written(minimum), maximum: written(maximum) }),
    enum: enums.length > 0 ? nameCodes(enums) : undefined,
    description: description || undefined,
  };
}

function fitAccess(
  { access, onWrite }: SourceField,
  name: string,
  source: Source,
): { access: Access; remark: string } {
  if (!onWrite || access === 'ro') return { access, remark: '' };
  // A write-only one must not be remembered as a setting either.
  const action = access === 'wo' ? 'self-clearing' : 'w1c';
  if (onWrite === 'oneToClear') return { access: action, remark: '' };
  const remark = ACTIONS.get(onWrite);
  if (remark) {
    source.note(`A map has no access ${onWrite}, so these are ${action}: written unverified`, name);
    return { access: action, remark };
  }
  const kind = onWrite === 'once' ? 'writeOnce' : plainText(onWrite).slice(0, 30);
  source.note(
    `A map has no access ${kind}, so these are ${access}: a write to their register may change them, or fail to verify`,
    name,
  );
  return { access, remark: `(${kind})` };
}

function nameCodes(enums: [string, bigint][]): Entry {
  const names = new Names();
  return Object.fromEntries(
    enums.map(([label, code]) => {
      // The name 8 for the code 3 would make a typed 8 mean 3.
      const isSafe = /^[a-z]/i.test(label) && parseInteger(label) === undefined;
      return [names.take(isSafe ? label : `is_${label}`), written(code)];
    }),
  );
}

/** Hexadecimal as text, since YAML's own numbers are not exact beyond 53 bits. */
function written(code: bigint): number | string {
  if (code > -(2n ** 31n) && code < 10n) return Number(code);
  return `${code < 0n ? '-' : ''}0x${(code < 0n ? -code : code).toString(16).toUpperCase()}`;
}
