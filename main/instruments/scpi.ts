import { setTimeout as sleep } from 'node:timers/promises';
import type { ChipbenchError } from '@shared/errors';
import { count, onOneLine, quote } from '@shared/text/phrases';
import { formatDuration } from '@shared/text/quantity';
import type { Patience, ScpiLink } from './scpiLink';

/** SCPI writes infinity as ±9.9e37, and not-a-number as 9.91e37. Single precision rounds both. */
const SMALLEST_NON_NUMBER = 9.89e37;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** Bits of the standard event status register. */
const OPERATION_COMPLETE = 0x01;
const ANY_ERROR = 0x3c;
const MOST_ERRORS = 100;
const LONGEST_POLL_INTERVAL_MS = 200;
/** An instrument that is loading an application answers nothing meanwhile. */
const BUSY_DEADLINES = 12;

/** What drivers say to an instrument. Whatever is not a sound answer throws. */
export class Scpi {
  constructor(
    readonly link: ScpiLink,
    private readonly signal?: AbortSignal,
  ) {}

  /** The same instrument, for work that `signal` cancels. */
  until(signal: AbortSignal): Scpi {
    return new Scpi(this.link, signal);
  }

  /** Empties the error queue, so that nothing older is blamed on what follows. */
  async clearStatus(): Promise<void> {
    this.signal?.throwIfAborted();
    // A query first: getting back in step can itself leave "Query INTERRUPTED" in the queue.
    await this.text('*ESR?');
    await this.link.write('*CLS');
  }

  /** Sends a setting, and makes sure that it was taken. */
  async set(command: string): Promise<void> {
    this.signal?.throwIfAborted();
    await this.link.write(command);
    await this.expectNoErrors(command);
  }

  /** Starts something slow and polls for its end. If that does not come, `abort` is sent. */
  async complete(command: string, withinS: number, abort?: string): Promise<void> {
    this.signal?.throwIfAborted();
    for (const line of ['*CLS', command, '*OPC']) await this.link.write(line);
    try {
      await this.poll(command, withinS);
    } catch (error) {
      if (abort) await this.link.write(abort).catch(() => undefined);
      throw error;
    }
    await this.expectNoErrors(command);
  }

  async text(query: string, patience?: Patience): Promise<string> {
    const { text, block } = await this.link.query(query, { signal: this.signal, ...patience });
    if (block) throw this.unexpected(query, 'a binary block');
    return text;
  }

  async number(query: string, patience?: Patience): Promise<number> {
    const text = await this.text(query, patience);
    if (!NUMBER.test(text)) throw this.unexpected(query, quote(text));
    return this.real(query, [Number(text)])[0];
  }

  /** A list in text, or a block of little-endian doubles. Pass those that matter to `real`. */
  async values(query: string): Promise<number[]> {
    const { text, block } = await this.link.query(query, { signal: this.signal });
    if (!block) {
      const cells = text === '' ? [] : text.split(',').map((cell) => cell.trim());
      const odd = cells.find((cell) => !NUMBER.test(cell));
      if (odd !== undefined) throw this.unexpected(query, `${quote(odd)} in place of a number`);
      return cells.map(Number);
    }
    if (text !== '') throw this.unexpected(query, 'more bytes than it announced');
    if (block.length % 8 !== 0) {
      throw this.link.fault(
        'short-block',
        `answered ${quote(query)} with ${count(block.length, 'byte')}, which ends inside a number; check the connection, and try again`,
      );
    }
    const view = new DataView(block.buffer, block.byteOffset, block.length);
    return Array.from({ length: block.length / 8 }, (_, at) => view.getFloat64(8 * at, true));
  }

  async block(query: string): Promise<Uint8Array> {
    const { text, block } = await this.link.query(query, { signal: this.signal });
    if (block && text === '') return block;
    throw this.unexpected(query, block ? 'more bytes than it announced' : quote(text));
  }

  /** Returns `values`, unless one of them stands for "no value". */
  real(query: string, values: number[]): number[] {
    const odd = values.find((value) => !(Math.abs(value) < SMALLEST_NON_NUMBER));
    if (odd === undefined) return values;
    const isInfinite = Math.abs(odd) < 9.905e37 || Math.abs(odd) === Infinity;
    const meaning = isInfinite
      ? `${odd < 0 ? '-' : ''}9.9e37 (out of range)`
      : '9.91e37 (not a number)';
    throw this.link.fault(
      'not-a-number',
      `answered ${quote(query)} with ${meaning}; check the signal and its level`,
    );
  }

  /** Empties the error queue, oldest entry first. */
  async errors(): Promise<string[]> {
    const entries: string[] = [];
    while (entries.length < MOST_ERRORS) {
      const entry = await this.text('SYST:ERR?');
      const code = /^([+-]?\d+)\s*,\s*["a-z]/i.exec(entry)?.[1] ?? /^\+?0$/.exec(entry)?.[0];
      if (code === undefined) throw this.unexpected('SYST:ERR?', quote(entry));
      if (Number(code) === 0) break;
      entries.push(onOneLine(entry));
    }
    return entries;
  }

  async expectNoErrors(command: string): Promise<void> {
    const [first, ...others] = await this.naming(command, this.errors());
    if (first === undefined) return;
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    throw this.link.fault(
      'instrument-error',
      `reported ${first.slice(0, 300)}${more} after ${quote(command)}; check its screen, its options and the signal`,
    );
  }

  unexpected(query: string, answer: string): ChipbenchError {
    this.link.distrust();
    return this.link.fault(
      'instrument-reply',
      `answered ${quote(query)} with ${answer}; check that no other program is using it`,
    );
  }

  private async poll(command: string, withinS: number): Promise<void> {
    const endMs = performance.now() + 1000 * withinS;
    const deadlineMs = BUSY_DEADLINES * this.link.deadlineMs;
    for (let pauseMs = 2; ; pauseMs = Math.min(2 * pauseMs, LONGEST_POLL_INTERVAL_MS)) {
      const status = await this.naming(command, this.number('*ESR?', { deadlineMs }));
      if (status & OPERATION_COMPLETE) return;
      if (status & ANY_ERROR) await this.expectNoErrors(command);
      if (performance.now() > endMs) {
        throw this.link.fault(
          'instrument-timeout',
          `did not finish ${quote(command)} within ${formatDuration(withinS)}; check its screen and the signal`,
        );
      }
      await sleep(pauseMs);
    }
  }

  /** A status query that fails says little, unless the command that it followed is named too. */
  private async naming<Result>(command: string, status: Promise<Result>): Promise<Result> {
    try {
      return await status;
    } catch (error) {
      if (error instanceof Error) {
        const after = (query: string): string => `${query} after ${quote(command)}`;
        error.message = error.message.replace(/"(\*ESR|SYST:ERR)\?"/, after);
      }
      throw error;
    }
  }
}
