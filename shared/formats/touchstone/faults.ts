import { inputError, type ChipbenchError } from '../../errors';

/** `cause` continues the sentence "Line 7 …". */
export function lineError(line: number, cause: string, step: string): ChipbenchError {
  return inputError('bad-touchstone', `Line ${line} ${cause}; ${step}.`);
}

export function cutShortError(line: number, evidence: string): ChipbenchError {
  return inputError(
    'cut-short',
    `The file is cut short at line ${line}, ${evidence}; copy or export it again.`,
  );
}
