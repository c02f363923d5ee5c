import { inputError } from '@shared/errors';
import { OPERATION_BYTES, type Operation } from '@shared/protocol/messages';

/**
 * Splits operations into requests of at most `limitBytes`. A wait stays with the operations on
 * both sides of it, because a round trip in between would lengthen it. A reply is never longer
 * than its request, so it fits as well.
 */
export function splitIntoBatches(
  operations: readonly Operation[],
  limitBytes: number,
): Operation[][] {
  const groups: Operation[][] = [];
  operations.forEach((operation, index) => {
    const isTied =
      index > 0 && [operation, operations[index - 1]].some(({ kind }) => kind === 'wait');
    if (isTied) groups[groups.length - 1].push(operation);
    else groups.push([operation]);
  });

  const batches: Operation[][] = [];
  let usedBytes = Infinity;
  for (const group of groups) {
    const bytes = group.reduce((total, { kind }) => total + OPERATION_BYTES[kind], 0);
    if (bytes > limitBytes) {
      throw inputError('batch-too-long', 'This timed sequence does not fit one request; split it.');
    }
    if (usedBytes + bytes > limitBytes) {
      batches.push([]);
      usedBytes = 0;
    }
    batches[batches.length - 1].push(...group);
    usedBytes += bytes;
  }
  return batches;
}
