// What a procedure says it can measure, against which a plan or a sweep is checked beforehand.
import { limitsIn, type TypedLimits } from '@shared/campaign/limits';
import type { MetricUnits } from '@shared/contract/procedure';
import { describeError, inputError } from '@shared/errors';
import { listAlternatives, nearestName, quote } from '@shared/text/phrases';

const MOST_LISTED = 12;

function matches(declared: string, name: string): boolean {
  const [start, end] = declared.toLowerCase().split('*') as [string, string?];
  const typed = name.toLowerCase();
  if (end === undefined) return typed === start;
  const number = typed.slice(start.length, typed.length - end.length);
  return typed === start + number + end && /^\d+$/.test(number);
}

/** Throws for a name that is not among them, in any letter case. `title` is the procedure's. */
export function unitOfMetric(title: string, units: MetricUnits, name: string): string | null {
  const names = Object.keys(units);
  const declared = names.find((each) => matches(each, name));
  if (declared !== undefined) return units[declared];
  const nearest = nearestName(name, names);
  const choices = names.length > MOST_LISTED ? 'see its --help' : `use ${listAlternatives(names)}`;
  throw inputError(
    'unknown-metric',
    `${quote(title)} has no metric ${quote(name)}; ${nearest ? `did you mean ${nearest}?` : `${choices}.`}`,
  );
}

/** Throws unless the metric exists and the limit can be read in its unit. */
export function checkMetricLimit(
  title: string,
  units: MetricUnits,
  name: string,
  limits: TypedLimits,
): void {
  const unit = unitOfMetric(title, units, name);
  if (unit === null) return;
  let read: ReturnType<typeof limitsIn>;
  try {
    read = limitsIn(unit, limits);
  } catch (error) {
    const { code, message } = describeError(error);
    const cause = `${name} ${unit ? `is in ${unit}` : 'has no unit'}, and its limit does not fit`;
    throw inputError('bad-limit', code === 'bad-number' ? `${cause}; correct the limit.` : message);
  }
  if ((read.minimum ?? -Infinity) > (read.maximum ?? Infinity)) {
    throw inputError(
      'bad-limit',
      `The limit on ${name} ends below its start; put the lower limit first.`,
    );
  }
}
