import { expect, test } from 'vitest';
import { loadChip } from '@main/chips/catalogue';
import { indices } from '@shared/math/arrays';
import { parseMap } from '@shared/registers/parseMap';
import { metricsOf, openBoard, run } from '../../../test/support/bench';
import { memoryPair } from '../memory';
import { mostBurstWords, planTransfers } from './transfers';
import { UartboneBridge } from './uartboneBridge';

const MAP = parseMap(`
  chip: soc
  registers:
    - { name: scratch, address: 0xF0000004, fields: [{ name: ctrl_scratch, bits: '31:0' }] }
    - { name: fifo, address: 0xF0000010, fields: [{ name: rxtx, bits: '7:0', access: ro, onRead: other }] }`);
const GREETING = ['04023c000001', '1234567812345678'];
const read = (address) => ({ kind: 'read', address });
const write = (address, value) => ({ kind: 'write', address, value });

/** Each line is what the host must send, and the reply, in hexadecimal. */
async function scripted(lines) {
  const [host, far] = memoryPair('script', 115_200);
  const heard = [];
  far.listen({
    onData(bytes) {
      const [, reply = ''] = lines[heard.push(Buffer.from(bytes).toString('hex')) - 1] ?? [];
      for (const byte of Buffer.from(reply, 'hex')) far.write(Uint8Array.of(byte));
    },
    onClosed() {},
  });
  return {
    bridge: await UartboneBridge.open(host, MAP),
    expectAllSaid: () => expect(heard).toEqual(lines.map(([sent]) => sent)),
  };
}

test("the bytes are LiteX's, and a real board is not taken for a virtual one", async () => {
  const { bridge, expectAllSaid } = await scripted([
    GREETING,
    ['01013c0000011234567802013c000001', '12345678'],
    ['01023c0000020000000100000002' + '02013c000001', '12345678'],
    ['02023c000002', 'deadbeef00000002'],
  ]);
  expect(bridge.identity).toMatchObject({ virtual: false, chip: 'soc' });
  expect(await bridge.execute([write(0xf0000004, 0x12345678), read(0xf0000004)])).toEqual([
    0x12345678,
  ]);
  const timed = [
    write(0xf0000008, 1),
    write(0xf000000c, 2),
    { kind: 'wait', durationUs: 30_000 },
    read(0xf0000008),
    read(0xf000000c),
  ];
  const startedAtMs = performance.now();
  expect(await bridge.execute(timed)).toEqual([0xdeadbeef, 2]);
  expect(performance.now() - startedAtMs).toBeGreaterThanOrEqual(30);
  expectAllSaid();
});

test('a short reply repeats a plain read, but never a write or a read with a side effect', async () => {
  const { bridge, expectAllSaid } = await scripted([
    GREETING,
    ['02013c000001', '123456'],
    ['02013c000001', '12345678'],
    ['02013c000004', '00'],
    ['01013c0000010000000502013c000001'],
  ]);
  expect(await bridge.execute([read(0xf0000004)])).toEqual([0x12345678]);
  await expect(bridge.execute([read(0xf0000010)])).rejects.toMatchObject({ code: 'unconfirmed' });
  await expect(bridge.execute([write(0xf0000004, 5)])).rejects.toMatchObject({
    code: 'unconfirmed',
  });
  expectAllSaid();
});

test('an echo is no board', async () => {
  const [host, far] = memoryPair('loop', 115_200);
  far.listen({ onData: (bytes) => far.write(bytes), onClosed() {} });
  await expect(UartboneBridge.open(host, MAP)).rejects.toThrow(/sends back what it is sent/);
});

test('bursts stay within 50 ms of the line, and operations keep their order', () => {
  expect([115_200, 9600, 12e6].map(mostBurstWords)).toEqual([142, 10, 255]);
  const operations = indices(300).map((at) =>
    at % 50 < 27 ? write(4 * at, at) : read(4 * at + (at % 7 ? 0 : 400)),
  );
  const transfers = planTransfers(operations, 10);
  expect(transfers.flatMap(({ writes, reads }) => [...writes.flat(), ...reads])).toEqual(
    operations,
  );
  for (const burst of transfers.flatMap(({ writes, reads }) => [...writes, reads])) {
    expect(burst.length).toBeLessThanOrEqual(10);
    expect(burst.map(({ address }) => address - burst[0].address)).toEqual(
      indices(burst.length).map((at) => 4 * at),
    );
  }
});

test('procedures run over it, and a virtual board behind it is marked as one', async () => {
  const board = await openBoard({ protocol: 'uartbone', definition: loadChip('mpf-pll') });
  expect((await run('reg.test', {}, board)).run).toMatchObject({
    outcome: 'pass',
    source: 'simulated',
  });
  expect(Math.abs(metricsOf(await run('pll.lock', {}, board)).frequencyErrorPpm)).toBeLessThan(100);
  const streaming = await run(
    'neural.record',
    { seconds: 1 },
    await openBoard({ protocol: 'uartbone' }),
  );
  expect(streaming.run.error.message).toMatch(/carries no stream/);
});
