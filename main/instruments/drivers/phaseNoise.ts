// What the drivers of phase-noise analysers have in common.
import { ChipbenchError, inputError } from '@shared/errors';
import type { PhaseNoiseTrace } from '@shared/pll/signals';
import { count, quote } from '@shared/text/phrases';
import { formatQuantity } from '@shared/text/quantity';
import { checkRange } from '../driver';
import type { Scpi } from '../scpi';

export interface OffsetRange {
  fromHz: number;
  toHz: number;
}

export const SET_UP_WITHIN_S = 120;
/** Offsets of a few hertz, with averaging, take many minutes. */
export const SWEEP_WITHIN_S = 1800;
export const WEAKEST_CARRIER_DBM = -50;
const CARRIER_ADVICE = 'check the cable from the clock output, and that the clock is running';

export function checkOffsets(scpi: Scpi, { fromHz, toHz }: OffsetRange, highestHz: number): void {
  for (const offsetHz of [fromHz, toHz]) {
    checkRange(scpi, 'an offset', offsetHz, [1, highestHz], 'Hz');
  }
  if (fromHz < toHz) return;
  throw inputError(
    'out-of-range',
    `A sweep cannot run from ${formatQuantity(fromHz, 'Hz')} to ${formatQuantity(toHz, 'Hz')}; give the lower offset first.`,
  );
}

/** Analysers move a limit that they cannot meet, and do not always say so. */
export async function confirmOffsets(
  scpi: Scpi,
  [startQuery, stopQuery]: readonly [string, string],
  wanted: OffsetRange,
): Promise<void> {
  const [fromHz, toHz] = [await scpi.number(startQuery), await scpi.number(stopQuery)];
  if (fromHz <= wanted.fromHz && toHz >= wanted.toHz) return;
  const [query, gotHz, wantedHz] =
    fromHz > wanted.fromHz ? [startQuery, fromHz, wanted.fromHz] : [stopQuery, toHz, wanted.toHz];
  throw scpi.link.fault(
    'instrument-range',
    `answered ${quote(query)} with ${formatQuantity(gotHz, 'Hz')}, so it does not reach ${formatQuantity(wantedHz, 'Hz')}; narrow the range of offsets`,
  );
}

export function noCarrier({ link }: Scpi, command: string): ChipbenchError {
  return link.fault('no-carrier', `found no carrier (${quote(command)}); ${CARRIER_ADVICE}`);
}

/** For a step at which the error queue may be what tells of a missing carrier. */
export async function needingCarrier(step: Promise<void>): Promise<void> {
  try {
    await step;
  } catch (error) {
    const isAboutCarrier =
      error instanceof ChipbenchError &&
      error.code === 'instrument-error' &&
      /carrier.*missing|no (carrier|signal)|(carrier|signal) not found/i.test(error.message);
    if (!isAboutCarrier) throw error;
    const message = error.message.replace(/;[^;]*$/, `; ${CARRIER_ADVICE}.`);
    throw new ChipbenchError({ kind: 'bench', code: 'no-carrier', message });
  }
}

/** Reads offsets and levels in turn, which have to cover `range`. */
export async function fetchTrace(
  scpi: Scpi,
  query: string,
  range: OffsetRange,
  carrierHz: number,
): Promise<PhaseNoiseTrace> {
  const values = await scpi.values(query);
  await scpi.expectNoErrors(query);
  scpi.real(query, values);
  const offsetsHz = values.filter((_, at) => at % 2 === 0);
  const levelsDbcPerHz = values.filter((_, at) => at % 2 === 1);
  if (offsetsHz.some((offsetHz, at) => offsetHz <= (offsetsHz[at - 1] ?? 0))) {
    throw scpi.unexpected(query, 'values that are not pairs of a rising offset and a level');
  }
  // An analyser's first and last points may lie one step inside its limits.
  const covers = offsetsHz[0] <= 1.1 * range.fromHz && offsetsHz.at(-1)! >= range.toHz / 1.1;
  if (values.length % 2 !== 0 || values.length < 4 || !covers) {
    throw scpi.link.fault(
      'short-block',
      `answered ${quote(query)} with ${count(values.length, 'value')}, which is not the whole sweep; check its screen, and try again`,
    );
  }
  return { name: scpi.link.model, offsetsHz, levelsDbcPerHz, carrierHz };
}
