// Numbers straight from their bytes: decoding a large file to text would take most of the time.
import { CARRIAGE_RETURN, LINE_FEED } from './lines';

const MOST_DIGITS = 100;
const POWERS_OF_TEN = Float64Array.from({ length: 200 }, (_, power) => Number(`1e${power}`));

export type CommaUse = 'decimal' | 'separator' | 'none';

/**
 * Appends the numbers of the line at `start`, and returns where they end. Returns −1, and leaves
 * `length` as it was, where they do not fit or the line is more than numbers, blanks and a comment.
 */
export function scanPlainLine(
  bytes: Uint8Array,
  start: number,
  commas: CommaUse,
  list: { values: Float64Array; length: number },
): number {
  // Declared here, since a bundled module's constants are loaded from memory at each use.
  const TAB = 0x09;
  const SPACE = 0x20;
  const BANG = 0x21;
  const PLUS = 0x2b;
  const COMMA = 0x2c;
  const MINUS = 0x2d;
  const POINT = 0x2e;
  const ZERO = 0x30;
  const NINE = 0x39;
  const CAPITAL_E = 0x45;
  const SMALL_E = 0x65;
  const decimalMark = commas === 'decimal' ? COMMA : POINT;
  const separator = commas === 'separator' ? COMMA : SPACE;
  const { values } = list;
  let { length } = list;
  let at = start;
  // Past the end of the file, `| 0` gives a byte that no number has.
  let byte = bytes[at] | 0;
  for (;;) {
    while (byte === SPACE || byte === TAB) byte = bytes[++at] | 0;
    if (byte === LINE_FEED || byte === CARRIAGE_RETURN || byte === BANG) break;

    const isNegative = byte === MINUS;
    if (isNegative || byte === PLUS) byte = bytes[++at] | 0;
    let mantissa = 0;
    let power = 0;
    let digits = -at;
    for (; byte >= ZERO && byte <= NINE; byte = bytes[++at] | 0) {
      mantissa = mantissa * 10 + (byte - ZERO);
    }
    digits += at;
    if (byte === decimalMark) {
      for (byte = bytes[++at] | 0; byte >= ZERO && byte <= NINE; byte = bytes[++at] | 0) {
        mantissa = mantissa * 10 + (byte - ZERO);
        power--;
      }
      digits -= power;
    }
    if (byte === SMALL_E || byte === CAPITAL_E) {
      byte = bytes[++at] | 0;
      const isSmall = byte === MINUS;
      if (isSmall || byte === PLUS) byte = bytes[++at] | 0;
      const first = at;
      let exponent = 0;
      for (; byte >= ZERO && byte <= NINE; byte = bytes[++at] | 0) {
        exponent = (exponent * 10 + (byte - ZERO)) | 0;
      }
      if (at === first || at > first + 4) return -1;
      power = isSmall ? power - exponent : power + exponent;
    }
    if (digits === 0 || digits > MOST_DIGITS || Math.abs(power) >= POWERS_OF_TEN.length) return -1;
    if (byte === separator) byte = bytes[++at] | 0;
    else if (byte > BANG) return -1;
    if (length === values.length) return -1;

    // Up to 15 digits and 10²², both operands are exact, and so the result is correctly rounded.
    const magnitude =
      power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
    values[length++] = isNegative ? -magnitude : magnitude;
  }
  list.length = length;
  return at;
}
