import type { LinkStatistics } from '@shared/contract/run';
import type { ChipbenchError } from '@shared/errors';
import type { Identity, Operation } from '@shared/protocol/messages';
import type { BoardStream, StreamListener, TriggerListener } from './boardStream';

/** Registers and streams on a board, whatever protocol reaches it. */
export interface Bridge {
  readonly identity: Identity;
  readonly port: string;
  readonly baud: number | undefined;
  readonly statistics: Readonly<LinkStatistics>;
  /** Settles when the link is lost for good. */
  readonly lost: Promise<ChipbenchError>;
  /** Runs the operations in order, in as few round trips as fit, and returns what was read. */
  execute(operations: readonly Operation[]): Promise<number[]>;
  startStream(
    source: 'live' | 'injected',
    listener: StreamListener,
    onTrigger?: TriggerListener,
  ): Promise<BoardStream>;
  close(): Promise<void>;
}
