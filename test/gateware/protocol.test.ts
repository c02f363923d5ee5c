// The Verilog bridge in Verilator, frame by frame, against docs/protocol.md.
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { VirtualBoard } from '@main/virtual/board';
import { createDevice } from '@main/virtual/models';
import { loadChip } from '@main/chips/catalogue';
import { indices } from '@shared/math/arrays';
import { Random } from '@shared/math/random';
import { encodeFrame } from '@shared/protocol/frame';
import * as wire from '@shared/protocol/messages';
import { encodeOperations, FrameType, StreamSource } from '@shared/protocol/messages';
import { buildSimulator } from '../../scripts/gateware.mjs';
import {
  BUILD_DEADLINE_MS,
  channelWrites,
  exampleMap,
  read,
  startRawHost,
  wait,
  windowByTheBook,
  write,
} from '../support/gateware';

beforeAll(() => void buildSimulator(), BUILD_DEADLINE_MS);

const RAW_CHANNELS = indices(16).map(() => ({}));
const sawtooth = (counter) => (channel, column) =>
  (((64 * counter + column) * (channel + 1) + 512) % 1024) - 512;
const windowsOf = (host) =>
  host.ofType(FrameType.window).map(({ payload }) => wire.decodeWindow(payload));

async function startSession() {
  const host = startRawHost();
  await host.hello();
  return host;
}

test("the protocol's byte vectors, where they do not name the board or its buffer", async () => {
  const page = readFileSync('docs/protocol.md', 'utf8');
  const exchanges = [...page.matchAll(/^# (.*)\n> (.*)\n< (.*)$/gm)].filter(
    ([, title]) => !/wait 1 s|[Ii]nject the|offset 10/.test(title),
  );
  expect(exchanges).toHaveLength(7);
  const host = startRawHost();
  for (const [at, [, title, ...texts]] of exchanges.entries()) {
    const [request, reply] = texts.map((text) => Buffer.from(text.replaceAll(' ', ''), 'hex'));
    const start = host.received().length;
    host.sendBytes(request);
    await host.until(() => host.frames.length > at);
    if (!title.startsWith('Hello')) expect(host.received().subarray(start), title).toEqual(reply);
  }
  expect([...host.frames[1].payload]).toEqual([
    ...[0, 0xa1, 0xb2, 0xc3, 0xd4],
    ...wire.encodeIdentity({
      protocolVersion: 1,
      virtual: true,
      gatewareVersion: '1.0.0',
      chipRevision: 1,
      largestPayloadBytes: 1024,
      injectionBufferBytes: 4096,
      chip: exampleMap.chip,
    }),
  ]);
});

test('good, bad and repeated frames get the same bytes as from the TypeScript board', async () => {
  const random = new Random(3, 'frames');
  const below = (limit) => Math.floor(random.uniform(0, limit));
  const pick = (choices) => choices[below(choices.length)];
  // The registers that the two boards share. Values without a zero make full COBS blocks.
  const operation = () =>
    pick([
      () => write('board.scratch', pick([below(2 ** 32), below(256), 0x11223344])),
      () => read('board.scratch'),
      () => write(`ch${below(16)}.lut${pick([0, 4])}`, below(2 ** 32)),
      () => read(`ch${below(16)}.lut${pick([0, 4])}`),
      () => wait(below(5)),
    ])();
  const operations = (most) => indices(below(most)).map(operation);
  const nowhere = () => ({
    ...write('board.scratch', 1),
    address: pick([1, 0x10c, 0x700, 2 ** 31]),
  });
  const longRead = (count) => [
    write('board.scratch', 0x11223344),
    ...indices(count).map(() => read('board.scratch')),
  ];
  const requests = [
    () => [2, encodeOperations(operations(12))],
    () => [2, encodeOperations(longRead(pick([61, 62, 63, 64, 126, 127, 203, 204])))],
    () => [2, encodeOperations([...operations(4), nowhere(), ...operations(4)])],
    () => [2, encodeOperations(operations(6)).subarray(0, -1 - below(4))],
    () => [2, [...encodeOperations(operations(4)), pick([0, 4, 0x81]), 0, 0, 0, 0]],
    () => [1, [1, 2, 3].slice(below(4))],
    () => [3, pick([[], [0], [0, 9], [3, 9], [0x41, 9], [0, 9, 9]])],
    () => [pick([0, 5, 0x42, 0x7f]), [1]],
    () => [pick([4, 0x82, 0x90, 0xff]), new Uint8Array(pick([0, 9, 1025])).fill(2)],
  ];

  const expected = [];
  let receive;
  new VirtualBoard(createDevice(loadChip('cht16').map, { seed: 1 })).attach({
    listen: ({ onData }) => (receive = onData),
    write: (bytes) => expected.push(Buffer.from(bytes)),
  });
  const host = await startSession();
  receive(encodeFrame({ type: 1, sequence: 0, payload: Uint8Array.of(1, 2, 3, 4) }));
  const start = host.received().length;
  for (let [step, sequence] = [0, 0]; step < 500; step++) {
    const [type, payload] = pick(requests)();
    if (below(5) > 0) sequence = (sequence + 1) & 0xff;
    const bytes = encodeFrame({ type, sequence, payload: Uint8Array.from(payload) });
    const at = below(bytes.length - 1);
    if (below(8) === 0) bytes[at] = (bytes[at] % 255) + 1;
    const sent = below(16) === 0 ? Uint8Array.of(0, ...bytes.subarray(0, at), 0) : bytes;
    receive(sent);
    host.sendBytes(sent);
    await host.until(() => host.frames.length >= expected.length);
  }
  const answers = host.frames.map(({ payload }) => payload[0]);
  expect(new Set(answers)).toEqual(new Set([0, 1, 2, 3, undefined]));
  expect(host.received().subarray(start).toString('hex')).toBe(
    Buffer.concat(expected.slice(1)).toString('hex'),
  );
});

test('a write is applied once if it is repeated, and never if any one bit is damaged', async () => {
  const host = await startSession();
  const payload = encodeOperations([write('board.scratch', 77), wait(1000)]);
  const frame = encodeFrame({ type: FrameType.batch, sequence: 200, payload });
  for (const bit of indices(8 * (frame.length - 1))) {
    host.sendBytes(frame.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte)));
  }
  expect(await host.batch(read('board.scratch_writes'))).toEqual([0]);
  expect(host.ofType(FrameType.damaged).length).toBeGreaterThanOrEqual(8 * (frame.length - 1));

  // Some of these come while the wait runs, and the others after the reply.
  host.sendBytes(indices(30).flatMap(() => [...frame]));
  host.sendBytes(new Uint8Array(100));
  expect(await host.batch(read('board.scratch'), read('board.scratch_writes'))).toEqual([77, 1]);
  expect(host.frames.filter(({ sequence }) => sequence === 200).length).toBeGreaterThan(1);
});

test('a wait is timed by the board, and a new session cuts it short', async () => {
  const host = await startSession();
  const [samples] = await host.batch(
    write('board.clear_count', 1),
    wait(50_000),
    read('board.sample_count'),
  );
  // The read itself may let one more sample in.
  expect(samples).toBeOneOf([1000, 1001]);

  const endless = [wait(wire.LONGEST_WAIT_US), write('board.scratch', 1)];
  host.send(FrameType.batch, 99, encodeOperations(endless));
  host.send(FrameType.hello, 0, [5, 6, 7, 8]);
  await host.until(() => host.frames.find(({ sequence }) => sequence === 99));
  expect((await host.hello())[0]).toBe(0);
  expect(await host.batch(read('board.scratch_writes'))).toEqual([0]);
});

test('windows that the line cannot carry are dropped whole, flagged and counted', async () => {
  const host = await startSession();
  await host.batch(...channelWrites(RAW_CHANNELS));
  await host.stream(StreamSource.live);
  await host.until(() => windowsOf(host).length >= 20);
  const made = await host.stream(StreamSource.stopped);
  const windows = windowsOf(host);
  windows.forEach(({ counter, afterOverflow, data }, at) => {
    expect(afterOverflow).toBe(counter !== (windows[at - 1]?.counter ?? -1) + 1);
    expect(data).toEqual(windowByTheBook(sawtooth(counter), RAW_CHANNELS));
  });
  expect(made).toBeGreaterThan(windows.length);
  expect(await host.batch(read('board.dropped_windows'))).toEqual([made - windows.length]);
  expect(await host.stream(StreamSource.stopped)).toBe(0);
});

test('a trigger is placed at its sample, ahead of its window, and a bounce is not counted', async () => {
  const host = await startSession();
  const pulse = (lowUs) => [write('board.stimulus', 1), write('board.stimulus', 0), wait(lowUs)];
  await host.stream(StreamSource.live, 9);
  // Edges at 0, 2 µs (a bounce), 100 µs and 10 ms; then 10 ms later again.
  await host.batch(...[2, 95, 9890, 9997, 4000].flatMap(pulse));
  await host.stream(StreamSource.stopped);
  const frames = host.ofType(FrameType.trigger);
  const triggers = frames.map(({ payload }) => wire.decodeTrigger(payload));
  const places = triggers.map(({ counter, sample }) => 64 * counter + sample);
  // The second edge is reported only if a window began since the first.
  const [first, third, fourth] = [places[0], ...places.slice(-2)];
  expect(triggers.map(({ edges }) => edges).filter((edges) => edges !== 2)).toEqual([1, 3, 4]);
  expect(new Set(triggers.map(({ counter }) => counter)).size).toBe(triggers.length);
  expect(Math.abs(third - first - 200)).toBeLessThanOrEqual(1);
  expect(Math.abs(fourth - third - 200)).toBeLessThanOrEqual(1);
  frames.forEach((frame, at) => {
    const window = host.ofType(FrameType.window)[triggers[at].counter];
    expect(frame.sequence).toBe(9);
    expect(host.frames.indexOf(frame)).toBeLessThan(host.frames.indexOf(window));
  });
});

test('injection takes only whole frames, in order, and a new stream starts afresh', async () => {
  const host = await startSession();
  const inject = async (sequence, offset, length) => {
    const start = host.frames.length;
    host.send(
      FrameType.inject,
      sequence,
      wire.encodeInjection({ offset, data: new Uint8Array(length) }),
    );
    const isCredit = (frame) => frame.type === FrameType.credit && frame.sequence === sequence;
    return wire.decodeCredit(
      (await host.until(() => host.frames.slice(start).find(isCredit))).payload,
    );
  };
  await host.stream(StreamSource.injected);
  expect(await inject(1, 0, 0)).toEqual({ refused: false, acceptedBytes: 0, freeBytes: 4096 });
  expect(await inject(2, 0, 1020)).toMatchObject({ refused: false, acceptedBytes: 1020 });
  expect(await inject(3, 0, 1020)).toMatchObject({ refused: true, acceptedBytes: 1020 });
  expect(await inject(4, 2 ** 24 + 1020, 9)).toMatchObject({ refused: true });
  expect(await inject(5, 1020, 259)).toMatchObject({ refused: false, acceptedBytes: 1279 });
  expect(await host.stream(StreamSource.injected)).toBe(0);
  expect(await inject(6, 0, 1)).toMatchObject({ refused: false, acceptedBytes: 1 });
});

test('a host that ignores its credit is refused once the buffer is full, and no window is lost', async () => {
  const host = await startSession();
  await host.batch(...channelWrites(RAW_CHANNELS));
  await host.stream(StreamSource.injected);
  const frameCount = 60;
  const bytesAt = (offset, length) => Buffer.from(indices(length).map((at) => (offset + at) % 251));
  const longReply = encodeOperations(indices(200).map(() => read('board.scratch')));
  host.send(FrameType.batch, 100, longReply);
  for (const frame of indices(frameCount)) {
    const offset = 640 * frame;
    host.send(FrameType.inject, 0, wire.encodeInjection({ offset, data: bytesAt(offset, 640) }));
    // Repeats of the long reply keep the line from the windows.
    host.send(FrameType.batch, 100, []);
  }
  const credits = () =>
    host.ofType(FrameType.credit).map(({ payload }) => wire.decodeCredit(payload));
  const { acceptedBytes } = await host.until(() => credits().find(({ refused }) => refused));
  expect(acceptedBytes % 640).toBe(0);
  expect(acceptedBytes).toBeGreaterThan(4096);
  const windowCount = Math.floor(acceptedBytes / 1280);
  await host.until(() => windowsOf(host).length === windowCount);
  expect(windowsOf(host).map(({ counter }) => counter)).toEqual(indices(windowCount));
  // Raw words are the injected codes, by channel instead of by instant.
  const codeAt = (counter) => (channel, column) => {
    const bit = 10 * (16 * column + channel);
    return bytesAt(1280 * counter + (bit >> 3), 2).readUInt16BE() >> (6 - (bit & 7));
  };
  for (const { counter, data } of windowsOf(host)) {
    expect(data).toEqual(windowByTheBook(codeAt(counter), RAW_CHANNELS));
  }
});
