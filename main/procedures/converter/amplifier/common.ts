import type { z } from 'zod';
import { inputError } from '@shared/errors';
import { GAIN_UNITS } from '@shared/formats/frequencyTable';
import { formatQuantity } from '@shared/text/quantity';
import type { Analysed } from '../../../jobs/amplifierFiles';
import { choice, file, quantity, text } from '../../parameters';
import type { ProcedureContext } from '../../procedure';

export const chipChannelsParameter = text({
  label: 'Chip channels',
  help: 'Numbers from 0 or ranges. By default all.',
  placeholder: 'list',
}).optional();

export const fileChannelsParameter = text({
  label: 'File channels',
  help: 'Numbers from 1, ranges or names. By default the first 64 signals.',
  placeholder: 'list',
}).optional();

export const levelParameter = quantity('V', [1e-7, 20], {
  label: 'Level',
  help: 'Peak to peak, at the pins. By default 60 % of full scale.',
}).optional();

export const gainUnitParameter = choice(GAIN_UNITS, {
  label: 'Gain unit',
  help: "Where a file's headings do not say.",
}).optional();

export function tableParameter(help: string): z.ZodType<string | undefined> {
  return file('inputFile', ['csv', 'txt', 'tsv', 'dat'], {
    label: 'Table',
    help: `${help} Without it, the board is measured.`,
    positional: true,
  }).optional();
}

export function frequencyParameter(label: string, help: string): z.ZodType<number> {
  return quantity('Hz', [1e-3, 1e9], { label, help, placeholder: 'frequency' });
}

export function checkAscending(...frequenciesHz: number[]): void {
  if (frequenciesHz.every((hertz, at) => at === 0 || hertz > frequenciesHz[at - 1])) return;
  throw inputError(
    'bad-parameter',
    `${frequenciesHz.map((hertz) => formatQuantity(hertz, 'Hz')).join(', ')} do not rise; put the lower frequency first.`,
  );
}

export function reportAnalysed(
  { warn, report, markSimulated }: ProcedureContext,
  { findings, warnings, simulated }: Analysed,
): void {
  warnings.forEach(warn);
  if (simulated) markSimulated();
  report(findings);
}
