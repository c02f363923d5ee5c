import { inputError } from '@shared/errors';
import type { RegisterMap } from '@shared/registers/map';
import { formatQuantity } from '@shared/text/quantity';

/**
 * Refuses a level that the map's `constant` does not allow. A map without that constant allows
 * none, so no output goes on unchecked. `what` has its article: "a supply".
 */
export function checkLimit(
  map: RegisterMap,
  constant: string,
  what: string,
  value: number,
  unit: string,
): void {
  const limit = map.constants[constant] as number | undefined;
  if (limit === undefined) {
    throw inputError(
      'no-limit',
      `The map of ${map.chip} does not say what the chip can bear, so no output goes on; add the constant ${constant}.`,
    );
  }
  if (Math.abs(value) <= limit * (1 + 1e-9)) return;
  throw inputError(
    'over-limit',
    `${map.chip} cannot bear ${what} of ${formatQuantity(value, unit)}; stay within the ${formatQuantity(limit, unit)} of its map (${constant}).`,
  );
}
