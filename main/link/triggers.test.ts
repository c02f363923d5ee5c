import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { encodeFrame, FrameDecoder } from '@shared/protocol/frame';
import { decodeTrigger, decodeWindow, encodeTrigger, FrameType } from '@shared/protocol/messages';
import { openBoard, run } from '../../test/support/bench';
import { LiveMonitor } from '../engine/liveMonitor';
import { withRecording } from '../files/recordings';
import { BoardStream } from './boardStream';

const FOUR_HERTZ = { 'stimulator.enable': 1, 'stimulator.rate': 2 };

const marksOf = ({ paths }) =>
  withRecording(paths.recording, ({ info }) =>
    info.annotations.flatMap(({ onsetS, text }) =>
      text === 'BAD_ACQ_SKIP' ? [] : [[onsetS, text]],
    ),
  );

/** A cable that sends whatever `change` makes of each frame of the board's. */
const cable = (change) => (end) => {
  const frames = new FrameDecoder(
    (frame) => change(frame).forEach((changed) => end.write(encodeFrame(changed))),
    () => {},
  );
  return Object.assign(Object.create(end), { write: (bytes) => frames.push(bytes) });
};

async function record(values, board) {
  const { session } = await openBoard(board);
  await session.chip.write(values, 'test');
  return run('neural.record', { seconds: 0.7, mark: ['0.4=typed'] }, { session });
}

test("the protocol's trigger frame", () => {
  const [, hex] = /^trigger +(.*)$/m.exec(readFileSync('docs/protocol.md', 'utf8'));
  const payload = encodeTrigger({ counter: 468, sample: 48, edges: 2 });
  expect([...encodeFrame({ type: 0x91, sequence: 7, payload })]).toEqual(
    hex.split(' ').map((byte) => parseInt(byte, 16)),
  );
});

test('pulses become annotations, which decoding again keeps; at reset there are none', async () => {
  const [on, off] = await Promise.all([record(FOUR_HERTZ), record({})]);
  const expected = [
    [0.125, 'trigger'],
    [0.375, 'trigger'],
    [0.4, 'typed'],
    [0.625, 'trigger'],
  ];
  expect(marksOf(on)).toEqual(expected);
  expect(marksOf(await run('neural.decode', { file: on.paths.recording }))).toEqual(expected);
  expect(marksOf(off)).toEqual([[0.4, 'typed']]);
});

test('lost windows move no mark, and a lost trigger is told', async () => {
  // The first pulse is in window 39.
  const isLost = ({ type, payload }) =>
    (type === FrameType.window && Math.abs(decodeWindow(payload).counter - 35) < 10) ||
    (type === FrameType.trigger && decodeTrigger(payload).edges === 2);
  const stored = await record(FOUR_HERTZ, {
    wrap: cable((frame) => (isLost(frame) ? [] : [frame])),
  });
  expect(marksOf(stored)).toEqual([
    [0.125, 'trigger'],
    [0.4, 'typed'],
    [0.625, 'trigger'],
  ]);
  expect(stored.run.warnings).toContainEqual(expect.stringContaining('No mark came for 1 edge '));
});

test('a trigger outside its window is a fault of the gateware', async () => {
  const payload = encodeTrigger({ counter: 39, sample: 64, edges: 1 });
  const wrap = cable((frame) => [frame.type === FrameType.trigger ? { ...frame, payload } : frame]);
  expect((await record(FOUR_HERTZ, { wrap })).run.error.message).toContain('sample 64 of a window');
});

test('a trigger counts once, also past 32 bits of windows', () => {
  const heard = [];
  const stream = new BoardStream(
    {},
    () => {},
    {},
    () => {},
    (trigger) => heard.push(trigger),
  );
  stream.windowCount = 2 ** 32 - 1;
  stream.onTrigger({ counter: 1, sample: 5, edges: 1 });
  stream.onTrigger({ counter: 1, sample: 5, edges: 1 });
  expect(heard).toEqual([{ counter: 2 ** 32 + 1, sample: 5, edges: 1 }]);
});

test('the live view marks a pulse at its place, also after a pause', async () => {
  const { session } = await openBoard();
  await session.chip.write(FOUR_HERTZ, 'test');
  const monitor = new LiveMonitor(() => {});
  const marks = () => monitor.buffer.figure({ spanS: 10, columns: 1000 })?.marks ?? [];
  const watch = async () => {
    const seen = marks().length;
    monitor.resume(session, await session.snapshot());
    await expect.poll(() => marks().length, { timeout: 5000 }).toBeGreaterThan(seen);
    await monitor.pause();
    return marks()[seen];
  };
  expect(await watch()).toEqual({ timeS: 0.125, text: 'trigger' });
  const pausedAtS = monitor.buffer.timeS;
  // A pause leaves a break of one window.
  expect((await watch()).timeS).toBeCloseTo(pausedAtS + 0.0032 + 0.125, 9);
});
