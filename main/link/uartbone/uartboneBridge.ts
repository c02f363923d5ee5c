import { setTimeout as sleep } from 'node:timers/promises';
import { benchError, inputError, type ChipbenchError } from '@shared/errors';
import { concatenateBytes } from '@shared/math/arrays';
import { describeOperations, describeWords } from '@shared/protocol/describe';
import { lineTimeMs } from '@shared/protocol/lineRate';
import type { Identity, Operation } from '@shared/protocol/messages';
import {
  ABANDON_MS,
  Command,
  decodeWords,
  encodeCommand,
  UARTBONE_BAUD,
  VIRTUAL_MARK,
} from '@shared/protocol/uartbone';
import { isPolled, registerAt, type RegisterMap } from '@shared/registers/map';
import type { Bridge, BridgeOptions } from '../bridge';
import { BridgeClient } from '../bridgeClient';
import { unanswered } from '../hints';
import type { TrafficLog } from '../trafficLog';
import type { Transport } from '../transport';
import { mostBurstWords, planTransfers, type Transfer } from './transfers';

const PATIENCE_MS = 400;
const MOST_TRIES = 3;
const MOST_HEARD_BYTES = 2048;

/** The host's side of LiteX's UARTBone, which has no checksum, no acknowledgement and no identity. */
export class UartboneBridge extends BridgeClient implements Bridge {
  readonly identity: Identity;
  private failure: ChipbenchError | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  /** Since the last transfer began. */
  private heard: Uint8Array = new Uint8Array(0);
  private expectedBytes = 0;
  private wake: (() => void) | undefined;
  /** Harmless to read. A read of it shows that the writes before it have arrived. */
  private readonly fence: number;

  static async open(
    transport: Transport,
    map: RegisterMap,
    options: BridgeOptions = {},
  ): Promise<UartboneBridge> {
    try {
      const bridge = new UartboneBridge(transport, map, options);
      await bridge.greet();
      return bridge;
    } catch (error) {
      await transport.close();
      throw error;
    }
  }

  private constructor(
    transport: Transport,
    private readonly map: RegisterMap,
    private readonly options: BridgeOptions,
  ) {
    super(transport, options);
    const polled = map.fields.filter(isPolled);
    const fence = polled.find(({ name }) => /scratch/i.test(name)) ?? polled.at(0);
    if (!fence)
      throw inputError(
        'bad-map',
        `UARTBone needs a register that is harmless to read; add ctrl_scratch to the map of ${map.chip}.`,
      );
    this.fence = fence.address;
    this.identity = {
      protocolVersion: 0,
      virtual: false,
      gatewareVersion: 'UARTBone',
      chipRevision: 0,
      largestPayloadBytes: 0,
      injectionBufferBytes: 0,
      chip: map.chip,
    };
    this.listen((bytes) => {
      if (this.heard.length < MOST_HEARD_BYTES) this.heard = concatenateBytes([this.heard, bytes]);
      if (this.heard.length >= this.expectedBytes) this.wake?.();
    });
  }

  execute(operations: readonly Operation[]): Promise<number[]> {
    const values = this.queue.then(async () => {
      const words: number[] = [];
      for (const transfer of planTransfers(
        operations,
        mostBurstWords(this.baud ?? UARTBONE_BAUD),
      )) {
        const read = await this.transfer(transfer);
        if (transfer.reads.length > 0) words.push(...read);
        await this.wait(transfer.thenWaitUs / 1000);
      }
      return words;
    });
    this.queue = values.catch(() => undefined);
    return values;
  }

  startStream(): Promise<never> {
    return Promise.reject(
      benchError('unsupported', "UARTBone carries no stream; use chipbench's own bridge for that."),
    );
  }

  private async greet(): Promise<void> {
    planTransfers([{ kind: 'read', address: this.fence }], 1);
    const twice = encodeCommand(Command.readFixed, this.fence, 2);
    const words = await this.exchange(twice, 2, () => 'read one register twice');
    // Older gateware has no such command.
    if (!words) await this.execute([{ kind: 'wait', durationUs: 0 }]);
    this.identity.virtual = words?.[1] === VIRTUAL_MARK && words[0] !== VIRTUAL_MARK;
    Object.assign(this.statistics, { retries: 0, damagedFrames: 0 });
  }

  /** Only reads without side effects are tried again, since nothing tells whether the rest took place. */
  private async transfer({ writes, reads }: Transfer): Promise<number[]> {
    const bytes = concatenateBytes([
      ...writes.map((burst) =>
        encodeCommand(
          Command.write,
          burst[0].address,
          burst.length,
          burst.map((access) => (access.kind === 'write' ? access.value : 0)),
        ),
      ),
      encodeCommand(Command.read, reads.at(0)?.address ?? this.fence, reads.length || 1),
    ]);
    const isRepeatable =
      writes.length === 0 &&
      reads.every(({ address }) => !registerAt(this.map, address)?.fields[0].isReadOnRequest);
    this.statistics.roundTrips++;
    for (let tries = 1; ; tries++) {
      const words = await this.exchange(bytes, reads.length || 1, (nameOf) =>
        describeOperations([...writes.flat(), ...reads], nameOf),
      );
      if (words) return words;
      if (!isRepeatable) {
        throw benchError(
          'unconfirmed',
          `The board on ${this.port} did not confirm an access that cannot be repeated safely; check the cable, and read the registers again.`,
        );
      }
      if (tries === MOST_TRIES || this.options.isHasty)
        throw this.lose(unanswered(this.transport, bytes, this.heard));
      this.statistics.retries++;
    }
  }

  /** Undefined unless just the right number of bytes came. */
  private async exchange(
    bytes: Uint8Array,
    wordCount: number,
    describe: Parameters<TrafficLog['add']>[0]['describe'],
  ): Promise<number[] | undefined> {
    // Silence makes the gateware drop whatever half of a command it holds.
    if (this.heard.length !== this.expectedBytes) await sleep(1.5 * ABANDON_MS);
    if (this.failure) throw this.failure;
    [this.heard, this.expectedBytes] = [new Uint8Array(0), 4 * wordCount];
    const sentAtMs = performance.now();
    this.traffic.add({ direction: 'sent', bytes, describe });
    this.transport.write(bytes);
    await this.wait(
      PATIENCE_MS + lineTimeMs(bytes.length + this.expectedBytes, this.baud ?? UARTBONE_BAUD),
      () => this.heard.length >= this.expectedBytes,
    );
    const { heard } = this;
    // An echo can be as long as a reply, and starts with the command.
    const isEcho =
      Buffer.from(heard.subarray(0, 4)).equals(bytes.subarray(0, 4)) &&
      this.statistics.roundTrips <= 1;
    const isWhole = heard.length === this.expectedBytes && !isEcho;
    const words = decodeWords(heard);
    this.traffic.add({
      direction: 'received',
      bytes: heard,
      isFault: !isWhole,
      describe: () =>
        isWhole ? describeWords(words) : `${heard.length} bytes for ${4 * wordCount}`,
    });
    if (isWhole) this.traffic.addRoundTrip((performance.now() - sentAtMs) / 1000);
    else if (heard.length > 0) this.statistics.damagedFrames++;
    return isWhole ? words : undefined;
  }

  /** Throws once the link is lost. */
  private async wait(durationMs: number, isOver = (): boolean => false): Promise<void> {
    const endMs = performance.now() + durationMs;
    while (!this.failure && !isOver() && performance.now() < endMs) {
      await new Promise<void>((resolve) => {
        // A busy process wakes to its timers before its input, so that gets one more turn.
        const timer = setTimeout(
          () => setImmediate(resolve),
          Math.min(2 ** 30, endMs - performance.now()),
        );
        this.wake = () => (clearTimeout(timer), resolve());
      });
    }
    if (this.failure) throw this.failure;
  }

  protected fail(error: ChipbenchError): void {
    this.failure ??= error;
    this.wake?.();
  }
}
