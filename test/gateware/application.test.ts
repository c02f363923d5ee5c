// The application, unchanged, against the Verilog in Verilator.
import { existsSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { ChipbenchBridge } from '@main/link/chipbenchBridge';
import { indices } from '@shared/math/arrays';
import { Random } from '@shared/math/random';
import { packInjection } from '@shared/neural/injection';
import { buildSimulator, EXAMPLE_MAP } from '../../scripts/gateware.mjs';
import { dataFile, SEEG } from '../support/data';
import {
  BUILD_DEADLINE_MS,
  channelWrites,
  exampleMap,
  read,
  startBoard,
  windowByTheBook,
  write,
} from '../support/gateware';
import { newUser, startProcess, waitFor } from '../support/processes';

const SLOW_MS = 180_000;

beforeAll(() => void buildSimulator(), BUILD_DEADLINE_MS);

/** What `npm run gateware:sim` starts. */
async function serveBoard() {
  const { output } = startProcess(process.execPath, ['scripts/gatewareSim.mjs', '--json']);
  await waitFor(() => output.stdout.endsWith('\n'), 'the simulated board');
  return JSON.parse(output.stdout).port;
}

function userOn(port, user = newUser()) {
  return (...words) => user.json(...words, '--port', port, '--chip', EXAMPLE_MAP);
}

/** A cable that damages or loses one byte in `oneIn`, each way. */
function openBadCable(oneIn) {
  const board = startBoard();
  const spoiler = (purpose) => {
    const random = new Random(5, purpose);
    return (bytes) =>
      Uint8Array.from(
        [...bytes].flatMap((byte) => {
          const draw = random.uniform(0, 2 * oneIn);
          return draw < 1 ? [] : draw < 2 ? [byte ^ (1 << Math.floor(8 * (draw - 1)))] : [byte];
        }),
      );
  };
  const [towardsBoard, towardsHost] = [spoiler('to the board'), spoiler('to the host')];
  return ChipbenchBridge.open({
    name: 'a bad cable',
    listen: ({ onData }) => board.stdout.on('data', (bytes) => onData(towardsHost(bytes))),
    write: (bytes) => board.stdin.write(towardsBoard(bytes)),
    pendingBytes: () => 0,
    close: async () => undefined,
  });
}

test('through a pseudo-terminal, the board starts as its map says and passes the register test', async () => {
  const user = newUser();
  const terminal = user.path('tty');
  const address = (await serveBoard()).replace('tcp://', 'tcp:');
  startProcess('socat', [`pty,raw,echo=0,link=${terminal}`, `${address},nodelay`]);
  await waitFor(() => existsSync(terminal), 'socat');
  const chipbench = userOn(terminal, user);

  const settings = exampleMap.fields.filter(({ access }) => access === 'rw');
  expect((await chipbench('reg', 'read')).result.values).toMatchObject(
    Object.fromEntries(settings.map(({ name, reset }) => [name, reset])),
  );
  expect(await chipbench('reg', 'test')).toMatchObject({
    status: 0,
    result: {
      outcome: 'pass',
      source: 'simulated',
      metrics: { testedFields: { value: settings.length }, failedFields: { value: 0 } },
    },
  });
});

test(
  'real iEEG plays back bit for bit',
  async ({ skip }) => {
    const file = dataFile(SEEG, skip);
    const { status, result } = await userOn(await serveBoard())('neural', 'playback', file);
    expect({ status, source: result.source }).toEqual({ status: 0, source: 'simulated' });
    expect(result.metrics).toMatchObject({
      snrDb: { value: expect.closeTo(20.78, 2) },
      comparedWords: { value: 64_896 },
      mismatchedWords: { value: 0 },
      lostWindows: { value: 0 },
    });
  },
  SLOW_MS,
);

test('the peripherals and the live stream work from the command line', async () => {
  const chipbench = userOn(await serveBoard());
  const set = async (...values) =>
    expect((await chipbench('reg', 'write', ...values)).status).toBe(0);
  await set('spi.transmit=0xA5', 'scan.last_bit=23', 'scan.transmit0=0xC0FFEE', 'prbs.run=1');
  await set('spi.start=1', 'scan.shift=1', 'scan.update=1', 'frequency.start=1');
  await set('scan.transmit0=0', 'scan.capture=1', 'scan.shift=1');
  const { result } = await chipbench('neural', 'record', '--seconds', '0.1', '--out', 'a.edf');
  expect(result).toMatchObject({ outcome: 'done', metrics: { lostWindows: { value: 0 } } });
  const { values } = (await chipbench('reg', 'read')).result;
  expect(values).toMatchObject({
    'spi.receive': 0xa5,
    'scan.receive0': 0xc0ffee,
    'prbs.locked': 1,
    'prbs.errors': 0,
    'frequency.count': 12_000,
  });
  expect(values['prbs.bits_low']).toBeGreaterThan(1_200_000);
});

test(
  'over a bad cable, every value is right and every write is applied once',
  async () => {
    const bridge = await openBadCable(1000);
    for (const batch of indices(250)) {
      const values = indices(10).map((at) => (0x9e3779b1 * (10 * batch + at)) % 2 ** 32);
      const pairs = values.flatMap((value) => [
        write('board.scratch', value),
        read('board.scratch'),
      ]);
      expect(await bridge.execute(pairs)).toEqual(values);
    }
    expect(await bridge.execute([read('board.scratch_writes')])).toEqual([2500]);
    expect(bridge.statistics.retries).toBeGreaterThan(20);
  },
  SLOW_MS,
);

test(
  'over a bad cable, full-scale codes in mixed modes give the words that the protocol defines',
  async () => {
    const random = new Random(2, 'codes');
    const below = (limit) => Math.floor(random.uniform(0, limit));
    const bridge = await openBadCable(5000);
    const { signal } = new AbortController();
    // These leave 0, 2, 4 and 6 bits in the last byte.
    for (const rawChannels of [[], [0, 7, 8], [3, 15], [14]]) {
      const channels = indices(16).map((channel) =>
        rawChannels.includes(channel) ? {} : { rows: [0, 63, ...indices(6).map(() => below(64))] },
      );
      const shapes = [() => -512, () => 511, (column) => (column % 2 ? -512 : 511)];
      const played = indices(10).map((counter) =>
        indices(16).map(() =>
          Int16Array.from(indices(64), shapes[counter] ?? (() => below(1024) - 512)),
        ),
      );
      await bridge.execute(channelWrites(channels));
      const windows = [];
      const stream = await bridge.startStream('injected', (window) => windows.push(window));
      const made = await stream.stopAfter(async () => {
        for (const codes of played) {
          await stream.inject(packInjection({ windowSamples: 64, sampleBits: 10 }, codes), signal);
        }
        await stream.drain(played.length, signal);
      });
      expect(made).toBe(played.length);
      expect(windows.length).toBeGreaterThan(2);
      for (const { counter, data } of windows) {
        const codeAt = (channel, column) => played[counter][channel][column];
        expect(Buffer.from(data)).toEqual(windowByTheBook(codeAt, channels));
      }
    }
  },
  SLOW_MS,
);
