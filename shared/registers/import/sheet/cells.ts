// What designers type in the cells of a register table.
import { quote } from '../../../text/phrases';
import { parseWritten } from '../rows';
import { badImport, readEffectOf, type SourceField } from '../source';

type Behaviour = Pick<SourceField, 'access' | 'onWrite' | 'onRead'>;

/** Matched against a cell's letters and digits alone. The short forms include UVM's. */
const BEHAVIOURS: [RegExp, Behaviour][] = [
  [/^(rw|wr|readwrite|config|control)$/, { access: 'rw' }],
  [/^(r|ro|read|readonly|status|rh|rov)$/, { access: 'ro' }],
  [/^(w|wo|write|writeonly)$/, { access: 'wo' }],
  [/^(r?w1c|rcw1|rwc|woclr|(read)?write(1|one)(to)?clear)$/, { access: 'w1c' }],
  [
    /^((rw|wo?)?(sc|ac)|(rw)?(self|auto)clear(ing)?|pulse|strobe|trigger|w1p)$/,
    { access: 'self-clearing' },
  ],
  [/^(rc|roc|rorc|cor|rclr|rtc|clearonread|read(to)?clears?)$/, { access: 'ro', onRead: 'clear' }],
  [/^(rs|rset)$/, { access: 'ro', onRead: 'set' }],
  [/^wrs$/, { access: 'rw', onRead: 'set' }],
  [/^(wrc|rwrc)$/, { access: 'rw', onRead: 'clear' }],
  [/^(r?w1s|woset)$/, { access: 'rw', onWrite: 'oneToSet' }],
  [/^r?w1t$/, { access: 'rw', onWrite: 'oneToToggle' }],
  [/^(r?w0c|rcw0)$/, { access: 'rw', onWrite: 'zeroToClear' }],
  [/^r?w0s$/, { access: 'rw', onWrite: 'zeroToSet' }],
  [/^wc$/, { access: 'rw', onWrite: 'clear' }],
  [/^(r?w1|r?writeonce|readwriteonce)$/, { access: 'rw', onWrite: 'once' }],
];

export const isBlank = (cell: string): boolean => /^(|[-–—?]+|n\/?a|none|tbd)$/i.test(cell);

export const isReserved = (name: string): boolean =>
  /^\(?(reserved|rsvd|rsv|rfu|unused|not used)[\d_ ]*\)?$|^[-–—]+$/i.test(name);

export function parseAccess(cell: string, place: string): Behaviour {
  const letters = cell.toLowerCase().replace(/[^a-z\d]/g, '');
  const found = isBlank(cell) ? BEHAVIOURS[0] : BEHAVIOURS.find(([form]) => form.test(letters));
  if (found) return found[1];
  throw badImport(
    `${place}: the access ${quote(cell)} is not known; use RW, RO, WO, W1C, RC or SC`,
  );
}

/** From a column for it, or else from what a description says in passing. */
export function parseReadEffect(cell: string, description: string): SourceField['onRead'] {
  if (!isBlank(cell) && !/^(no?|false|0)$/i.test(cell)) return readEffectOf(cell);
  const clears = /\b(clear(s|ed)?[ -](on|upon|by|when|after)[ -](a )?read|read[ -]to[ -]clear)/i;
  return clears.test(description) ? 'clear' : undefined;
}

/** `GAIN[11:8]` is bits 11 to 8 of `GAIN`. */
export function splitSlice(name: string): { stem: string; slice?: string } {
  const slice = /[[<]\d{1,4}(?: ?: ?\d{1,4})?[\]>]$/.exec(name)?.[0];
  return slice ? { stem: name.slice(0, -slice.length).trim(), slice } : { stem: name };
}

/** `[7:4]`, `7..4`, `D7-D4` or `3`, and the time of day that a spreadsheet makes of `7:4`. */
export function parseBits(cell: string, place: string): [lowestBit: number, widthBits: number] {
  const text = cell.toLowerCase().replace(/bits?|[\s[\]<>()'="]|\b[db](?=\d)/g, '');
  const match =
    /^(\d{1,4})(?:\.0)?(?:(?::|\.{2,3}|[-–…~]|to|downto)(\d{1,4})(?::00)?(am|pm)?)?$/.exec(text);
  if (!match) {
    throw badImport(
      `${place}: the bits ${quote(cell)} cannot be read; write them like [7:4], which no spreadsheet turns into a date`,
    );
  }
  const first = match[3]
    ? (Number(match[1]) % 12) + (match[3] === 'pm' ? 12 : 0)
    : Number(match[1]);
  const second = Number(match[2] ?? first);
  return [Math.min(first, second), Math.abs(first - second) + 1];
}

/** No number in another radix needs as many digits as its field has bits. */
export function isBitPattern(cell: string, widthBits: number): boolean {
  return cell.length === widthBits && /^[01]+$/.test(cell);
}

/** `0 = off; 1 = on` or `off=0, on=1`. Undefined if any part is something else. */
export function parseEnums(cell: string, widthBits: number): SourceField['enums'] {
  const pairs = cell
    .split(/[;,\n|]/)
    .filter((part) => part.trim())
    .map((part) => part.split(/[=:]/).map((side) => side.trim()));
  const enums: [string, bigint][] = [];
  for (const pair of pairs) {
    const [left, right] = pair.map((side) =>
      isBitPattern(side, widthBits) ? BigInt(`0b${side}`) : parseWritten(side, false),
    );
    const code = left ?? right;
    if (pair.length !== 2 || code === undefined) return undefined;
    enums.push([pair[left === undefined ? 0 : 1], code]);
  }
  return enums;
}
