import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { metricsOf, openBoard, run } from '../../../test/support/bench';
import { dataFile } from '../../../test/support/data';
import { edfOf, fieldPotentials } from '../../../test/support/fieldPotentials';
import { scratchFolder } from '../../../test/support/scratch';
import { loadChip } from '../../chips/catalogue';

const QUICK = { seconds: 1, before: 0.02, after: 0.1 };

function columnsOf(path) {
  const [header, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  return header.map((title, column) => ({ title, values: rows.map((row) => Number(row[column])) }));
}

async function boardAtFourHertz(options) {
  const board = await openBoard(options);
  await board.chip.write({ 'stimulator.rate': 2 }, 'test');
  return board;
}

test("a BrainVision recording averages as in MNE's Epochs, raw and reconstructed", async ({
  skip,
}) => {
  const expected = JSON.parse(readFileSync('test/fixtures/evoked-mne.json', 'utf8'));
  const file = dataFile('neural/brainvision/test.vhdr', skip);
  const out = join(scratchFolder(), 'averages.csv');
  const stored = await run('neural.evoked', { file, mark: [expected.mark], out });
  expect(stored.run.source).toBe('imported');
  expect(metricsOf(stored).epochs).toBe(expected.epochs);
  const [time, ...columns] = columnsOf(out);
  expect([time.values[0], time.values.at(-1), columns.length]).toEqual([-0.1, 0.4, 64]);
  columns.forEach(({ title, values }, column) => {
    const [, kind] = /^\S+ (.*) \(/.exec(title);
    expect(
      values.filter((_, at) => at % 50 === 0),
      title,
    ).toEqual(expected[kind][column >> 2].map((value) => expect.closeTo(value, 3)));
  });
});

test("the chip's pass agrees with the raw pass compressed in software, and the board is put back", async () => {
  const [{ session }, other] = [await boardAtFourHertz(), await boardAtFourHertz()];
  const [both, raw] = await Promise.all([
    run('neural.evoked', QUICK, { session }),
    run('neural.evoked', { ...QUICK, passes: 'raw' }, { session: other.session }),
  ]);
  expect(both.run).toMatchObject({ outcome: 'done', source: 'simulated' });
  expect(metricsOf(both).epochs).toBe(4);
  // The virtual board repeats its signal in each pass; a code is 0.05 % of its range.
  const [onChip, inSoftware] = [both, raw].map(({ paths }) => columnsOf(paths.averages));
  expect(onChip).toHaveLength(65);
  onChip.forEach(({ values }, column) => {
    const errors = values.map((value, at) => Math.abs(value - inSoftware[column].values[at]));
    expect(Math.max(...errors)).toBeLessThan(4);
  });
  // Its generator puts a trough of 0.9 mV at 15.25 ms on the middle channels.
  const { amplitude, latencyS } = both.run.details.channels[7].reconstructed;
  expect(Math.abs(amplitude + 900)).toBeLessThan(200);
  expect(Math.abs(latencyS - 0.01525)).toBeLessThan(0.0015);
  expect(both.run.registers.after).toMatchObject({ 'stimulator.enable': 0, 'ch0.mode': 1 });

  const again = await run('neural.evoked', { file: both.paths.compressed, after: 0.1 });
  expect(again.run.source).toBe('simulated');
  expect(again.run.metrics.snrDb).toMatchObject({ value: null, reason: 'there is no raw signal' });
});

test('a line too slow for raw samples gives the reconstruction alone', async () => {
  const { session } = await boardAtFourHertz({ baud: 1e6 });
  const { run: done } = await run('neural.evoked', { ...QUICK, seconds: 0.5 }, { session });
  expect(done.warnings).toEqual([expect.stringContaining('too slow for raw samples')]);
  expect(done.details).toMatchObject({ passes: 'compressed' });
  expect(done.details.channels[0].raw).toBeNull();
});

test('a silent trigger input is a fault of the bench, and the recording is kept', async () => {
  const { session } = await boardAtFourHertz();
  const given = { ...QUICK, seconds: 0.3, stimulator: 'external' };
  const { run: failed, paths } = await run('neural.evoked', given, { session });
  expect(failed.error.code).toBe('no-triggers');
  expect(readFileSync(paths.raw).length).toBeGreaterThan(16 * 6000 * 2);
});

test('cancelling switches the stimulator off', async () => {
  const { session, writes } = await boardAtFourHertz();
  const controller = new AbortController();
  const onProgress = () => controller.abort();
  await run('neural.evoked', {}, { session, signal: controller.signal, onProgress });
  expect(JSON.stringify(writes)).toContain('stimulator.enable');
  expect(await session.snapshot()).toMatchObject({ 'stimulator.enable': 0, 'ch0.mode': 1 });
});

function markedFile() {
  const file = join(scratchFolder(), 'marked.edf');
  const lists = Array.from({ length: 20 }, (_, s) => `+${s}\x14\x14\0+${s}.3\x14flash\x14\0`);
  writeFileSync(file, edfOf(fieldPotentials(2, 20_000), { lists }));
  return file;
}

test('rows and decoder change the reconstruction as they should', async () => {
  const file = markedFile();
  const snrOf = async (given) => metricsOf(await run('neural.evoked', { file, ...given })).snrDb;
  const usual = await snrOf({});
  expect(await snrOf({ decoder: 'learned', rows: 'learned' })).toBeGreaterThan(usual + 3);
  expect(await snrOf({ rows: 'band-pass-3' })).toBeLessThan(1);
});

test('options that do not go together are refused before the bench is touched', async () => {
  const { session, writes } = await openBoard();
  const refused = (given, message, options = { session }) =>
    expect(run('neural.evoked', given, options)).rejects.toThrow(message);
  await refused({ file: markedFile(), seconds: 5 }, 'applies only to a board');
  await refused({ rows: 'learned' }, 'applies only to a file');
  await refused({ before: 0 }, 'A baseline needs time');
  await refused({ peakFrom: 0.4 }, 'after the epoch');
  await refused({ seconds: 0.3 }, 'no longer than an epoch');
  await refused({ decoder: 'learned' }, 'No learned decoder');
  await refused({}, 'no CHT chip', { definition: loadChip('mcs16') });
  expect(writes).toEqual([]);
});
