import { benchError, inputError, type ChipbenchError } from '@shared/errors';
import { count, quote } from '@shared/text/phrases';
import { formatQuantity } from '@shared/text/quantity';
import type { Transport } from '../link/transport';
import { LONGEST_REPLY_BYTES, ReplyReader, type Reply } from './replies';

export const USUAL_DEADLINE_MS = 5000;
/** Maker, model, serial number and firmware (IEEE 488.2, 10.14). */
const IDENTITY = /^[a-z][ -+\--~]*,[ -+\--~]+,[ -+\--~]*,[ -~]*$/i;

export interface Patience {
  /** For the reply to start, and for each further piece of it. */
  deadlineMs?: number;
  signal?: AbortSignal;
}

/** Pairs each query with its own reply, or fails. It does one exchange at a time. */
export class ScpiLink {
  /** The answer to `*IDN?`. */
  identity = '';
  private readonly reader = new ReplyReader();
  private queue: Promise<unknown> = Promise.resolve();
  private onChange: (() => void) | undefined;
  private isOpen = true;
  /** Queries that were given up on, whose replies may yet come. */
  private abandoned = 0;
  private reportLoss!: () => void;
  /** Settles if the other end goes away. */
  readonly lost = new Promise<void>((resolve) => (this.reportLoss = resolve));

  private constructor(
    private readonly transport: Transport,
    readonly address: string,
    readonly deadlineMs: number,
  ) {
    transport.listen({
      onData: (bytes) => {
        // What comes between queries answers none of them.
        if (!this.onChange) return;
        this.reader.push(bytes);
        this.onChange();
      },
      onClosed: () => {
        this.isOpen = false;
        this.onChange?.();
        this.reportLoss();
      },
    });
  }

  /** Asks `*IDN?`, and nothing else. A serial line may still carry a reply to its last owner. */
  static async open(
    transport: Transport,
    address: string,
    { deadlineMs = USUAL_DEADLINE_MS, signal }: Patience = {},
  ): Promise<ScpiLink> {
    const link = new ScpiLink(transport, address, deadlineMs);
    try {
      link.identity = await link.skipTo(IDENTITY, '*IDN?', '*IDN?', { signal });
      return link;
    } catch (error) {
      await link.close();
      throw error;
    }
  }

  get model(): string {
    return this.identity.split(',')[1]?.trim() ?? 'instrument';
  }

  get isSerial(): boolean {
    return this.transport.baud !== undefined;
  }

  /** `problem` goes on from the instrument's name, and holds the next step. */
  fault(code: string, problem: string): ChipbenchError {
    return benchError(code, `The ${this.model} at ${this.address} ${problem}.`);
  }

  /** Goes out even while replies are out of step, so an output can always be switched off. */
  write(command: string): Promise<void> {
    return this.inTurn(() => this.send(command));
  }

  query(command: string, patience: Patience = {}): Promise<Reply> {
    return this.inTurn(async () => {
      if (this.abandoned > 0) await this.getBackInStep(command, patience);
      return this.exchange(command, command, patience, () => this.reader.nextReply(), true);
    });
  }

  /** For a caller that got a reply which cannot be its own. */
  distrust(): void {
    this.abandoned++;
  }

  close(): Promise<void> {
    this.isOpen = false;
    this.onChange?.();
    return this.transport.close();
  }

  /**
   * Replies come in order, so all that precedes the answer to a marker is stale. Each marker is
   * longer than the last, in case that one's answer is itself on its way.
   */
  private async getBackInStep(command: string, patience: Patience): Promise<void> {
    const marker = `${'*ESE?;'.repeat(this.abandoned)}*IDN?`;
    const identity = this.identity.replace(/\W/g, '\\$&');
    const answer = new RegExp(String.raw`\d(;\+?\d+){${this.abandoned - 1}};${identity}$`);
    await this.skipTo(answer, marker, command, patience);
    this.abandoned = 0;
  }

  private skipTo(wanted: RegExp, sent: string, named: string, patience: Patience): Promise<string> {
    const take = (): string | undefined => {
      for (let line; (line = this.reader.nextLine());) {
        if (wanted.test(line.text.slice(-1024))) return line.text;
      }
      return undefined;
    };
    return this.exchange(sent, named, patience, take, false);
  }

  /** With `isReply`, bytes that arrive are progress, and put the deadline off. */
  private async exchange<Result>(
    sent: string,
    named: string,
    { deadlineMs = this.deadlineMs, signal }: Patience,
    take: () => Result | undefined,
    isReply: boolean,
  ): Promise<Result> {
    signal?.throwIfAborted();
    this.reader.clear();
    this.send(sent, named);
    let isLate = false;
    const wake = (): void => this.onChange?.();
    const timer = setTimeout(() => {
      isLate = true;
      wake();
    }, deadlineMs);
    signal?.addEventListener('abort', wake);
    try {
      return await new Promise<Result>((resolve, reject) => {
        this.onChange = () => {
          const result = take();
          if (result !== undefined) resolve(result);
          else if (signal?.aborted) reject(signal.reason as Error);
          else if (!this.isOpen) reject(this.linkLost(named));
          else if (this.isTooLong(isReply)) reject(this.tooLong(named));
          else if (isLate) reject(this.timedOut(named, deadlineMs, isReply));
          else if (isReply) timer.refresh();
        };
      });
    } catch (error) {
      this.abandoned++;
      throw error;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      this.onChange = undefined;
    }
  }

  private send(command: string, named = command): void {
    if (!/^[\t -~]*$/.test(command)) {
      throw inputError(
        'bad-command',
        `${quote(command)} holds a line break or a character outside ASCII; send plain lines, one at a time.`,
      );
    }
    if (!this.isOpen) throw this.linkLost(named);
    this.transport.write(Buffer.from(`${command}\n`, 'latin1'));
  }

  private isTooLong(isReply: boolean): boolean {
    const declaredBytes = (isReply && this.reader.block?.declaredBytes) || 0;
    return Math.max(declaredBytes, this.reader.heldBytes) > LONGEST_REPLY_BYTES;
  }

  private tooLong(command: string): ChipbenchError {
    return this.fault(
      'instrument-reply',
      `answered ${quote(command)} with more than ${LONGEST_REPLY_BYTES / 2 ** 20} MiB; ask for fewer points`,
    );
  }

  private linkLost(command: string): ChipbenchError {
    return this.fault(
      'instrument-lost',
      `was no longer connected at ${quote(command)}; check its cable and power, and add it again`,
    );
  }

  private timedOut(command: string, deadlineMs: number, isReply: boolean): ChipbenchError {
    const { block, heldBytes } = this.reader;
    if (isReply && block && block.receivedBytes < block.declaredBytes) {
      return this.fault(
        'short-block',
        `sent ${block.receivedBytes} of the ${count(block.declaredBytes, 'byte')} that it announced for ${quote(command)}; check the connection, and try again`,
      );
    }
    const verb = isReply && heldBytes > 0 ? 'finish its answer to' : 'answer';
    const advice = this.identity
      ? 'check its screen and the connection'
      : `check the address${this.transport.baud ? ' and the baud rate' : ''}, and that it speaks SCPI`;
    return this.fault(
      'instrument-timeout',
      `did not ${verb} ${quote(command)} within ${formatQuantity(deadlineMs / 1000, 's', 2)}; ${advice}`,
    );
  }

  private inTurn<Result>(action: () => Result | Promise<Result>): Promise<Result> {
    const result = this.queue.then(action);
    this.queue = result.catch(() => undefined);
    return result;
  }
}
