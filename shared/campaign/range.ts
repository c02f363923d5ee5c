// The values of one axis of a sweep, as typed.
import { inputError, type ChipbenchError } from '../errors';
import { indices } from '../math/arrays';
import type { Code } from '../registers/code';
import type { AnyField } from '../registers/map';
import { isLegal, parseFieldValue } from '../registers/values';
import { quote } from '../text/phrases';
import { parseInteger, parseQuantity, withSharedUnit } from '../text/quantity';

export const MOST_AXIS_POINTS = 4096;
const USUAL_POINTS = 11;

interface Span {
  from: string;
  to: string;
  step?: string;
}

/** Undefined for a list. */
function spanOf(typed: string, numberOf: (text: string) => number): Span | undefined {
  const [, from, to, step] =
    /^([^:,]+?)(?:\.\.|(?<=[^\se:-])-(?=[\d.]))([^:,]+)(?::([^:,]+))?$/i.exec(typed) ?? [];
  if (from && !/^[a-z]/i.test(from)) return { from: withSharedUnit(from, to), to, step };
  const parts = typed.split(':');
  if (parts.length < 2 || parts.length > 3) return undefined;
  if (parts.length === 2 || /(?:pts|log)$/i.test(parts[2]))
    return { from: parts[0], to: parts[1], step: parts.at(2) };
  // Python puts the step last and MATLAB in the middle. Mostly only one of them makes sense.
  const [start, second, third] = parts.map(numberOf);
  const [isLast, isMiddle] = [
    third !== 0 && Math.abs(third) <= Math.abs(second - start),
    (third - start) / second >= 1,
  ];
  if (isLast && isMiddle && second !== third)
    throw badRange(typed, 'could have its step in the middle or last');
  return isMiddle
    ? { from: parts[0], to: parts[2], step: parts[1] }
    : { from: parts[0], to: parts[1], step: parts[2] };
}

function numbersOf(
  typed: string,
  { from, to, step }: Span,
  numberOf: (text: string) => number,
  usualStep?: number,
): number[] {
  const [first, last] = [from, to].map(numberOf);
  const [, counted, spacing] =
    /^\s*(\d+)\s*(pts|log)\s*$/i.exec(step ?? (usualStep ? '' : `${USUAL_POINTS}pts`)) ?? [];
  const stride = counted
    ? (last - first) / (Number(counted) - 1)
    : Math.sign(last - first || 1) * Math.abs(step ? numberOf(step) : usualStep!);
  const length = counted ? Number(counted) : Math.floor((last - first) / stride + 1e-9) + 1;
  const isLog = spacing?.toLowerCase() === 'log';
  if (!Number.isFinite(stride) || !(length >= 1) || (isLog && !(first * last > 0)))
    throw badRange(typed, 'has no sound steps');
  if (length > MOST_AXIS_POINTS) throw badRange(typed, `has over ${MOST_AXIS_POINTS} points`);
  return indices(length).map((at) =>
    Number(
      (isLog ? first * (last / first) ** (at / (length - 1)) : first + at * stride).toPrecision(12),
    ),
  );
}

/** Codes, names or physical values. Without a step, every legal code between the ends. */
export function codesOf(field: AnyField, typed: string): Code[] {
  const codeOf = (text: string): number => Number(parseFieldValue(field, text));
  const unit = field.physical?.unit ?? '';
  const numberOf = (text: string): number => parseInteger(text) ?? parseQuantity(text, unit);
  const isAll = typed.trim().toLowerCase() === 'all';
  if (isAll && field.enums) return Object.values(field.enums);
  const span = isAll
    ? { from: `${field.minimum}`, to: `${field.maximum}` }
    : spanOf(typed, numberOf);
  if (!span) return [...new Set(typed.split(',').map((text) => parseFieldValue(field, text)))];
  if (typeof field.maximum !== 'number')
    throw badRange(
      typed,
      `cannot step through a field as wide as ${field.name}, which takes a list`,
    );
  const isPhysical =
    span.step !== undefined &&
    [span.from, span.to].some((text) => parseInteger(text) === undefined);
  const ends = { from: `${codeOf(span.from)}`, to: `${codeOf(span.to)}` };
  const codes = isPhysical
    ? numbersOf(typed, span, (text) => parseQuantity(text, unit)).map((value) =>
        codeOf(`${value.toExponential()} ${unit}`),
      )
    : numbersOf(typed, { ...span, ...ends }, numberOf, 1).map(Math.round);
  return [...new Set(codes)].filter((code) => isLegal(field, code));
}

/** For a quantity. Without a step, eleven points, or every whole number where `isWhole`. */
export function quantitiesOf(typed: string, unit: string, isWhole = false): number[] {
  const numberOf = (text: string): number => parseQuantity(text, unit);
  const span = spanOf(typed, numberOf);
  const values = span
    ? numbersOf(typed, span, numberOf, isWhole ? 1 : undefined)
    : typed.split(',').map(numberOf);
  return [...new Set(isWhole ? values.map(Math.round) : values)];
}

function badRange(typed: string, problem: string): ChipbenchError {
  return inputError(
    'bad-range',
    `${quote(typed)} ${problem}; write FROM..TO, FROM..TO:STEP, FROM..TO:20pts, FROM..TO:20log or a list.`,
  );
}
