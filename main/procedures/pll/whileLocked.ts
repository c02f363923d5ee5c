import { inputError } from '@shared/errors';
import { sum } from '@shared/math/arrays';
import { DETECTOR_PHASES } from '@shared/pll/loop';
import { PllRegisters } from '@shared/pll/registers';
import type { FieldValues } from '@shared/registers/map';
import { formatQuantity } from '@shared/text/quantity';
import type { Chip } from '../../chips/chip';
import type { BoardContext } from '../procedure';
import { restoreAfter } from '../restore';
import { checkLock, lockPll } from './locking';

/** As they are; or all of them where none is on, as after a lock that was begun by hand. */
export async function presentDetectors(chip: Chip, registers: PllRegisters): Promise<FieldValues> {
  const values = await chip.read(registers.detectors.map(({ name }) => name));
  return Object.values(values).some(Boolean) ? values : registers.detectorValues(DETECTOR_PHASES);
}

export interface LockedBench {
  registers: PllRegisters;
  /** Whether the board can show the analyser its reference. */
  hasMonitor: boolean;
  /** Connects the analyser to the reference for the length of `measure`. */
  onReference<Result>(measure: () => Promise<Result>): Promise<Result>;
  /**
   * Measures with each M in turn, or with the detectors as they are, locking first if need be. Gives
   * undefined, after reporting a failure, unless the PLL was locked before and after each.
   */
  withEach<Result>(
    counts: number[] | undefined,
    measure: (label: string) => Promise<Result>,
  ): Promise<Result[] | undefined>;
}

/** Afterwards the detectors and the monitor are as they were, and a lock that was found is kept. */
export async function whileLocked<Result>(
  context: BoardContext,
  action: (bench: LockedBench) => Promise<Result>,
): Promise<Result> {
  const { chip } = context.board;
  const registers = new PllRegisters(context.map);
  const monitor = registers.findField('monitor');
  const watch = async (source: 'pll' | 'reference'): Promise<void> => {
    const code = monitor?.enums?.[source];
    if (monitor && code !== undefined) await chip.write({ [monitor.name]: code }, 'monitor');
    else if (source === 'reference') {
      throw inputError(
        'missing-role',
        `${context.map.chip} cannot show the analyser its reference; measure that by itself.`,
      );
    }
  };
  const present = await presentDetectors(chip, registers);
  const others = [registers.field('counterGate'), ...(monitor ? [monitor] : [])];
  const before = { ...present, ...(await chip.read(others.map(({ name }) => name))) };

  const bench: LockedBench = {
    registers,
    hasMonitor: monitor !== undefined,
    async onReference(measure) {
      await watch('reference');
      return measure();
    },
    async withEach(counts, measure) {
      const results = [];
      await watch('pll');
      for (const detectors of counts?.map((count) => registers.detectorValues(count)) ?? [
        present,
      ]) {
        const label = `M = ${sum(Object.values(detectors))}`;
        const { isLocked } = await checkLock(chip, registers, detectors);
        let failure = isLocked ? undefined : (await lockPll(context, detectors)).failure;
        if (!failure) {
          results.push(await measure(label));
          const { isLocked: stayed, errorPpm } = await checkLock(chip, registers);
          if (stayed) continue;
          failure = `The PLL lost its lock during the measurement, and runs ${formatQuantity(errorPpm, 'ppm', 3)} off; measure again.`;
        }
        context.report({ failures: [`With ${label}: ${failure}`] });
        return undefined;
      }
      return results;
    },
  };
  return restoreAfter(chip, before, () => action(bench));
}
