import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { indices } from '@shared/math/arrays';
import { encodeFrame } from '@shared/protocol/frame';
import { openBoard } from '../../test/support/bench';
import { splitIntoBatches } from './batches';
import { ByteQueue } from './byteQueue';
import { explainOpenError } from './serial';

const never = new AbortController().signal;
const write = (value) => ({ kind: 'write', address: 0, value });
const read = { kind: 'read', address: 0 };

function countWrites(applied) {
  return ({ registers }) => {
    const apply = registers.write.bind(registers);
    registers.write = (address, value) => applied.push(value) && apply(address, value);
  };
}

describe('requests', () => {
  test('a lost reply is repeated, and the write is not', async () => {
    const applied = [];
    let replies = 0;
    const wrap = (end) => ({ ...end, write: (bytes) => ++replies === 2 || end.write(bytes) });
    const { bridge } = await openBoard({ tamper: countWrites(applied), wrap });
    expect(await bridge.execute([write(7), read])).toEqual([7]);
    expect(bridge.statistics.retries).toBe(1);
    expect(applied).toEqual([7]);
  });

  test('a board slower than the first deadline is still heard', async () => {
    const applied = [];
    const { bridge } = await openBoard({ faults: ['delay=350'], tamper: countWrites(applied) });
    for (const value of [1, 2]) expect(await bridge.execute([write(value), read])).toEqual([value]);
    expect(applied).toEqual([1, 2]);
  });

  test('an address that no register answers is named', async () => {
    const { bridge } = await openBoard();
    await expect(bridge.execute([read, { kind: 'read', address: 0xbad0 }])).rejects.toThrow(
      'no register at 0xBAD0',
    );
    expect(await bridge.execute([read])).toEqual([0]);
  });

  test('a board that has lost its session was reset', async () => {
    let isReset = false;
    const refusal = encodeFrame({ type: 0x82, sequence: 1, payload: Uint8Array.of(4) });
    const { bridge } = await openBoard({
      wrap: (end) => ({ ...end, write: (bytes) => end.write(isReset ? refusal : bytes) }),
    });
    isReset = true;
    await expect(bridge.execute([read])).rejects.toMatchObject({ code: 'board-reset' });
    expect((await bridge.lost).code).toBe('board-reset');
  });

  test('batches keep their order and their limit, and a wait keeps its neighbours', () => {
    const step = fc.constantFrom(
      [read],
      [write(1)],
      [write(2), { kind: 'wait', durationUs: 5 }, read],
    );
    fc.assert(
      fc.property(
        fc.array(step, { size: 'medium' }),
        fc.integer({ min: 32, max: 200 }),
        (steps, limit) => {
          const batches = splitIntoBatches(steps.flat(), limit);
          expect(batches.flat()).toEqual(steps.flat());
          for (const batch of batches) {
            expect(
              5 * batch.length + 4 * batch.filter(({ kind }) => kind === 'write').length,
            ).toBeLessThanOrEqual(limit);
            expect([batch[0].kind, batch.at(-1).kind]).not.toContain('wait');
          }
        },
      ),
    );
  });
});

describe('streams', () => {
  async function listen(options, windowCount) {
    const { bridge } = await openBoard(options);
    const windows = new Map();
    const stream = await bridge.startStream('live', ({ counter, data }) =>
      windows.set(counter, data),
    );
    await stream.stopAfter(async () => {
      // Replies come between the windows.
      expect(await bridge.execute([write(9), read])).toEqual([9]);
      await stream.until(() => stream.windowCount >= windowCount, never);
    });
    return { stream, windows, bridge };
  }

  test('every damaged window is counted, and every other one is right', async () => {
    const damaged = await listen({ faults: ['corrupt=5e-4,drop=1e-4'] }, 300);
    // A stop that has to be retried makes the damaged stream longer than was asked.
    const clean = await listen({}, damaged.stream.windowCount);
    expect(clean.stream.lostWindows).toBe(0);
    expect(damaged.stream.lostWindows).toBeGreaterThan(20);
    expect(damaged.windows.size + damaged.stream.lostWindows).toBe(damaged.stream.windowCount);
    for (const [counter, data] of damaged.windows) expect(data).toEqual(clean.windows.get(counter));
  });

  test('a line at half the needed rate loses half the windows, and says why', async () => {
    const { stream, windows } = await listen({ baud: 431_250 }, 400);
    // The board's transmit buffer holds 30 windows.
    expect(Math.abs(windows.size - 30 - stream.windowCount / 2)).toBeLessThan(4);
    expect(stream.overflowed).toBe(true);
  });

  test('a model that is slower than real time still lets requests through', async () => {
    let made = 0;
    const tamper = (device) =>
      (device.nextWindow = () => {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 8);
        return Uint8Array.of(made++);
      });
    const { bridge } = await openBoard({ tamper });
    const stream = await bridge.startStream('live', () => {});
    await stream.stopAfter(async () => {
      await stream.until(() => made >= 60, never);
      const before = made;
      await bridge.execute([read]);
      expect(made - before).toBeLessThan(30);
    });
  });

  test('the virtual chip never runs ahead of 20 kS/s', async () => {
    const startedAtMs = performance.now();
    const { stream } = await listen({}, 100);
    expect(stream.windowCount * 3.2).toBeLessThanOrEqual(performance.now() - startedAtMs);
  });

  test.each([[[]], [['corrupt=1e-3', 'drop=2e-4']]])(
    'injected bytes arrive once and in order, with faults %j',
    async (faults) => {
      const received = [];
      const tamper = (device) =>
        (device.nextWindow = (bytes) => received.push(Buffer.from(bytes)) && Uint8Array.of(1));
      const { bridge } = await openBoard({ faults, tamper });
      const sent = Buffer.from(
        indices(80 * 1280).map((index) => (index * index + (index >> 8)) % 251),
      );
      const stream = await bridge.startStream('injected', () => {});
      const madeWindows = await stream.stopAfter(async () => {
        await stream.inject(sent, never);
        await stream.drain(80, never);
      });
      expect(madeWindows).toBe(80);
      expect(Buffer.concat(received).equals(sent)).toBe(true);
    },
  );

  test('a lost link ends the stream with its cause', async () => {
    const { bridge, boardEnd } = await openBoard();
    const stream = await bridge.startStream('live', () => {});
    void sleep(30).then(() => boardEnd.close());
    await expect(stream.stopAfter(() => stream.until(() => false, never))).rejects.toMatchObject({
      code: 'link-lost',
    });
  });
});

test('the byte queue behaves like an array', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(5000), fc.nat(5000))), (steps) => {
      const queue = new ByteQueue();
      let model = Buffer.alloc(0);
      for (const [pushed, dropped] of steps) {
        const bytes = Buffer.from(indices(pushed).map((index) => index + dropped));
        queue.push(bytes);
        queue.drop(Math.min(dropped, queue.length));
        model = Buffer.concat([model, bytes]).subarray(dropped);
        expect(model.equals(queue.peek(0, queue.length))).toBe(true);
      }
    }),
  );
});

test.each([
  ['Error: Permission denied, cannot open /dev/ttyUSB0', 'port-forbidden'],
  ['Error Resource temporarily unavailable Cannot lock port', 'port-busy'],
  ['Opening COM3: Access denied', 'port-busy'],
  ['Opening COM9: File not found', 'port-missing'],
])('%s', (message, code) => {
  expect(explainOpenError(new Error(message), 'port', 9600)).toMatchObject({ kind: 'bench', code });
});
