// Error counts from a lane's PRBS checker.
import { benchError, inputError } from '@shared/errors';
import type { FieldValues } from '@shared/registers/map';
import type { Count } from '@shared/serdes/counts';
import { formatRatio } from '@shared/text/quantity';
import type { Step } from '../chip';
import type { Lane } from './lane';

/** No request waits longer, so that a cancel is heard. Dwells of hours get longer pieces. */
export const LONGEST_WAIT_S = 2;
const MOST_POLLS = 2000;

export interface Dwell {
  /** Moves the sampling point. */
  values: FieldValues;
  bits: number;
}

function counterNames(lane: Lane): string[] {
  return (['locked', 'errors', 'bitsLow', 'bitsHigh'] as const).flatMap(
    (role) => lane.driver.findField(lane.index, role)?.name ?? [],
  );
}

/** A count of bits that wrapped round would pass for a higher error ratio. */
function checkCountable(lane: Lane, bits: number): void {
  const low = lane.field('bitsLow');
  const highBits = lane.driver.findField(lane.index, 'bitsHigh')?.widthBits ?? 0;
  if (bits < 2 ** (low.widthBits + highBits)) return;
  throw inputError(
    'counter-too-short',
    `${low.name} cannot count the ${formatRatio(bits)} bits of one dwell; ask for a higher error ratio, or give the map a bitsHigh.`,
  );
}

function countIn(lane: Lane, read: FieldValues): Count {
  const [errors, low] = [lane.field('errors'), lane.field('bitsLow')];
  const high = lane.driver.findField(lane.index, 'bitsHigh');
  const bits = read[low.name] + (high ? read[high.name] * 2 ** low.widthBits : 0);
  if (read[lane.field('locked').name] === 0) return { bits, errors: 0, status: 'unlocked' };
  const isSaturated = read[errors.name] === errors.maximum;
  if (bits === 0 || read[errors.name] > bits) {
    throw benchError(
      'checker-fault',
      `The checker of lane ${lane.index} counted ${read[errors.name]} errors in ${bits} bits; check the lane's clock.`,
    );
  }
  return { bits, errors: read[errors.name], status: isSaturated ? 'saturated' : 'counted' };
}

/** Short dwells, together in as few round trips as fit. */
export async function countAtEach(lane: Lane, dwells: readonly Dwell[]): Promise<Count[]> {
  for (const { bits } of dwells) checkCountable(lane, bits);
  const steps = dwells.flatMap(({ values, bits }): Step[] => [
    { write: values },
    { write: lane.values({ checkerStart: 1 }) },
    lane.waitFor(bits),
    { write: lane.values({ checkerStop: 1 }) },
    { read: [...counterNames(lane), ...Object.keys(values)] },
  ]);
  return (await lane.run(steps)).map((read) => countIn(lane, read));
}

/** A long dwell, looked at as it goes. `onCount` ends it early by returning true. */
export async function countUntil(
  lane: Lane,
  { values, bits }: Dwell,
  onCount: (count: Count) => boolean,
): Promise<void> {
  checkCountable(lane, bits);
  const read = { read: counterNames(lane) };
  const pieceBits = Math.max(LONGEST_WAIT_S * lane.driver.bitRateHz, bits / MOST_POLLS);
  const start = { write: lane.values({ checkerStart: 1 }) };
  await lane.run([{ write: values }, { read: Object.keys(values) }, start]);
  try {
    for (let waited = 0; waited < bits; waited += pieceBits) {
      const [counters] = await lane.run([lane.waitFor(Math.min(pieceBits, bits - waited)), read]);
      if (onCount(countIn(lane, counters))) break;
    }
  } finally {
    // The words of a running count are read one after the other, so only a held one is exact.
    const stop = { write: lane.values({ checkerStop: 1 }) };
    const [counters] = await lane.chip.sequence([stop, read], 'checker');
    if (counters[lane.field('bitsLow').name] > 0) onCount(countIn(lane, counters));
  }
}
