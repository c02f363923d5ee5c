import { inputError } from '@shared/errors';
import { LINE_BITS_PER_BYTE } from '@shared/protocol/lineRate';
import type { Operation } from '@shared/protocol/messages';
import { ABANDON_MS, HEADER_BYTES, MOST_BURST_WORDS } from '@shared/protocol/uartbone';
import { formatHex } from '@shared/text/quantity';

export type Access = Exclude<Operation, { kind: 'wait' }>;

/** Bursts of writes, and then at most one of reads: what arrives during a reply is lost. */
export interface Transfer {
  writes: Access[][];
  reads: Access[];
  /** The host sleeps this long once the transfer is known to have arrived. */
  thenWaitUs: number;
}

/** A burst takes half of the time that the gateware allows. */
export function mostBurstWords(baud: number): number {
  const bytes = (ABANDON_MS / 2000) * (baud / LINE_BITS_PER_BYTE);
  return Math.max(1, Math.min(MOST_BURST_WORDS, Math.floor((bytes - HEADER_BYTES) / 4)));
}

export function planTransfers(operations: readonly Operation[], mostWords: number): Transfer[] {
  const transfers: Transfer[] = [];
  const extend = (burst: Access[] | undefined, access: Access): boolean =>
    burst !== undefined &&
    burst.length < mostWords &&
    (burst.at(-1)?.address ?? access.address - 4) + 4 === access.address &&
    burst.push(access) > 0;
  for (const operation of operations) {
    let last = transfers.at(-1);
    const begin = (): Transfer =>
      transfers[transfers.push({ writes: [], reads: [], thenWaitUs: 0 }) - 1];
    if (operation.kind === 'wait') {
      (last ?? begin()).thenWaitUs += operation.durationUs;
      continue;
    }
    if (operation.address % 4 !== 0) {
      throw inputError(
        'bad-map',
        `UARTBone cannot reach ${formatHex(operation.address, 16)}; give addresses in bytes, as multiples of 4.`,
      );
    }
    if (!last || last.thenWaitUs > 0 || (operation.kind === 'write' && last.reads.length > 0))
      last = begin();
    if (operation.kind === 'read') {
      if (!extend(last.reads, operation)) begin().reads.push(operation);
    } else if (!extend(last.writes.at(-1), operation)) {
      last.writes.push([operation]);
    }
  }
  return transfers;
}
