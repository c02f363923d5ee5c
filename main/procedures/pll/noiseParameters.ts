// What the procedures that integrate phase noise share.
import type { z } from 'zod';
import { formatNoiseTable } from '@shared/formats/phaseNoise/table';
import type { PhaseNoiseTrace } from '@shared/pll/signals';
import { writeFileAtomically } from '../../files/write';
import { quantity } from '../parameters';
import type { ProcedureContext } from '../procedure';

export function frequencyParameter(label: string, help: string): z.ZodOptional<z.ZodType<number>> {
  return quantity('Hz', [1e-9, 1e15], { label, help, placeholder: 'frequency' }).optional();
}

/** As a table that `pll phase-noise` reads, so that they can be analysed again. */
export function saveTraces(
  context: ProcedureContext,
  traces: readonly PhaseNoiseTrace[],
  isSimulated: boolean,
): void {
  writeFileAtomically(
    context.output('traces', 'phase-noise.csv'),
    formatNoiseTable(traces, isSimulated),
  );
}
