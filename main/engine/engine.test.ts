import { createBirpc } from 'birpc';
import { expect, test } from 'vitest';
import { indices } from '@shared/math/arrays';
import { inlineJobs } from '../../test/support/bench';
import { waitFor } from '../../test/support/processes';
import { atCleanUp, scratchFolder } from '../../test/support/scratch';
import { Engine } from './engine';
import { LiveBuffer } from './liveBuffer';

async function connectedWindow() {
  const engine = new Engine(scratchFolder(), () => inlineJobs);
  atCleanUp(() => engine.shutDown());
  let toEngine, toWindow;
  engine.attach({
    post: (message) => toWindow(structuredClone(message)),
    onMessage: (listener) => (toEngine = listener),
  });
  const api = createBirpc(
    { stateChanged() {}, healthChanged() {} },
    { post: (message) => toEngine(message), on: (listener) => (toWindow = listener) },
  );
  await api.connect({ port: 'virtual' });
  return api;
}

test('every message is checked', async () => {
  const api = await connectedWindow();
  for (const call of [
    () => api.writeFields({ 'ch0.lut0': '5' }),
    () => api.liveTraces({ spanS: 1, columns: 1e9 }),
    () => api.connect({ port: 'virtual', baud: -1 }),
    () => api.sendScpi('virtual:generator', 5),
    () => api.constructor(),
  ]) {
    await expect(call()).rejects.toMatchObject({ kind: 'input', code: 'bad-request' });
  }
  await expect(api.runProcedure('neural.record', { second: 1 }, {})).rejects.toMatchObject({
    code: 'bad-parameter',
  });
});

test('a board does one thing at a time', async () => {
  const api = await connectedWindow();
  const recording = api.runProcedure('neural.record', {}, {});
  await waitFor(async () => (await api.state()).activity?.progress.step.startsWith('Recorded'));
  for (const call of [
    () => api.writeFields({ 'ch0.lut0': 5 }),
    () => api.runProcedure('reg.test', {}, {}),
    () => api.disconnect(),
    () => api.sendScpi('virtual:generator', 'OUTP ON'),
    () => api.removeInstrument('virtual:generator'),
  ]) {
    await expect(call()).rejects.toMatchObject({ code: 'busy' });
  }
  await api.finish();
  expect((await api.loadRun(await recording)).run.outcome).toBe('done');
  await expect(api.mark('late')).rejects.toMatchObject({ code: 'not-recording' });
});

test('what a procedure programmed can be undone and redone', async () => {
  const api = await connectedWindow();
  const values = async () => (await api.state()).connection.values;
  await api.runProcedure(
    'neural.program',
    { rows: '8-15', order: 'sequency', mode: 'raw;cht', chipChannels: '2-3' },
    {},
  );
  expect(await values()).toMatchObject({
    'ch1.lut0': 0,
    'ch2.lut0': 12,
    'ch3.lut7': 4,
    'ch2.mode': 0,
    'ch3.mode': 1,
  });
  await api.undo();
  expect(await values()).toMatchObject({ 'ch2.lut0': 0, 'ch2.mode': 1 });
  await api.redo();
  expect(await values()).toMatchObject({ 'ch2.lut0': 12, 'ch2.mode': 0 });
  await waitFor(
    async () => (await api.liveTraces({ spanS: 1, columns: 10 })).lanes[2].note === 'raw',
  );
});

test('the live buffer keeps its time axis across losses and around its ring', () => {
  const buffer = new LiveBuffer();
  buffer.restart({ scheme: 'cht', sampleRateHz: 640, unit: 'uV', channels: [{ mode: 'cht' }] });
  for (const counter of indices(300).filter((index) => index < 280 || index >= 283)) {
    buffer.push([new Float64Array(64).fill(counter)], counter === 283 ? 3 : 0);
  }
  buffer.freeze(true);
  buffer.push([new Float64Array(64)], 500);
  const { endS, gaps, lanes } = buffer.figure({ spanS: 10, columns: 100 });
  expect({ endS, gaps }).toEqual({ endS: 30, gaps: [{ startS: 28, endS: 28.3 }] });
  const expected = indices(101).map((at) => (at === 100 || (at >= 80 && at < 83) ? NaN : 200 + at));
  expect([...lanes[0].traces[0].high]).toEqual(expected);
});

test('a second procedure is refused while one runs', async () => {
  const api = await connectedWindow();
  const first = api.runProcedure('neural.record', {}, {});
  await expect(api.runProcedure('reg.test', {}, {})).rejects.toMatchObject({
    code: 'busy',
    message: expect.stringContaining('"Recording" is running'),
  });
  await api.finish();
  expect((await api.loadRun(await first)).run.outcome).toBe('done');
});
