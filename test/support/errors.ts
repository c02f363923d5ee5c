import { ChipbenchError } from '@shared/errors';

/** For fuzzing: a result and a clear refusal are both fine, and any other error is a crash. */
export function succeedsOrRefuses(action) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof ChipbenchError) || error.kind !== 'input') throw error;
  }
}
