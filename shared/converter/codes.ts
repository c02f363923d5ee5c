// What the numbers of a capture stand for, and how they become codes from 0 to 2^bits − 1.
import { inputError } from '../errors';
import { formatNumber, formatQuantity } from '../text/quantity';

export const CODINGS = ['offset-binary', 'signed', 'twos-complement', 'volts'] as const;
export type Coding = (typeof CODINGS)[number];

const WORD_BITS = [8, 16, 24, 32];
const KEPT_VALUES = 2 ** 20;
/** Two's complement is assumed only where it makes the signal this much smoother, in power. */
const SMOOTHER = 4;
const RESTING_SHARE = 0.1;

export interface StatedCoding {
  bits?: number;
  coding?: Coding;
  /** Peak to peak. */
  fullScaleV?: number;
}

export interface CodeScale {
  coding: Coding;
  /** Undefined where the converter's range is unknown. */
  bits?: number;
  /** The span of the converted values from end to end, where known. */
  fullScale?: number;
  /** Of the converted values. */
  unit: 'LSB' | 'V';
  /** Converts in place. */
  convert(values: Float64Array): Float64Array;
  /** Some values do not fit the range. It reads well inside brackets. */
  fault?: string;
  warnings: string[];
}

/** Takes in a capture piece by piece, in constant memory. */
export class ValueSurvey {
  count = 0;
  least = Infinity;
  greatest = -Infinity;
  isWhole = true;
  /** Has a bit set wherever any value has. */
  usedBits = 0;
  private readonly kept = new Float64Array(KEPT_VALUES);

  add(values: Float64Array): this {
    let { least, greatest, usedBits, isWhole } = this;
    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      if (value < least) least = value;
      if (value > greatest) greatest = value;
      if (value !== Math.floor(value)) isWhole = false;
      usedBits |= value;
    }
    if (this.count < KEPT_VALUES)
      this.kept.set(values.subarray(0, KEPT_VALUES - this.count), this.count);
    return Object.assign(this, {
      least,
      greatest,
      usedBits,
      isWhole,
      count: this.count + values.length,
    });
  }

  get head(): Float64Array {
    return this.kept.subarray(0, this.count);
  }
}

/** The fewest bits that hold the values. */
export function bitsNeeded({ least, greatest }: ValueSurvey): number {
  const levels = least < 0 ? 2 * Math.max(-least, greatest + 1) : greatest + 1;
  return Math.max(1, Math.ceil(Math.log2(levels)));
}

export function isInVolts({ isWhole }: ValueSurvey, { coding }: StatedCoding): boolean {
  return coding ? coding === 'volts' : !isWhole;
}

export function codeScaleOf(survey: ValueSurvey, stated: StatedCoding): CodeScale {
  if (isInVolts(survey, stated)) return voltScale(survey, stated);
  const { least, greatest, usedBits } = survey;
  const warnings: string[] = [];
  const needed = bitsNeeded(survey);
  const bits = stated.bits ?? needed;
  const word = WORD_BITS.find((size) => size >= needed) ?? bits;
  const isLeftJustified = needed > bits && survey.isWhole && usedBits % 2 ** (word - bits) === 0;
  const step = isLeftJustified ? 2 ** (word - bits) : 1;
  if (isLeftJustified)
    warnings.push(`The codes were read as the upper ${bits} bits of ${word}-bit words.`);
  // A negative code in two's complement may fill a wider word with ones.
  const wrap = needed > bits ? 2 ** word : 2 ** bits;
  const coding =
    stated.coding ??
    (least < 0 ? 'signed' : wrapsAround(survey.head, wrap) ? 'twos-complement' : 'offset-binary');
  if (!stated.coding && coding === 'twos-complement')
    warnings.push("The codes were read as two's complement; if they are not, state --coding.");
  const zero = coding === 'offset-binary' ? 0 : 2 ** (bits - 1);
  const firstNegative = coding === 'twos-complement' ? wrap / 2 : Infinity;
  const convert = (values: Float64Array): Float64Array => {
    for (let at = 0; at < values.length; at++)
      values[at] = (values[at] >= firstNegative ? values[at] - wrap : values[at]) / step + zero;
    return values;
  };
  const fits = convert(Float64Array.of(least, greatest)).every(
    (code) => code >= 0 && code < 2 ** bits,
  );
  return {
    coding,
    unit: 'LSB',
    convert,
    warnings,
    ...(stated.bits && { bits, fullScale: 2 ** bits }),
    ...(!fits && { fault: beyondBits(survey, bits) }),
  };
}

export function beyondBits({ least, greatest }: ValueSurvey, bits: number): string {
  return `the codes run from ${formatNumber(least, 10)} to ${formatNumber(greatest, 10)}, beyond ${bits} bits`;
}

/** The range is 0 to full scale, or lies evenly about 0 where a value is negative. */
function voltScale(
  { least, greatest }: ValueSurvey,
  { bits, fullScaleV }: StatedCoding,
): CodeScale {
  const scale: CodeScale = {
    coding: 'volts',
    unit: 'V',
    convert: (values) => values,
    warnings: [],
  };
  if (!fullScaleV) return scale;
  const lowV = least < 0 ? -fullScaleV / 2 : 0;
  const stepV = fullScaleV / 2 ** (bits ?? 16);
  if (least < lowV - stepV || greatest > lowV + fullScaleV + stepV) {
    const [from, to, span] = [least, greatest, fullScaleV].map((volts) =>
      formatQuantity(volts, 'V'),
    );
    scale.fault = `the values run from ${from} to ${to}, beyond the full scale of ${span}`;
  }
  return { ...scale, fullScale: fullScaleV };
}

/** For a histogram, volts have to lie on the converter's own steps. */
export function steppedVoltScale(survey: ValueSurvey, stated: StatedCoding): CodeScale {
  const { least, greatest, head } = survey;
  const { bits, fullScaleV } = stated;
  const { fault } = voltScale(survey, stated);
  const top = 2 ** (bits ?? 0) - 1;
  // Full scale is 2^bits steps to some, and one fewer to others.
  const steps = fullScaleV
    ? [fullScaleV / (top + 1), fullScaleV / top]
    : [(greatest - least) / top];
  const misfit = (step: number): number =>
    head.reduce((worst, volts) => {
      const position = (volts - least) / step;
      return Math.max(worst, Math.abs(position - Math.round(position)));
    }, 0);
  const [stepV] = steps.sort((a, b) => misfit(a) - misfit(b));
  if (!bits || !(fault ?? misfit(stepV) < 0.3)) {
    throw inputError(
      'not-codes',
      "The values are volts, and the converter's steps cannot be found in them; state --bits and --full-scale, and save enough digits.",
    );
  }
  const lowV = !fullScaleV ? least : least < 0 ? -fullScaleV / 2 : 0;
  // A code's voltage may be its lower edge or its middle.
  const first = Math.max(0, Math.floor((least - lowV) / stepV + 0.25));
  const convert = (values: Float64Array): Float64Array => {
    for (let at = 0; at < values.length; at++)
      values[at] = first + Math.round((values[at] - least) / stepV);
    return values;
  };
  const warnings = fullScaleV
    ? []
    : [
        'The least and greatest voltages were taken for the end codes; if they are not, state --full-scale.',
      ];
  return { coding: 'volts', unit: 'LSB', bits, fullScale: top + 1, convert, fault, warnings };
}

/** Whether the upper half of the words are negative numbers, which shows as jumps of a whole range. */
function wrapsAround(words: Float64Array, wrap: number): boolean {
  // A clipped signal in offset binary rests on these two words, which would pass for a quiet 0 and −1.
  const hitsWithin = (codes: number): number =>
    words.reduce((hits, word) => hits + Number(word < codes || word >= wrap - codes), 0);
  const resting = hitsWithin(1);
  if (resting > RESTING_SHARE * words.length && resting > 0.8 * hitsWithin(3)) return false;
  return SMOOTHER * roughness(words, wrap / 2, wrap) < roughness(words, Infinity, 0);
}

/** What is left of x[n−1] + x[n+1] after its regression on x[n]: nothing, for any sine or ramp. */
function roughness(words: Float64Array, firstNegative: number, wrap: number): number {
  const valueAt = (at: number): number =>
    words[at] >= firstNegative ? words[at] - wrap : words[at];
  const count = words.length - 2;
  let [x, y, xx, xy, yy] = [0, 0, 0, 0, 0];
  for (let at = 1; at <= count; at++) {
    const middle = valueAt(at);
    const bend = valueAt(at - 1) + valueAt(at + 1) - 2 * middle;
    x += middle;
    y += bend;
    xx += middle * middle;
    xy += middle * bend;
    yy += bend * bend;
  }
  const left = yy - (y * y) / count - (xy - (x * y) / count) ** 2 / (xx - (x * x) / count);
  // Rounding alone leaves a half for each sample.
  return Math.max(left, count / 2);
}
