// Limits as typed, and what a metric makes of them.
import type { Metric } from '../contract/run';
import { inputError } from '../errors';
import { quote } from '../text/phrases';
import { parseQuantity, withSharedUnit } from '../text/quantity';

/** Still as text, since only the metric knows its unit. */
export interface TypedLimits {
  minimum?: string;
  maximum?: string;
}

export type Verdict = 'pass' | 'fail' | 'unmeasured';

const NUMBER = String.raw`[+−-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?`;
const VALUE = String.raw`(${NUMBER}\s*[^\s\d.,<>=≤≥±]*)`;
const FORMS: [RegExp, (first: string, second: string) => TypedLimits][] = [
  [new RegExp(`^(?:>=|≥)\\s*${VALUE}$`, 'i'), (minimum) => ({ minimum })],
  [new RegExp(`^(?:<=|≤)\\s*${VALUE}$`, 'i'), (maximum) => ({ maximum })],
  [
    new RegExp(`^${VALUE}\\s*(?:\\.\\.| to )\\s*${VALUE}$`, 'i'),
    (minimum, maximum) => ({ minimum: withSharedUnit(minimum, maximum), maximum }),
  ],
  [new RegExp(`^=*\\s*${VALUE}$`, 'i'), (value) => ({ minimum: value, maximum: value })],
];

/** Reads `>= 9`, `<= 0.8 ps`, `39..41 dB`, and `0` for exactly that. */
export function parseLimits(typed: string): TypedLimits {
  for (const [pattern, limitsOf] of FORMS) {
    const match = pattern.exec(typed.trim());
    if (!match) continue;
    const limits = limitsOf(match[1].trim(), match.at(2)?.trim() ?? '');
    if (Number(limits.minimum) > Number(limits.maximum))
      throw inputError(
        'bad-limit',
        `${quote(typed)} ends below its start; put the lower limit first.`,
      );
    return limits;
  }
  throw inputError(
    'bad-limit',
    `${quote(typed)} is no limit; write ">= 9", "<= 0.8 ps", "39..41" or a single value.`,
  );
}

/** A bare number is in the metric's own unit, which may have a prefix: 800 fs is 0.8 for one in ps. */
export function limitsIn(
  unit: string,
  { minimum, maximum }: TypedLimits,
): NonNullable<Metric['limits']> {
  const [, prefix, base] = /^([fpnµm])([sVJ])$/.exec(unit) ?? [];
  const valueOf = (typed: string): number => {
    if (!prefix || /\d$/.test(typed)) return parseQuantity(typed, unit);
    return Number((parseQuantity(typed, base) / parseQuantity(`1${prefix}`)).toPrecision(12));
  };
  return {
    ...(minimum !== undefined && { minimum: valueOf(minimum) }),
    ...(maximum !== undefined && { maximum: valueOf(maximum) }),
  };
}

/** A bound decides only where every value that it allows would. */
export function verdictOf({ value, limits, qualifier }: Metric): Verdict {
  if (value === null) return 'unmeasured';
  const { minimum = -Infinity, maximum = Infinity } = limits ?? {};
  const [least, most] = [
    qualifier === 'atMost' ? -Infinity : value,
    qualifier === 'atLeast' ? Infinity : value,
  ];
  if (least >= minimum && most <= maximum) return 'pass';
  return most < minimum || least > maximum ? 'fail' : 'unmeasured';
}
