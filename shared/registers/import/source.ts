// What every reader produces: another tool's registers, before they are fitted to our map.
import { inputError, type ChipbenchError } from '../../errors';
import { count } from '../../text/phrases';
import type { Access, READ_EFFECTS } from '../map';
import { MOST_FIELDS } from '../mapSchema';

export const DEEPEST_NESTING = 32;
export const WIDEST_REGISTER_BITS = 4096;
/** Elements, tokens and enum entries visited. Arrays and reused types multiply a small file. */
const MOST_STEPS = 4_000_000;
const MOST_NAMED = 12;

export type ReadEffect = (typeof READ_EFFECTS)[number];

export interface SourceField {
  /** Empty where the field is the whole register. */
  name: string;
  description: string;
  lowestBit: number;
  widthBits: number;
  access: Access;
  reset: bigint;
  /** What a write does, in IP-XACT's and SVD's words, such as `oneToClear`. */
  onWrite?: string;
  onRead?: ReadEffect;
  /** Where it is only some bits of a value, as `GAIN[11:8]` is: the lowest of them. */
  part?: { of: string; lowestBit: number };
  signed?: boolean;
  enums?: [name: string, code: bigint][];
  range?: [minimum: bigint, maximum: bigint];
}

export interface SourceRegister {
  /** With the blocks around it, joined by dots. */
  name: string;
  address: bigint;
  widthBits: number;
  /** How much of it one bus access moves, where that is less than all. */
  accessBits?: number;
  isHighWordFirst?: boolean;
  fields: SourceField[];
}

/** Collects registers and warnings, and stops a file that expands without bound. */
export class Source {
  chip = '';
  description = '';
  bridge?: 'uartbone';
  /** The bits that one step of the address covers. */
  addressUnitBits = 8;
  /** From one word of a register to its next, where words are not packed. */
  wordStride?: number;
  readonly registers: SourceRegister[] = [];
  private readonly notes = new Map<string, Set<string>>();
  private fieldCount = 0;
  private steps = 0;

  add(register: SourceRegister): void {
    this.fieldCount += Math.max(1, register.fields.length);
    if (this.fieldCount > MOST_FIELDS) throw tooMany();
    for (const { enums = [] } of register.fields) this.spend(enums.length);
    this.registers.push(register);
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MOST_STEPS) throw tooMany();
  }

  /** A warning, and one more thing that it applies to. */
  note(sentence: string, item?: string): void {
    const items = this.notes.get(sentence) ?? new Set();
    this.notes.set(sentence, item === undefined ? items : items.add(item.slice(0, 160)));
  }

  /** One for each kind, naming up to `most` of the things that it applies to. */
  warnings(most = MOST_NAMED): string[] {
    return [...this.notes].map(([sentence, items]) => {
      const more = items.size > most ? ` and ${items.size - most} more` : '';
      const named = [...items].slice(0, most).join(', ');
      return items.size ? `${sentence}: ${named}${more}.` : `${sentence}.`;
    });
  }
}

export function badImport(problem: string): ChipbenchError {
  return inputError('bad-import', `${problem}.`);
}

function tooMany(): ChipbenchError {
  return inputError(
    'too-large',
    `it expands to more than a map can hold (${count(MOST_FIELDS, 'field')}); keep only the blocks that you need.`,
  );
}

export function checkDepth(depth: number, place: string): void {
  if (depth <= DEEPEST_NESTING) return;
  throw badImport(
    `${place} is nested over ${DEEPEST_NESTING} deep, or refers to itself; simplify it`,
  );
}

/** A width, a position or a count, which has to be small before anything is made that large. */
export function bounded(value: bigint, what: string, least: number, most: number): number {
  if (value >= least && value <= most) return Number(value);
  throw badImport(`${what} is ${String(value).slice(0, 24)}; make it ${least} to ${most}`);
}

export function bitsOf(value: bigint, lowestBit: number, widthBits: number): bigint {
  return BigInt.asUintN(widthBits, value >> BigInt(lowestBit));
}

/** The names of an array's elements in address order: `lut0`, `ch1_0`, `tap2_3`. */
export function elementNames(name: string, dimensions: number[]): string[] {
  if (dimensions.reduce((total, length) => total * length, 1) > MOST_FIELDS) throw tooMany();
  return dimensions.reduce(
    (names, length) =>
      names.flatMap((stem) =>
        Array.from({ length }, (_, index) => `${stem}${/\d$/.test(stem) ? '_' : ''}${index}`),
      ),
    [name],
  );
}

/** From `clear`, `rclr`, `set`, `rset`, or any other word for what a read does. */
export function readEffectOf(action: string | undefined): ReadEffect | undefined {
  if (action === undefined) return undefined;
  return /^(clear|rclr)$/i.test(action) ? 'clear' : /^r?set$/i.test(action) ? 'set' : 'other';
}

export function joinNames(...names: string[]): string {
  return names.filter(Boolean).join('.');
}
