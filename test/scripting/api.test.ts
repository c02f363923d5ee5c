// The built package, as a script gets it, beside the command line.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test, vi } from 'vitest';
import { boardOnCable, newUser } from '../support/processes';
import { atCleanUp } from '../support/scratch';

const user = newUser();
vi.stubEnv('CHIPBENCH_HOME', user.home);
const chipbench = createRequire(import.meta.url)('chipbench');

async function connect(options = {}) {
  const board = await chipbench.connect({ port: 'virtual', ...options });
  atCleanUp(board.close);
  return board;
}

const refused = (promise, code, message = /;/) =>
  expect(promise).rejects.toMatchObject({ code, message: expect.stringMatching(message) });

test('it exports what it declares, and no more', () => {
  const declarations = readFileSync('main/scripting/chipbench.d.ts', 'utf8');
  const names = [...declarations.matchAll(/^export (?:const|class|function) (\w+)/gm)];
  expect(Object.keys(chipbench).sort()).toEqual(names.map(([, name]) => name).sort());
});

test('fields by code, name and physical value, across a serial cable', async () => {
  const { port } = await boardOnCable(user);
  const board = await connect({ port });
  expect(board).toMatchObject({ chip: 'cht16', virtual: true, instruments: [] });
  const settings = { 'ch0.gain': '37 dB', 'ch1.gain': { value: 37 }, 'ch2.gain': 2n };
  const gain = { code: 2, value: 37, unit: 'dB' };
  expect(Object.values(await board.write(settings))).toEqual([gain, gain, gain]);
  await board.write({ 'ch0.mode': 'raw', 'ch*.lut3': '0x11' });
  expect(await board.read('CH0.MODE')).toMatchObject({ enum: 'raw' });
  expect(Object.keys(await board.readMany(['ch*.lut3']))).toHaveLength(16);

  await refused(board.write({ 'ch0.lut3': 1, 'ch0.gain': 37 }), 'out-of-range');
  await refused(board.write({ 'ch0.gain': { value: 99 } }), 'out-of-range', /99 dB/);
  await refused(board.write({ 'ch0.mode': { value: 1 } }), 'no-unit');
  await refused(board.write({ 'ch0.lut3': NaN }), 'usage');
  await refused(board.read('ch0.gian'), 'unknown-field', /ch0.gain/);
  await board.saveProfile(user.path('saved.yaml'));
  await board.close();
  await refused(board.read('ch0.gain'), 'closed');

  const { result } = await user.json('reg', 'read', 'ch0.lut3', 'ch1.gain', '--port', port);
  expect(result.values).toEqual({ 'ch0.lut3': 17, 'ch1.gain': 2 });
  const applied = await (await connect()).applyProfile(user.path('saved.yaml'));
  expect(applied['ch15.lut3']).toMatchObject({ code: 17 });
});

test('calls that are not awaited keep their order and their values', async () => {
  const [board, settings] = [await connect(), {}];
  const reads = [3, 4, 5].map((code) => {
    settings['ch0.lut3'] = code;
    void board.write(settings);
    return board.read('ch0.lut3');
  });
  expect(await Promise.all(reads)).toMatchObject([{ code: 3 }, { code: 4 }, { code: 5 }]);
});

test("a procedure gives the command line's result", async () => {
  const [board, steps] = [await connect({ chip: 'mpf-pll', seed: 7 }), []];
  const run = await board.run('pll.lock', {}, { die: 'D7', onProgress: (now) => steps.push(now) });
  const { result } = await user.json('pll', 'lock', '--port', 'virtual', '--seed', '7');
  expect(run).toMatchObject({ metrics: result.metrics, source: 'simulated', die: 'D7', seed: 7 });
  expect(steps.length).toBeGreaterThan(0);
  expect((await chipbench.loadRun(run.id)).metrics).toEqual(result.metrics);
  expect((await chipbench.listRuns()).map(({ id }) => id)).toContain(run.id);
  await chipbench.writeReport([run, result.id], user.path('both.csv'));
  for (const { id } of [run, result])
    expect(readFileSync(user.path('both.csv'), 'utf8')).toContain(id);
});

test('a recording can be finished, cancelled, or ended by a close or a faulty listener', async () => {
  const board = await connect();
  const record = (name, options) => board.run('neural.record', { out: user.path(name) }, options);
  const finish = new AbortController();
  const onProgress = () => setTimeout(() => finish.abort(), 200);
  const kept = await record('kept.edf', { finish: finish.signal, onProgress });
  expect(kept.outcome).toBe('done');
  const recording = await chipbench.openRecording(user.path('kept.edf'));
  const samples = (await recording.read('ch0')).filter(Number.isFinite);
  expect(samples).toHaveLength(kept.metrics.samplesPerChannel.value);
  expect(recording.simulated).toBe(true);
  await recording.close();

  const stop = new AbortController();
  const options = { signal: stop.signal, onProgress: () => stop.abort() };
  const error = await record('cancelled.edf', options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(chipbench.ChipbenchError);
  expect(error).toMatchObject({ kind: 'cancelled', run: { outcome: 'cancelled' } });
  await refused(record('never.edf', options), 'cancelled', /Cancelled/);

  const faulty = () => JSON.parse('');
  await expect(record('faulty.edf', { onProgress: faulty })).rejects.toThrow(SyntaxError);
  await refused(record('closed.edf', { onProgress: board.close }), 'cancelled', /Cancelled/);
});

test('instruments answer, refuse, and serve a procedure', async () => {
  const served = await boardOnCable(user, 'mpf-pll', '--scpi-port', '0');
  const board = await connect({ port: served.port });
  const instruments = await Promise.all(
    Object.values(served.board.instruments).map(chipbench.openInstrument),
  );
  const generator = instruments.find(({ kind }) => kind === 'RF generator');
  await generator.write('FREQ 123456789');
  expect(Number(await generator.query('FREQ?'))).toBe(123456789);
  await refused(generator.write('NONSENSE 1'), 'instrument-error', /-113/);
  await refused(generator.write('FREQ?'), 'usage');
  await refused(generator.queryBlock('FREQ?'), 'usage');
  await refused(board.run('pll.phase-noise'), 'no-instrument');
  const run = await board.run('pll.phase-noise', {}, { instruments });
  expect(run.metrics.rmsJitterPs.value).toBeGreaterThan(0);
  await Promise.all(instruments.map((instrument) => instrument.close()));
});

test('a recording is read by channel and time', async () => {
  const path = user.path('raw.bin');
  writeFileSync(
    path,
    Int16Array.from({ length: 20 }, (_, index) => index),
  );
  const facts = { sampleRate: 10, sampleType: 'int16', channelCount: 2, unit: 'uV', scale: 0.5 };
  const recording = await chipbench.openRecording(path, facts);
  expect([...(await recording.read(1, { startS: 0.7, endS: 9 }))]).toEqual([7.5, 8.5, 9.5]);
  await refused(recording.read(2), 'unknown-channel');
  await refused(recording.read(0, { startS: 2 }), 'out-of-range');
  await recording.close();
  await refused(recording.read(0), 'closed');
});

test('a wrong argument is named', async () => {
  await refused(chipbench.connect('virtual'), 'usage');
  await refused(chipbench.connect({ port: 'virtual', baudRate: 9600 }), 'usage', /baudRate/);
  await refused(chipbench.run('pll.lock'), 'not-connected');
  await refused(chipbench.run('pll.lokc'), 'unknown-procedure');
  await refused(chipbench.run('pll.design', { nonsense: 1 }), 'bad-parameter', /nonsense/);
  await refused(chipbench.loadRun('none'), 'unknown-run');
  await refused(chipbench.writeReport([], user.path('none.pdf')), 'usage');
  expect(chipbench.listProcedures().map(({ name }) => name)).toContain('neural.playback');
});

test("a plan's prompts go to the script, and a sweep is a procedure too", async () => {
  const [board, plan] = [await connect({ chip: 'mpf-pll' }), user.path('ask.plan.yaml')];
  writeFileSync(
    plan,
    'chip: mpf-pll\ntitle: Ask\nsteps:\n  - prompt: Cabled?\n  - run: pll lock\n',
  );
  const outcomeWith = async (onPrompt) => (await board.run('plan', { plan }, { onPrompt })).outcome;
  expect(await outcomeWith((question) => question === 'Cabled?')).toMatch(/done|pass/);
  expect(await outcomeWith(async () => false)).toBe('fail');
  await expect(outcomeWith(() => JSON.parse(''))).rejects.toThrow(SyntaxError);
  const sweep = { axes: ['option.detectors=1,4'], measure: 'pll lock' };
  expect((await board.run('sweep', sweep)).outcome).toBe('done');
});
