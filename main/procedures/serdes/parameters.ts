// Parameters that several receiver procedures share.
import type { z } from 'zod';
import { TOUCHSTONE_EXTENSIONS } from '@shared/formats/extensions';
import { files, quantity, text } from '../parameters';

export function berParameter(help: string): z.ZodType<number> {
  return quantity('', [1e-15, 1e-3], { label: 'Bit error ratio', help, placeholder: 'ratio' });
}

export function rateParameter(help: string): z.ZodType<number> {
  return quantity('b/s', [1e3, 500e9], { label: 'Bit rate', help, placeholder: 'rate' });
}

export const touchstoneParameters = {
  fext: files(TOUCHSTONE_EXTENSIONS, {
    label: 'Crosstalk files',
    help: 'Touchstone files of far-end crosstalk into the victim, nearest aggressor first.',
  }).optional(),
  path: text({
    label: 'Path',
    help: 'Ports from and to: 1:2, or 1,3:2,4 for a pair. Found from the data unless given.',
    placeholder: 'from:to',
  }).optional(),
};
