import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadChip } from '@main/chips/catalogue';
import { searchBaud } from '@main/engine/connection/searchBaud';
import { createBoard } from '@main/virtual/boards';
import { parseFaults } from '@main/virtual/faults';
import { createDevice } from '@main/virtual/models';
import { ChipbenchError } from '@shared/errors';
import { indices } from '@shared/math/arrays';
import { Random } from '@shared/math/random';
import { describeFrame } from '@shared/protocol/describe';
import { encodeFrame, FrameDecoder } from '@shared/protocol/frame';
import { resetValues } from '@shared/registers/map';
import { metricsOf, openBoard, run } from '../../test/support/bench';
import { ChipbenchBridge } from './chipbenchBridge';
import { memoryPair } from './memory';

const write = (value) => ({ kind: 'write', address: 0, value });
const read = { kind: 'read', address: 0 };

async function countingBoard(faults) {
  const applied = [];
  const tamper = ({ registers }) => {
    const apply = registers.write.bind(registers);
    registers.write = (address, value) => applied.push(value) && apply(address, value);
  };
  return { ...(await openBoard({ faults, tamper })), applied };
}

test(
  '100,000 operations at one damaged byte in 1,000: no wrong value, and no write twice',
  { timeout: 120_000 },
  async () => {
    const { bridge, applied } = await countingBoard(['corrupt=8e-4', 'drop=2e-4']);
    const random = new Random(1, 'batches');
    for (let first = 0; first < 50_000;) {
      const values = indices(Math.min(50_000 - first, Math.ceil(random.uniform(0, 60)))).map(
        () => first++,
      );
      expect(await bridge.execute(values.flatMap((value) => [write(value), read]))).toEqual(values);
    }
    expect(applied).toEqual(indices(50_000));
    expect(bridge.statistics.retries).toBeGreaterThan(500);
  },
);

test('repeats that pile up in a stall are applied once, and one that never ends is a fault', async () => {
  const { bridge, applied } = await countingBoard(['stall=0.05:0.9']);
  await sleep(100);
  for (const value of [1, 2]) expect(await bridge.execute([write(value), read])).toEqual([value]);
  expect(applied).toEqual([1, 2]);
  expect(bridge.statistics.retries).toBeGreaterThan(0);
  const dead = await openBoard({ faults: ['stall=0.05'] });
  await sleep(100);
  await expect(dead.bridge.execute([read])).rejects.toMatchObject({ code: 'board-silent' });
});

test('a reset ends a recording, names itself, and has cleared the registers', async () => {
  const board = await openBoard();
  await board.chip.write({ 'ch3.lut2': 5 }, 'test');
  const stored = await run(
    'neural.record',
    { seconds: 20 },
    {
      ...board,
      onProgress: ({ fraction }) =>
        fraction > 0.01 && board.device.registers.values['ch3.lut2'] === 5 && board.board.reset(),
    },
  );
  expect(stored.run.error.code).toBe('board-reset');
  expect(metricsOf(stored).durationS).toBeGreaterThan(0.1);
  expect(board.device.registers.values).toMatchObject(resetValues(board.chip.map));
});

test('faults are read as typed', () => {
  expect(parseFaults(['stall', 'reset=500ms'])).toMatchObject({
    stall: { atS: 1, forS: Infinity },
    resetAtS: 0.5,
  });
  for (const typed of ['stall=1:2:3', 'reset=-1', 'reset=soon'])
    expect(() => parseFaults([typed])).toThrow(/is not a fault/);
});

test.each([
  ['nothing', () => new Uint8Array(0), /does not answer.*TX goes to RX/],
  ['an echo', (bytes) => bytes, /sends back what it is sent/],
  ['a break', () => new Uint8Array(3), /only zeros/],
  [
    'a console',
    () => Buffer.from('\r\nlitex> Command not found\r\n'),
    /sends text \("litex> Command not found"\)/,
  ],
  ['another rate', () => Uint8Array.of(0xfe, 0x80, 0xf8), /no valid reply.*link search/],
])('%s from the port gets its hint', async (_, replyTo, hint) => {
  const [host, far] = memoryPair('COM3', 115_200);
  far.listen({ onData: (bytes) => far.write(replyTo(bytes)), onClosed() {} });
  await expect(ChipbenchBridge.open(host, { isHasty: true })).rejects.toThrow(hint);
});

test("the search finds the board's rate", async () => {
  const open = async (name, baud) => {
    const [host, far] = memoryPair(name, baud);
    if (baud === 2e6)
      createBoard(createDevice(loadChip('mpf-pll').map, { seed: 1 }), 'chipbench').attach(far);
    else far.listen({ onData: () => baud > 2e6 && far.write(Uint8Array.of(0xf0)), onClosed() {} });
    return host;
  };
  const { baud, tried } = await searchBaud({ port: 'COM3' }, open);
  expect(baud).toBe(2e6);
  expect(tried.map(({ result }) => result)).toEqual([
    'silence',
    'silence',
    'bytes, but no reply',
    'mpf-pll answers',
  ]);
});

test('the monitor decodes frames and marks repeats, and the test counts them', async () => {
  const { bridge } = await openBoard();
  await bridge.execute([write(0x2a), read, { kind: 'wait', durationUs: 7 }]);
  expect(bridge.traffic.entries.map(({ text }) => text)).toEqual([
    '#0 hello',
    '#0 virtual "cht16", gateware 1.0.0',
    '#1 write 0x0000 = 0x0000002A, read 0x0000, wait 7 µs',
    '#1 3 done 0x0000002A',
  ]);
  const noisy = await openBoard({ faults: ['corrupt=1e-3', 'delay=5'] });
  const stored = await run('link.test', { requests: 60 }, noisy);
  expect(metricsOf(stored).roundTripS).toBeGreaterThan(0.004);
  expect(noisy.bridge.traffic.entries.filter(({ text }) => text.endsWith(', again'))).toHaveLength(
    noisy.bridge.statistics.retries,
  );
  expect(stored.run.warnings).toEqual([expect.stringMatching(/Frames get damaged/)]);
});

const anyFrame = fc.record({
  type: fc.constantFrom(1, 2, 3, 4, 0x81, 0x82, 0x83, 0x84, 0x90, 0x91, 0xff, 0x55),
  sequence: fc.nat(3),
  payload: fc.uint8Array({ maxLength: 40 }),
});

test('any bytes leave the frame decoder in step, and any frame has a description', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 2000 }), fc.nat(3), anyFrame, (junk, flood, frame) => {
      const frames = [];
      const decoder = new FrameDecoder(
        (found) => frames.push(found),
        () => {},
      );
      for (const bytes of [
        junk,
        new Uint8Array(flood * 20_000).fill(7),
        Uint8Array.of(0),
        encodeFrame(frame),
      ])
        decoder.push(bytes);
      expect(frames).toEqual([frame]);
      expect(describeFrame(frame, () => undefined)).toMatch(/\w/);
    }),
  );
});

test('sound frames of nonsense crash neither end', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(anyFrame, { minLength: 1, maxLength: 6 }), async (frames) => {
      const { bridge, boardEnd } = await openBoard({
        definition: loadChip('examples/tiny-dac.map.yaml'),
      });
      for (const frame of frames)
        for (const end of [boardEnd, bridge.transport]) end.write(encodeFrame(frame));
      const outcome = await Promise.race([
        bridge.execute([read]).catch((error) => error),
        sleep(30, []),
      ]);
      expect(Array.isArray(outcome) || outcome instanceof ChipbenchError).toBe(true);
      await bridge.close();
    }),
    { numRuns: 60 },
  );
});
