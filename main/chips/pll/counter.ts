// The board's frequency counter, whose gate is timed by the PLL's own reference.
import { benchError } from '@shared/errors';
import { clamp } from '@shared/math/arrays';
import type { PllRegisters } from '@shared/pll/registers';
import type { FieldValues } from '@shared/registers/map';
import type { Chip, Step } from '../chip';

/** For the DAC to charge the filter, or for the loop to acquire. */
const SETTLING_US = 20;

export interface Counted {
  /** Of the VCO. */
  frequencyHz: number;
  /** One count. */
  resolutionHz: number;
}

/** Writes each set of values in turn and counts after it, in as few round trips as fit. */
export async function countAfterEach(
  chip: Chip,
  registers: PllRegisters,
  settings: readonly FieldValues[],
  gateExponent: number,
): Promise<Counted[]> {
  const { minimum, maximum } = registers.field('counterGate');
  const counterGate = clamp(gateExponent, minimum, maximum);
  const gateS = 2 ** counterGate / registers.referenceHz;
  const [done, count] = [registers.field('counterDone').name, registers.field('count').name];
  const steps = settings.flatMap((values): Step[] => [
    { write: values },
    { read: Object.keys(values) },
    { waitUs: SETTLING_US },
    { write: registers.values({ counterGate, counterStart: 1 }) },
    { waitUs: Math.ceil(1e6 * gateS) + 1 },
    { read: [done, count] },
  ]);
  const reads = (await chip.sequence(steps, 'frequency counter')).filter(
    (_, index) => index % 2 === 1,
  );
  if (reads.some((read) => read[done] === 0)) {
    throw benchError(
      'counter-fault',
      "The frequency counter's gate did not close; check the reference clock.",
    );
  }
  const resolutionHz = registers.outputDivider / gateS;
  return reads.map((read) => ({ frequencyHz: read[count] * resolutionHz, resolutionHz }));
}
