/**
 * What a field holds: a number wherever a double is exact, and beyond that hexadecimal text such as
 * `0xFFFFFFFFFFFFFFFF` or `-0x8000000000000000`. Each value has one spelling, so `===` compares
 * codes, and they pass through JSON and MessagePack as they are.
 */
export type Code = number | string;

/** Every code of a field this wide is a number. */
export const MOST_NUMERIC_BITS = 53;
export const CODE_TEXT = /^-?0x[1-9A-F][\dA-F]{13,}$/;

export function toCode(value: bigint): Code {
  if (Number.isSafeInteger(Number(value))) return Number(value);
  const digits = (value < 0n ? -value : value).toString(16).toUpperCase();
  return `${value < 0n ? '-' : ''}0x${digits}`;
}

export function toBigInt(code: Code): bigint {
  // BigInt reads no sign before 0x.
  return typeof code === 'string' && code.startsWith('-') ? -BigInt(code.slice(1)) : BigInt(code);
}

/** False for a fraction, for a double that may have been rounded, and for any other spelling. */
export function isCode(code: Code): boolean {
  if (typeof code === 'number') return Number.isSafeInteger(code);
  return CODE_TEXT.test(code) && toCode(toBigInt(code)) === code;
}

export function isBetween(code: Code, minimum: Code, maximum: Code): boolean {
  const exact = (value: Code): number | bigint =>
    typeof value === 'number' ? value : toBigInt(value);
  return exact(code) >= exact(minimum) && exact(code) <= exact(maximum);
}

/** The integer nearest to (wanted − offset) / scale, taking each as the decimal that it prints as. */
export function nearestCode(wanted: number, offset: number, scale: number): Code {
  const decimals = [wanted, offset, scale].map((value) => {
    const [mantissa, exponent] = value.toExponential().split('e');
    const [whole, fraction = ''] = mantissa.split('.');
    return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
  });
  const least = Math.min(...decimals.map(({ exponent }) => exponent));
  const [target, origin, step] = decimals.map(
    ({ digits, exponent }) => digits * 10n ** BigInt(exponent - least),
  );
  const halfSteps = (2n * (target - origin)) / step;
  return toCode((halfSteps + (halfSteps < 0n ? -1n : 1n)) / 2n);
}
