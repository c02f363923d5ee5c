// Settings in the lines above a table, as `Name: 6.25 GHz`, `Name (Hz),6.25e9` or `Name;6,25;GHz`.
import { narrow, type Dialect, type TextLine } from '../table/cells';
import { parseUnit } from '../table/headings';
import { readCell } from './cells';

const LONGEST_NOTE = 500;
const CARRIER = String.raw`carrier(?:[ _]?freq(?:uency)?\.?)?|(?:signal|clock)[ _]?freq(?:uency)?|f_?(?:c|0|carrier)`;

/** The last that the notes give, in `unit` without a prefix. `name` is a pattern. */
export function quantityNamed(
  notes: readonly TextLine[],
  name: string,
  unit: 'Hz' | 's' | '',
  decimalMark: Dialect['decimalMark'],
): number | undefined {
  const pattern = new RegExp(
    String.raw`(?<![\p{L}\d])(?:${name})(?:[ _]*[([]?(\p{L}{1,3})[)\]]?)??[\s:=,;|"]+(\d+(?:[.,]\d+)*(?:e[-+]?\d+)?)[\s,;|"]*(\p{L}*)`,
    'iu',
  );
  for (const { text } of [...notes].reverse()) {
    const [, before, digits, after] = pattern.exec(narrow(text.slice(0, LONGEST_NOTE))) ?? [];
    if (!digits) continue;
    const value = [decimalMark, '.' as const, ',' as const]
      .map((mark) => readCell(digits, mark).value)
      .find((candidate) => candidate > 0);
    const written = after || before;
    const given = written ? (parseUnit(written) ?? parseUnit(written + unit)) : { unit, scale: 1 };
    if (value && given?.unit === unit) return value * given.scale;
  }
  return undefined;
}

/** What follows the last such name at the start of a line. */
export function textNamed(notes: readonly TextLine[], name: string): string | undefined {
  const pattern = new RegExp(
    String.raw`^[\s#%!"]*(?:${name})"? *[:=,;|\t][\s"]*(.*?)[\s,;|"]*$`,
    'i',
  );
  return notes
    .map(({ text }) => pattern.exec(text.slice(0, LONGEST_NOTE))?.[1])
    .findLast((value) => value);
}

export function carrierIn(
  notes: readonly TextLine[],
  decimalMark: Dialect['decimalMark'],
): number | undefined {
  return quantityNamed(notes, CARRIER, 'Hz', decimalMark);
}
