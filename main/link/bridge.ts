import type { TrafficEntry } from '@shared/contract/link';
import type { LinkStatistics } from '@shared/contract/run';
import type { ChipbenchError } from '@shared/errors';
import type { Identity, Operation } from '@shared/protocol/messages';
import type { BoardStream, StreamListener, TriggerListener } from './boardStream';
import type { TrafficLog } from './trafficLog';
import type { Transport } from './transport';

export interface BridgeOptions {
  onTraffic?: (entry: TrafficEntry) => void;
  /** Gives up soon on a board that does not answer. */
  isHasty?: boolean;
}

/** Registers and streams on a board, whatever protocol reaches it. */
export interface Bridge {
  readonly identity: Identity;
  readonly transport: Transport;
  readonly traffic: TrafficLog;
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
