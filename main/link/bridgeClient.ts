import type { LinkStatistics } from '@shared/contract/run';
import { benchError, type ChipbenchError } from '@shared/errors';
import type { BridgeOptions } from './bridge';
import { TrafficLog } from './trafficLog';
import type { Transport } from './transport';

/** What the client of any protocol does with its transport: count, log, and notice that it is gone. */
export abstract class BridgeClient {
  readonly port: string;
  readonly baud: number | undefined;
  readonly statistics: LinkStatistics = {
    roundTrips: 0,
    retries: 0,
    damagedFrames: 0,
    receivedBytes: 0,
  };
  readonly traffic: TrafficLog;
  readonly lost: Promise<ChipbenchError>;
  private reportLost!: (error: ChipbenchError) => void;

  protected constructor(
    readonly transport: Transport,
    { onTraffic }: BridgeOptions,
  ) {
    this.port = transport.name;
    this.baud = transport.baud;
    this.traffic = new TrafficLog(onTraffic);
    this.lost = new Promise((resolve) => (this.reportLost = resolve));
  }

  close(): Promise<void> {
    this.lose(benchError('link-closed', `${this.port} is disconnected; connect again.`));
    return this.transport.close();
  }

  /** Ends whatever is waiting for the board. */
  protected abstract fail(error: ChipbenchError): void;

  protected listen(onData: (bytes: Uint8Array) => void): void {
    this.transport.listen({
      onData: (bytes) => {
        this.statistics.receivedBytes += bytes.length;
        onData(bytes);
      },
      onClosed: () => void this.lose(this.whyClosed()),
    });
  }

  protected lose(error: ChipbenchError): ChipbenchError {
    this.fail(error);
    this.reportLost(error);
    return error;
  }

  /** A socket that closes before any byte has come was refused by a board that has another client. */
  private whyClosed(): ChipbenchError {
    return this.statistics.receivedBytes === 0 && /^tcp:/i.test(this.port)
      ? benchError(
          'port-busy',
          `${this.port} hung up at once, so another program probably has the board; close that one first.`,
        )
      : benchError(
          'link-lost',
          `The link to ${this.port} was lost; check the cable, and that no other program has the board.`,
        );
  }
}
