// The shape of a plan file; docs/plans.md describes it.
import { z } from 'zod';
import { inputError, withPlace } from '../errors';
import { checkFormatVersion, checkShape, isMapping, parseYaml } from '../formats/yaml';
import { listAlternatives, quote } from '../text/phrases';
import { parseLimits, type TypedLimits } from './limits';

export const PLAN_FORMAT = 1;
const MOST_STEPS = 500;
const ACTIONS = ['run', 'sweep', 'profile', 'set', 'prompt', 'wait'] as const;

const scalar = z.union([z.string(), z.number(), z.boolean()]);
const words = z.union([z.string(), z.number()]).transform(String);
const limit = z.union([
  z.string(),
  z.number(),
  z.strictObject({ min: scalar.optional(), max: scalar.optional() }),
]);

const step = z.strictObject({
  id: z
    .string()
    .regex(/^[a-z][\w-]{0,39}$/i, 'use up to 40 letters, digits, dashes or underscores')
    .optional(),
  title: words.optional(),
  run: z.string().optional(),
  sweep: z.record(z.string(), z.union([scalar, z.array(scalar)])).optional(),
  profile: z.string().optional(),
  set: z.record(z.string(), scalar).optional(),
  prompt: words.optional(),
  wait: words.optional(),
  with: z.record(z.string(), z.union([scalar, z.array(scalar)])).optional(),
  limits: z.record(z.string(), limit).optional(),
  onFail: z.enum(['continue', 'stop']).optional(),
});

export const planFileSchema = z.strictObject({
  format: z.literal(PLAN_FORMAT).optional(),
  title: words.optional(),
  description: words.optional(),
  chip: z.string().optional(),
  steps: z.array(step).min(1).max(MOST_STEPS),
  cleanup: z.array(step).max(MOST_STEPS).nullish(),
});

type StepEntry = z.output<typeof step>;

export interface PlanStep extends Omit<StepEntry, 'limits'> {
  id: string;
  action: (typeof ACTIONS)[number];
  limits: Record<string, TypedLimits>;
  isCleanup: boolean;
}

export interface Plan extends Pick<
  z.output<typeof planFileSchema>,
  'title' | 'description' | 'chip'
> {
  /** With those of the clean-up last. */
  steps: PlanStep[];
}

export function looksLikePlan(text: string): boolean {
  return /(?:^|[{,])"?steps"?[ \t]*:/im.test(text);
}

export function parsePlan(text: string): Plan {
  const document = withOwnCase(parseYaml(text), planFileSchema);
  checkFormatVersion(document, PLAN_FORMAT, 'plan');
  for (const list of isMapping(document) ? ['steps', 'cleanup'] : []) {
    const entries = (document as Record<string, unknown>)[list];
    if (Array.isArray(entries))
      entries.forEach((entry, at) => (entries[at] = withOwnCase(entry, step)));
  }
  const { title, description, chip, steps, cleanup } = checkShape(planFileSchema, document, 'plan');
  const entries = [...steps, ...(cleanup ?? [])];
  const ids = new Set<string>();
  const given = entries.flatMap(({ id }) => id ?? []);
  const repeated = given.find((id, at) => given.indexOf(id) < at);
  if (repeated)
    throw inputError('bad-plan', `two steps have the id ${quote(repeated)}; give each its own.`);
  given.forEach((id) => ids.add(id));
  return {
    title,
    description,
    chip,
    steps: entries.map((entry, at) =>
      withPlace(placeOf(at, steps.length), () => stepOf(entry, at >= steps.length, ids)),
    ),
  };
}

/** For messages. */
export function placeOf(at: number, stepCount: number): string {
  return at < stepCount ? `step ${at + 1}` : `clean-up step ${at - stepCount + 1}`;
}

function withOwnCase(value: unknown, { shape }: z.ZodObject): unknown {
  if (!isMapping(value)) return value;
  const own = (key: string): string =>
    Object.keys(shape).find(
      (name) => name.toLowerCase() === key.toLowerCase().replace(/[-_]/g, ''),
    ) ?? key;
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [own(key), entry]));
}

function stepOf(entry: StepEntry, isCleanup: boolean, ids: Set<string>): PlanStep {
  const actions = ACTIONS.filter((name) => entry[name] !== undefined);
  if (actions.length !== 1)
    throw inputError(
      'bad-plan',
      `it has ${actions.join(' and ') || 'nothing to do'}; give it one of ${listAlternatives(ACTIONS)}.`,
    );
  const [action] = actions;
  if (
    (entry.limits && isCleanup) ||
    ((entry.limits ?? entry.with) && action !== 'run' && action !== 'sweep')
  ) {
    throw inputError(
      'bad-plan',
      'only a run or a sweep takes "with", and "limits" only outside the clean-up; move them.',
    );
  }
  const stem = (entry.run ?? action)
    .trim()
    .toLowerCase()
    .split(/[\s.]+/)
    .slice(0, 2)
    .join('-')
    .replace(/[^\w-]/g, '');
  let id = entry.id ?? stem;
  for (let number = 2; !entry.id && ids.has(id); number++) id = `${stem}-${number}`;
  ids.add(id);
  const limits = Object.entries(entry.limits ?? {}).map(([name, typed]): [string, TypedLimits] => {
    if (typeof typed !== 'object') return [name, withPlace(name, () => parseLimits(`${typed}`))];
    const { min, max } = typed;
    return [
      name,
      withPlace(name, () =>
        parseLimits(
          min === undefined
            ? `<= ${max ?? ''}`
            : max === undefined
              ? `>= ${min}`
              : `${min}..${max}`,
        ),
      ),
    ];
  });
  return { ...entry, id, action, isCleanup, limits: Object.fromEntries(limits) };
}
