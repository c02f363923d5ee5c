import type { FieldValues } from '@shared/registers/map';
import type { Chip } from '../chips/chip';

/** Writes back what has changed of `before`, but for what a result says to `keep`. */
export async function restoreAfter<Result>(
  chip: Chip,
  before: FieldValues,
  action: () => Promise<Result>,
  keep: (result: Result) => FieldValues = () => ({}),
): Promise<Result> {
  const restore = async (values: FieldValues): Promise<void> => {
    const now = await chip.read(Object.keys(values));
    const changed = Object.entries(values).filter(([name, code]) => now[name] !== code);
    await chip.write(Object.fromEntries(changed), 'restore');
  };
  const result = await action().catch(async (error) => {
    // The first fault is the one to tell.
    await restore(before).catch(() => undefined);
    throw error;
  });
  await restore({ ...before, ...keep(result) });
  return result;
}
