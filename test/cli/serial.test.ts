// The built command line against a virtual board in another process.
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { dataFile, SEEG } from '../support/data';
import { buildEdf, tones } from '../support/edf';
import { boardOnCable, newUser, serialCable, startProcess, waitFor } from '../support/processes';

const DAC_MAP = resolve('examples/tiny-dac.map.yaml');
const benchFault = (code) => ({
  status: 3,
  result: { error: { code, message: expect.stringMatching(/^[^\n]+\.$/) } },
});

async function startRecording(user, ...words) {
  const recorder = user.start('neural', 'record', '--out', 'a.edf', '--json', ...words);
  await waitFor(
    () => existsSync(user.path('a.edf')) && statSync(user.path('a.edf')).size > 200_000,
    'samples',
  );
  return recorder;
}

test('real iEEG plays through a serial cable at the reference figures', async ({ skip }) => {
  const user = newUser();
  const file = dataFile(SEEG, skip);
  const { port } = await boardOnCable(user);
  const linear = await user.json('neural', 'playback', file, '--port', port);
  expect(linear).toMatchObject({
    status: 0,
    result: { format: 1, procedure: 'neural.playback', outcome: 'done', source: 'simulated' },
  });
  expect(linear.result.metrics).toMatchObject({
    snrDb: { value: expect.closeTo(20.78, 2), unit: 'dB' },
    mismatchedWords: { value: 0 },
    lostWindows: { value: 0 },
  });
  const learned = await user.json(
    'neural',
    'playback',
    file,
    '--port',
    port,
    '--decoder',
    'learned',
  );
  expect(learned.result.metrics.snrDb.value).toBeGreaterThan(24.2);

  const learning = await user.json('neural', 'learn', file, '--out', 'learned.yaml');
  expect(learning.result.details.rows).toEqual(linear.result.details.rows);
  expect(
    (await user.json('reg', 'diff', 'learned.yaml', '--port', port)).result.differences,
  ).toEqual([]);
});

test('registers keep their values between commands, and an invalid profile changes none', async () => {
  const user = newUser();
  const { port } = await boardOnCable(user);
  const reg = (...words) => user.json('reg', ...words, '--port', port);
  expect((await reg('write', 'ch0.lut3=0x2A', 'ch1.gain=37dB')).result.values).toEqual({
    'ch0.lut3': 42,
    'ch1.gain': 2,
  });
  await reg('dump', '--out', 'saved.yaml');

  writeFileSync(user.path('bad.yaml'), 'fields:\n  ch0.lut3: 1\n  ch15.lut7: 64\n');
  expect(await reg('apply', 'bad.yaml')).toMatchObject({
    status: 2,
    result: { error: { code: 'out-of-range' } },
  });
  expect((await reg('write', 'ch0.lut3=1', 'ch0.mode=fast')).status).toBe(2);
  writeFileSync(user.path('good.yaml'), 'ch0.lut3: 1');
  expect(
    (await user.json('neural', 'playback', 'bad.yaml', '--profile', 'good.yaml', '--port', port))
      .status,
  ).toBe(2);
  expect((await reg('read', 'ch0.lut3')).result.values).toEqual({ 'ch0.lut3': 42 });

  const { stderr } = await reg('write', 'ch*.mode=raw');
  expect(stderr).toContain(
    'streams at up to 4.06 Mbaud with framing, but the port runs at 1 Mbaud',
  );
  expect((await reg('diff', 'saved.yaml')).result.differences).toHaveLength(16);
  expect((await reg('apply', 'saved.yaml')).result.values['ch7.mode']).toBe(1);
  expect((await user.json('reg', 'log', '--last', '1000')).result[0]).toMatchObject({
    field: 'ch0.lut3',
    before: 16,
    written: 42,
    result: 'verified',
  });
});

test('a missing, silent or busy port, a file, and the wrong chip are bench faults', async () => {
  const user = newUser();
  const read = (port, ...words) => user.json('reg', 'read', '--port', port, ...words);
  const { boardEnd, port } = await boardOnCable(user, DAC_MAP);
  writeFileSync(user.path('notes.txt'), 'mine');
  expect(await read(user.path('ttyUSB9'))).toMatchObject(benchFault('port-missing'));
  expect(await read(user.path('notes.txt'))).toMatchObject(benchFault('not-a-port'));
  expect(readFileSync(user.path('notes.txt'), 'utf8')).toBe('mine');
  expect(await read((await serialCable()).hostEnd)).toMatchObject(benchFault('board-silent'));
  expect(await read(boardEnd)).toMatchObject(benchFault('port-busy'));
  expect(await read(port, '--chip', 'cht16')).toMatchObject(benchFault('wrong-chip'));
  expect((await read(port, '--chip', DAC_MAP)).result.values).toMatchObject({ revision: 2 });
});

test('a killed recorder leaves a file that opens, and a board that answers', async () => {
  const user = newUser();
  const { port } = await boardOnCable(user);
  await (await startRecording(user, '--port', port)).stop('SIGKILL');
  const { result, stderr } = await user.json('inspect', 'a.edf');
  expect(result.channels[0].samples).toBeGreaterThanOrEqual(5000);
  expect(stderr).toContain('never closed');
  expect((await user.json('runs')).result).toMatchObject([
    { status: 'interrupted', outcome: 'error' },
  ]);
  expect((await user.json('neural', 'decode', 'a.edf')).result.metrics.lostWindows.value).toBe(0);
  expect((await user.json('reg', 'read', '--port', port)).status).toBe(0);
});

test('an unplug ends a recording as an error, and keeps what it had', async () => {
  const user = newUser();
  const { port, unplug } = await boardOnCable(user);
  const recorder = await startRecording(user, '--port', port, '--seconds', '60');
  await unplug();
  const { status, stdout } = await recorder.ended;
  const { outcome, metrics } = JSON.parse(stdout);
  expect({ status, outcome }).toEqual({ status: 3, outcome: 'error' });
  const { result } = await user.json('inspect', 'a.edf');
  expect(metrics.lostWindows.value > 0).toBe(result.gaps.length > 0);
  expect(result).toMatchObject({
    warnings: [],
    durationS: expect.closeTo(metrics.durationS.value),
  });
  expect((await user.json('runs')).result).toMatchObject([{ status: 'interrupted' }]);
});

test('a full disk ends a recording as interrupted, and it opens up to there', async () => {
  const user = newUser();
  // A limit on the size of a file, in blocks of 512 bytes, fails a write as a full disk does.
  const command = `ulimit -f 2000; exec "$0" "$1" neural record --port virtual --out a.edf --json`;
  const { status, stdout } = await startProcess(
    'sh',
    ['-c', command, process.execPath, resolve('out/main/cli.js')],
    { env: user.env, cwd: user.path('') },
  ).ended;
  expect([status, JSON.parse(stdout).error.code]).toEqual([3, 'disk-full']);
  const bytesASecond = 2 * 16 * 20_000;
  expect((await user.json('inspect', 'a.edf')).result.durationS).toBeGreaterThan(
    (2000 * 512) / bytesASecond - 0.2,
  );
  expect((await user.json('runs')).result).toMatchObject([{ status: 'interrupted' }]);
});

test('UARTBone works over a cable, with its frames traced, and a pseudo-terminal has no DTR', async () => {
  const user = newUser();
  const { port } = await boardOnCable(user, 'mpf-pll', '--bridge', 'uartbone');
  const reg = (...words) => user.json('reg', ...words, '--port', port, '--bridge', 'uartbone');
  expect((await reg('read')).result.error.code).toBe('no-chip');
  const { result, stderr } = await reg('write', 'board.scratch=7', '--chip', 'mpf-pll', '--trace');
  expect(result).toMatchObject({ values: { 'board.scratch': 7 }, source: 'simulated' });
  expect(stderr).toContain('> write board.scratch = 0x00000007, read board.scratch');
  expect(await reg('read', '--chip', 'mpf-pll', '--dtr', 'off')).toMatchObject(
    benchFault('no-lines'),
  );
  expect(
    (await user.json('link', 'search', '--port', port, '--bridge', 'uartbone', '--chip', 'mpf-pll'))
      .result.baud,
  ).toBe(1e6);
});

test.each([
  [['--seconds', '60'], 130, 'cancelled'],
  [[], 0, 'done'],
])('Ctrl-C in a recording with %j', async (words, expectedStatus, outcome) => {
  const user = newUser();
  const { status, stdout } = await (
    await startRecording(user, '--port', 'virtual', ...words)
  ).stop('SIGINT');
  expect([status, JSON.parse(stdout).outcome]).toEqual([expectedStatus, outcome]);
  expect((await user.json('inspect', 'a.edf')).result).toMatchObject({ warnings: [], gaps: [] });
});

test('a board on TCP, fed from a file, sends that file to one client at a time', async () => {
  const user = newUser();
  const values = tones(1280);
  writeFileSync(
    user.path('in.edf'),
    buildEdf({ signals: [{ label: 'a', perRecord: 1280, values }] }),
  );
  const { port } = await user.serve(
    'virtual',
    'cht16',
    '--port',
    'tcp://127.0.0.1:0',
    '--input',
    'in.edf',
  );
  await user.json('neural', 'program', '--mode', 'raw', '--chip-channels', '0', '--port', port);
  const recorder = await startRecording(user, '--port', port);
  expect(await user.json('reg', 'read', '--port', port)).toMatchObject(benchFault('port-busy'));
  await recorder.stop('SIGINT');

  const [fed, idle] = (await user.json('inspect', 'a.edf')).result.channels;
  const slope = (fed.head[4] - fed.head[0]) / (values[4] - values[0]);
  expect(slope).toBeGreaterThan(1);
  fed.head.forEach((value, at) =>
    expect(Math.abs(value - fed.head[0] - slope * (values[at] - values[0]))).toBeLessThan(6),
  );
  expect(idle.head).toEqual(new Array(5).fill(expect.closeTo(0, 9)));
});
