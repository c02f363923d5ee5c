// The example gateware in Verilator, with its UART on a pair of pipes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { loadChip } from '@main/chips/catalogue';
import { encodeFrame, FrameDecoder } from '@shared/protocol/frame';
import { encodeOperations, FrameType, REPLY_BIT } from '@shared/protocol/messages';
import { onTestFinished } from 'vitest';
import { buildSimulator, EXAMPLE_MAP } from '../../scripts/gateware.mjs';

export const BUILD_DEADLINE_MS = 300_000;
export const { map: exampleMap } = loadChip(EXAMPLE_MAP);

export const fieldNamed = (name) => exampleMap.fields.find((field) => field.name === name);
export const read = (name) => ({ kind: 'read', address: fieldNamed(name).address });
/** The rest of the register is written as zeros. */
export function write(name, code) {
  const { address, lowestBit } = fieldNamed(name);
  return { kind: 'write', address, value: code * 2 ** lowestBit };
}
export const wait = (durationUs) => ({ kind: 'wait', durationUs });

/** A board that has just been powered, for the length of one test. */
export function startBoard() {
  const board = spawn(buildSimulator(), { stdio: ['pipe', 'pipe', 'inherit'] });
  board.stdin.on('error', () => undefined);
  onTestFinished(() => void board.kill());
  return board;
}

/** A host that sends only what it is told to, and keeps every frame. */
export function startRawHost() {
  const board = startBoard();
  const frames = [];
  const chunks = [];
  const decoder = new FrameDecoder(
    (frame) => frames.push({ ...frame, payload: Buffer.from(frame.payload) }),
    () => frames.push({ type: 'garbled' }),
  );
  board.stdout.on('data', (bytes) => {
    chunks.push(bytes);
    decoder.push(bytes);
  });
  let nextSequence = 0;
  const host = {
    frames,
    received: () => Buffer.concat(chunks),
    ofType: (type) => frames.filter((frame) => frame.type === type),
    sendBytes: (bytes) => board.stdin.write(Uint8Array.from(bytes)),
    send: (type, sequence, payload) =>
      host.sendBytes(encodeFrame({ type, sequence, payload: Uint8Array.from(payload) })),
    async until(isDone) {
      while (!isDone()) await once(board.stdout, 'data');
      return isDone();
    },
    async ask(type, payload) {
      const [sequence, start] = [nextSequence++ & 0xff, frames.length];
      host.send(type, sequence, payload);
      const isReply = (frame) => frame.type === (type | REPLY_BIT) && frame.sequence === sequence;
      return (await host.until(() => frames.slice(start).find(isReply))).payload;
    },
    hello: () => host.ask(FrameType.hello, [1, 2, 3, 4]),
    async batch(...operations) {
      const reply = await host.ask(FrameType.batch, encodeOperations(operations));
      if (reply[0] !== 0) throw new Error(`The batch has status ${reply[0]}.`);
      return Array.from({ length: (reply.length - 3) / 4 }, (_, at) =>
        reply.readUInt32LE(3 + 4 * at),
      );
    },
    /** Returns the windows that the stream before made. */
    stream: async (source, tag = 7) =>
      (await host.ask(FrameType.stream, [source, tag])).readUInt32LE(1),
  };
  return host;
}

/** A window's data as docs/protocol.md words it. It shares no code with the product's encoder. */
export function windowByTheBook(codeAt, channels) {
  const bitsOf = (value, width) => (value & (2 ** width - 1)).toString(2).padStart(width, '0');
  const columns = [...Array(64).keys()];
  const signOf = (bits) => (-1) ** bits.toString(2).replaceAll('0', '').length;
  const mask = channels.reduce((bits, { rows }, channel) => bits | (rows ? 1 << channel : 0), 0);
  const text = channels.map(({ rows }, channel) => {
    if (!rows) return columns.map((column) => bitsOf(codeAt(channel, column), 10)).join('');
    const sums = rows.map((row) =>
      columns.reduce((sum, column) => sum + signOf(row & column) * codeAt(channel, column), 0),
    );
    return `${sums.map((sum) => bitsOf(sum, 16)).join('')}00`;
  });
  const bytes = text.join('').match(/.{1,8}/g);
  return Buffer.from([mask, mask >> 8, ...bytes.map((bits) => parseInt(bits.padEnd(8, '0'), 2))]);
}

/** Writes that give each channel its rows, or raw mode where it has none. */
export function channelWrites(channels) {
  return channels.flatMap(({ rows }, channel) => [
    write(`ch${channel}.mode`, rows ? 1 : 0),
    ...(rows ? [0, 4] : []).map((slot) =>
      write(`ch${channel}.lut${slot}`, Buffer.from(rows).readUInt32LE(slot)),
    ),
  ]);
}
