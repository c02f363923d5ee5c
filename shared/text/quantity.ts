import { inputError } from '../errors';
import { quote } from './phrases';

const PREFIX_EXPONENTS = new Map(
  Object.entries({ f: -15, p: -12, n: -9, u: -6, µ: -6, μ: -6, m: -3 }).concat(
    Object.entries({ k: 3, K: 3, M: 6, g: 9, G: 9, T: 12 }),
  ),
);
const PRINTED_PREFIXES = ['f', 'p', 'n', 'µ', 'm', '', 'k', 'M', 'G', 'T'];
const UNITS_WITH_PREFIXES = new Set([
  'V',
  'A',
  'Hz',
  's',
  'F',
  'W',
  'J',
  'Ω',
  'baud',
  'b/s',
  'S/s',
  'B',
  'bit',
  'Hz/V',
]);
const OTHER_SPELLINGS = new Map([
  ['baud', ['bd', 'bps', 'b/s']],
  ['b/s', ['bps', 'bit/s', 'baud', 'bd', 'hz']],
  ['S/s', ['sa/s', 'sps', 'hz']],
  ['s', ['sec']],
  ['Ω', ['ohms', 'ohm']],
]);
const VERILOG_BASES: Record<string, string> = { h: '0x', b: '0b', d: '' };
const SECONDS_IN = new Map(Object.entries({ min: 60, h: 3600 }));

/** Reads `31`, `-4`, `0x1F`, `0b1_1111` or Verilog's `6'h1F`. Anything else gives undefined. */
export function parseInteger(text: string): number | undefined {
  const integer = splitInteger(text);
  return integer && (integer.isNegative ? 0 - Number(integer.digits) : Number(integer.digits));
}

/** As `parseInteger`, but exact at any size. */
export function parseBigInteger(text: string): bigint | undefined {
  const integer = splitInteger(text);
  return integer && (integer.isNegative ? -BigInt(integer.digits) : BigInt(integer.digits));
}

function splitInteger(text: string): { isNegative: boolean; digits: string } | undefined {
  const plain = normalise(text)
    .replaceAll('_', '')
    .replace(/^\d*'([hbd])/i, (_, base: string) => VERILOG_BASES[base.toLowerCase()]);
  const match = /^([+-]?)(0x[\da-f]+|0b[01]+|\d+)$/i.exec(plain);
  return match ? { isNegative: match[1] === '-', digits: match[2] } : undefined;
}

/** Reads what engineers type, such as `10k`, `781.25 MHz` or `1e-12`, as a number in `unit`. */
export function parseQuantity(text: string, unit = ''): number {
  const integer = parseInteger(text);
  if (integer !== undefined && Number.isFinite(integer)) return integer;

  const match = /^([+-]?(?:\d+(?:[.,]\d*)?|\.\d+))(?:e([+-]?\d+))?\s*(.*)$/i.exec(normalise(text));
  if (match && /^[+-]?[1-9]\d{0,2},\d{3}$/.test(match[1])) {
    throw inputError(
      'ambiguous-number',
      `The comma in ${quote(text)} could mark thousands or decimals; drop it or use a point.`,
    );
  }
  const suffix = match ? readSuffix(match[3], unit, text) : undefined;
  if (match && suffix) {
    // Adding exponents in text keeps 4mV exactly 0.004, which a multiplication would not.
    const exponent = Number(match[2] ?? 0) + suffix.exponent;
    const value = Number(`${match[1].replace(',', '.')}e${exponent}`) * suffix.factor;
    if (Number.isFinite(value)) return value;
  }
  throw inputError(
    'bad-number',
    `${quote(text)} is not a number${unit && ` in ${unit}`}; write it like 2.5${unit} or 10k.`,
  );
}

function normalise(text: string): string {
  return text.trim().replace('−', '-');
}

function readSuffix(
  suffix: string,
  unit: string,
  wholeText: string,
): { exponent: number; factor: number } | undefined {
  const seconds = unit === 's' ? SECONDS_IN.get(suffix.toLowerCase()) : undefined;
  if (seconds) return { exponent: 0, factor: seconds };

  const spelling = [unit, ...(OTHER_SPELLINGS.get(unit) ?? [])].find((candidate) =>
    suffix.toLowerCase().endsWith(candidate.toLowerCase()),
  );
  const prefix = suffix.slice(0, suffix.length - (spelling?.length ?? 0)).trim();
  if (prefix === 'm' && unit === 'Hz' && suffix !== 'mHz') {
    throw inputError(
      'ambiguous-number',
      `${quote(wholeText)} could mean milli or mega; write mHz or MHz.`,
    );
  }
  const exponent = prefix === '' ? 0 : PREFIX_EXPONENTS.get(prefix);
  return exponent === undefined ? undefined : { exponent, factor: 1 };
}

/** Rounds to significant digits, but never rounds the integer part away. */
export function formatNumber(value: number, digits = 4): string {
  const magnitude = Math.abs(value);
  if (magnitude >= 10 ** (digits - 1) && magnitude < 1e15) return String(Math.round(value));
  const rounded = Number(value.toPrecision(digits));
  return magnitude > 0 && magnitude < 1e-4 ? rounded.toExponential() : String(rounded);
}

/** `0.004, 'V'` gives `4 mV`. Units such as dB take no prefix. */
export function formatQuantity(value: number, unit: string, digits = 4): string {
  if (!UNITS_WITH_PREFIXES.has(unit) || value === 0 || (unit === 's' && Math.abs(value) >= 1)) {
    return `${formatNumber(value, digits)} ${unit}`.trim();
  }
  const thousands = Math.floor(Math.log10(Math.abs(Number(value.toPrecision(digits)))) / 3);
  const step = Math.max(-5, Math.min(4, thousands));
  return `${formatNumber(value / 1000 ** step, digits)} ${PRINTED_PREFIXES[step + 5]}${unit}`;
}

/** Like `formatQuantity`, for a unit from a file that may carry its own prefix (`uV`). */
export function formatInFileUnit(value: number, unit: string, digits = 4): string {
  const exponent = /^.V$/.test(unit) ? PREFIX_EXPONENTS.get(unit[0]) : undefined;
  return exponent === undefined
    ? formatQuantity(value, unit, digits)
    : formatQuantity(value * 10 ** exponent, 'V', digits);
}

export function formatHex(value: number | bigint, bits: number): string {
  const digits = value.toString(16).toUpperCase();
  return `0x${digits.padStart(Math.ceil(bits / 4), '0')}`;
}

/** A bit error ratio or the like: `1e-12`, `2.4e-5`. */
export function formatRatio(value: number): string {
  return value === 0 ? '0' : Number(value.toPrecision(2)).toExponential();
}

/** Roughly, in the unit that a person would wait in. */
export function formatDuration(seconds: number): string {
  if (seconds < 120) return `${formatNumber(seconds, 2)} s`;
  if (seconds < 7200) return `${formatNumber(seconds / 60, 2)} min`;
  return seconds < 172_800
    ? `${formatNumber(seconds / 3600, 2)} h`
    : `${formatNumber(seconds / 86_400, 2)} days`;
}

/** In `9..11 kHz` the unit holds for both ends. In `100..10 kHz` it cannot, and in `1..10k` there is none. */
export function withSharedUnit(first: string, last: string): string {
  const [, number, unit] = /^\s*([-+\d.e]+)\s*(\D{2,}|[VAWJFsΩ])$/.exec(last.trim()) ?? [];
  return unit && Number(first) <= Number(number) ? `${first.trim()} ${unit}` : first;
}
