// What the procedures of a PLL have in common.
import type { z } from 'zod';
import { inputError } from '@shared/errors';
import { DETECTOR_COUNTS } from '@shared/pll/loop';
import { PllRegisters } from '@shared/pll/registers';
import type { RegisterMap } from '@shared/registers/map';
import { listAlternatives, quote } from '@shared/text/phrases';
import { parsedText } from '../parameters';

export const PLL_PROCEDURE = {
  defaultChip: 'mpf-pll',
  checkMap: (map: RegisterMap): void => void new PllRegisters(map),
} as const;

/** The highest first. */
function parseCounts(typed: string): number[] {
  const words = typed
    .trim()
    .toLowerCase()
    .split(/[\s,;]+/);
  const counts = DETECTOR_COUNTS.filter(
    (count) => words.includes(`${count}`) || words.includes('all'),
  );
  if (words.every((word) => word === 'all' || counts.some((count) => word === `${count}`)))
    return counts.reverse();
  throw inputError(
    'bad-parameter',
    `Detectors cannot be ${quote(typed)}; use ${listAlternatives(DETECTOR_COUNTS)}.`,
  );
}

export function detectorCounts(help: string): z.ZodType<number[]> {
  return parsedText(parseCounts, { label: 'Detectors', help, placeholder: 'M' });
}

export const detectorsParameter = detectorCounts(
  'M: 1, 2 or 4, or a list such as 1,2,4 to overlay. As the registers are unless given.',
).optional();

/** Where one M is meant. */
export function onlyCount(counts: number[] | undefined): number | undefined {
  if (counts && counts.length > 1)
    throw inputError('bad-parameter', 'This takes one number of detectors; give 1, 2 or 4.');
  return counts?.[0];
}
