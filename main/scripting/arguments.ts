// Plain JavaScript has no compiler to catch a wrong argument, so each is checked as it comes in.
import { z } from 'zod';
import { inputError } from '@shared/errors';
import { fullPath } from '../files/home';

export const seedSchema = z.int().min(0).max(0xffffffff);

export function callback<Listener>(): z.ZodType<Listener> {
  return z.custom<Listener>((given) => typeof given === 'function', 'expected a function');
}

export function checked<Shape>(what: string, schema: z.ZodType<Shape>, given: unknown): Shape {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw inputError(
    'usage',
    `${[what, ...path].join('.')} is not valid (${message}); see docs/scripting.md.`,
  );
}

export function checkedPath(given: unknown): string {
  return fullPath(checked('path', z.string().min(1), given));
}

/** So that a function which has nothing to wait for still rejects, and never throws. */
export function promised<Result>(action: () => Result | Promise<Result>): Promise<Result> {
  return new Promise((resolve) => resolve(action()));
}
