import { expect, test } from 'vitest';
import { z } from 'zod';
import { setUpOf } from '@shared/contract/runText';
import { cancelledError, inputError } from '@shared/errors';
import { metricsOf, openBoard, run } from '../../test/support/bench';
import { addClock, CLEARED, completed, scripted, taken } from '../../test/support/instruments';
import { atCleanUp } from '../../test/support/scratch';
import { AnalyserModel } from '../virtual/instruments/analyser';
import { GeneratorModel } from '../virtual/instruments/generator';
import { VirtualInstrument } from '../virtual/instruments/instrument';
import { openInMemory, serveInstruments } from './connection/virtualInstruments';
import { InstrumentShelf } from './instrumentShelf';

/** Switches the generator on, does `meanwhile`, and sweeps. It never switches it off. */
function stepped(meanwhile = () => {}) {
  return {
    name: 'test.step',
    title: 'Step',
    parameters: z.object({}),
    needsBoard: true,
    metrics: { peakHz: 'Hz' },
    instruments: ['phaseNoiseAnalyser', 'rfGenerator'],
    async run({ instrument, signal, report, board }) {
      await instrument('rfGenerator').setTone({ frequencyHz: 1.1e9, powerDbm: -20 });
      await instrument('rfGenerator').setOutput(true);
      await meanwhile(board);
      const range = { fromHz: 9e7, toHz: 11e7 };
      const trace = await instrument('phaseNoiseAnalyser').measure(range, signal);
      const peakHz =
        trace.offsetsHz[trace.levelsDbcPerHz.indexOf(Math.max(...trace.levelsDbcPerHz))];
      report({ metrics: { peakHz: { value: peakHz, unit: 'Hz', label: 'Peak' } } });
    },
  };
}

test('a run gets its instruments, records them, and leaves the output off', async () => {
  const { session, generator } = await openBoard({ tamper: addClock });
  session.board.virtual = false;
  const stored = await run(stepped(), {}, { session });
  expect(metricsOf(stored).peakHz / 1e8).toBeCloseTo(1, 2);
  expect(generator.output).toBeUndefined();
  expect(stored.run).toMatchObject({ outcome: 'done', source: 'simulated' });
  expect(Object.fromEntries(setUpOf(stored.run))).toMatchObject({
    'Phase-noise analyser': expect.stringMatching(/N9030B.*\nat virtual:analyser$/),
    'RF generator': expect.stringMatching(/N5181B.*\nat virtual:generator$/),
  });
});

test('a missing kind is refused before the board is touched', async () => {
  const { session, bridge } = await openBoard();
  const { roundTrips } = bridge.statistics;
  await expect(run(stepped(), {}, { session })).rejects.toMatchObject({
    kind: 'input',
    message: expect.stringMatching(/needs one phase-noise analyser.*--instrument/),
  });
  expect(bridge.statistics.roundTrips).toBe(roundTrips);
});

test.each([
  ['timeout', 'instrument-timeout', ':FETC:LPL3?'],
  ['error', 'instrument-error', ':INIT:LPL'],
  ['nan', 'not-a-number', ':FETC:LPL3?'],
  ['short-block', 'short-block', ':FETC:LPL3?'],
])('the fault %s ends the run as an error, with the output off', async (fault, code, command) => {
  const { session, generator } = await openBoard({
    tamper: addClock,
    faults: [`${fault}=2`],
    scpiDeadlineMs: 300,
  });
  expect((await run(stepped(), {}, { session })).run.outcome).toBe('done');
  const { outcome, error, metrics } = (await run(stepped(), {}, { session })).run;
  expect({ outcome, code: error.code, metrics }).toEqual({ outcome: 'error', code, metrics: {} });
  expect(error.message).toContain('The N9030B at virtual:analyser');
  expect(error.message).toContain(`"${command}"`);
  expect(generator.output).toBeUndefined();
});

test('the output goes off at a cancel, at bad input, and when the board is lost', async () => {
  const { session, generator, boardEnd } = await openBoard({ tamper: addClock });
  const controller = new AbortController();
  const cancelling = stepped(() => {
    expect(generator.output).toEqual({ frequencyHz: 1.1e9, powerDbm: -20 });
    controller.abort(cancelledError());
  });
  const cancelled = await run(cancelling, {}, { session, signal: controller.signal });
  expect([cancelled.run.outcome, generator.output]).toEqual(['cancelled', undefined]);

  const refusing = stepped(() => Promise.reject(inputError('bad', 'Bad.')));
  await expect(run(refusing, {}, { session })).rejects.toThrow('Bad.');
  expect(generator.output).toBeUndefined();

  const unplugging = stepped((board) => boardEnd.close().then(() => board.snapshot()));
  const lost = await run(unplugging, {}, { session });
  expect([lost.run.error.code, generator.output]).toEqual(['link-lost', undefined]);
});

test("the user's generator comes first, and a run says if its output stays on", async () => {
  const { session } = await openBoard({ tamper: addClock });
  const own = await scripted('Agilent Technologies, N5181A, MY1, A.01.80', [
    ['*OPT?', '503'],
    ...CLEARED,
    ...taken('SOUR:POW -20.00 DBM'),
    ...completed('SOUR:FREQ 1100000000.00'),
    ...completed('OUTP:STAT 1'),
    ['OUTP:STAT?', '1'],
    'OUTP:STAT 0',
    ['OUTP:STAT?', '1'],
  ]);
  const stored = await run(stepped(), {}, { session, instruments: [own] });
  await own.expectAllSaid();
  expect(stored.run.instruments.map(({ model }) => model)).toEqual(['N9030B', 'N5181A']);
  expect(stored.run).toMatchObject({ outcome: 'error', error: { code: 'output-on' } });
  expect(stored.run.error.message).toBe(
    'The output of the N5181A at tcp://bench:5025 may still be on, as it kept its output on after "OUTP:STAT 0"; switch it off by hand.',
  );
});

test('the window adds, asks, loses and removes an instrument on a socket', async () => {
  const twins = () =>
    [new AnalyserModel(() => undefined, 1), new GeneratorModel()].map(
      (model) => new VirtualInstrument(model, 1),
    );
  const [ofBoard, served] = [await openInMemory(twins()), await serveInstruments(twins(), 0)];
  let onChange;
  const changed = new Promise((resolve) => (onChange = resolve));
  const shelf = new InstrumentShelf(() => ofBoard, onChange);
  atCleanUp(() => Promise.all([shelf.close(), served.close()]));

  const address = await shelf.add(
    `TCPIP0::127.0.0.1::${served.addresses.generator.split(':')[2]}::SOCKET`,
  );
  await shelf.add(address);
  expect(shelf.state.map((each) => [each.address, each.isChosen])).toEqual([
    ['virtual:analyser', true],
    ['virtual:generator', false],
    [served.addresses.generator, true],
  ]);
  expect(await shelf.send(address, 'freq 2.5 GHz;freq?')).toMatchObject({
    reply: '2.50000000000E+9',
  });
  expect((await shelf.send(address, 'POW 40')).errors).toEqual(['-222,"Data out of range"']);
  await expect(shelf.send(address, 'POW 0\nOUTP 1')).rejects.toMatchObject({ code: 'bad-command' });
  await expect(shelf.remove('virtual:analyser')).rejects.toMatchObject({ code: 'part-of-board' });

  await served.close();
  await changed;
  expect(shelf.state[2]).toMatchObject({ isChosen: true, problem: 'The connection was lost.' });
  expect((await shelf.send(address, '*IDN?')).problem.code).toBe('instrument-lost');
  await shelf.remove(address);
  expect(shelf.state.map(({ isChosen }) => isChosen)).toEqual([true, true]);
});
