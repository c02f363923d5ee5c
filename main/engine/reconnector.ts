import { setTimeout as sleep } from 'node:timers/promises';
import { describeError } from '@shared/errors';
import {
  fieldNamed,
  isPolled,
  isSetting,
  type FieldValues,
  type RegisterMap,
} from '@shared/registers/map';

const RETRY_INTERVAL_MS = 1000;

/** Tries `attempt` until it succeeds, is stopped, or meets another board. Resolves with why it gave up. */
export async function keepTrying(
  attempt: () => Promise<void>,
  signal: AbortSignal,
): Promise<string | undefined> {
  while (!signal.aborted) {
    try {
      await attempt();
      return undefined;
    } catch (error) {
      const { kind, code, message } = describeError(error);
      if (kind === 'input' || code === 'wrong-chip') return message;
    }
    await sleep(RETRY_INTERVAL_MS, undefined, { signal, ref: false }).catch(() => undefined);
  }
  return undefined;
}

/** The settings that a board has lost. Those that cannot be seen count if any other is gone, or if it `wasReset`. */
export function lostSettings(
  map: RegisterMap,
  before: FieldValues,
  now: FieldValues,
  wasReset: boolean,
): FieldValues {
  const settings = Object.entries(before).filter(
    ([name, code]) => isSetting(fieldNamed(map, name)) && now[name] !== code,
  );
  return wasReset || settings.some(([name]) => isPolled(fieldNamed(map, name)))
    ? Object.fromEntries(settings)
    : {};
}
