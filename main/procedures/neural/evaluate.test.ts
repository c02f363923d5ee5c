import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { cancelledError } from '@shared/errors';
import { indices } from '@shared/math/arrays';
import { sequencyOf } from '@shared/math/hadamard';
import { DECODERS, METHODS } from '@shared/neural/compare/scheme';
import { SPLITTING } from '@shared/neural/compare/solvers';
import { metricsOf, run } from '../../../test/support/bench';
import { dataFile } from '../../../test/support/data';
import { tones } from '../../../test/support/edf';
import { edfOf, fieldPotentials } from '../../../test/support/fieldPotentials';
import { scratchFolder } from '../../../test/support/scratch';
import { loadChip } from '../../chips/catalogue';

function fileOf(channels, options) {
  const path = join(scratchFolder(), 'signal.edf');
  writeFileSync(path, edfOf(channels, options));
  return path;
}

const generated = (channelCount = 4, length = 2000) =>
  fileOf(fieldPotentials(channelCount, length));
const evaluate = (file, options, environment) =>
  run('neural.evaluate', { file, ...options }, environment);
const score = async (...given) => metricsOf(await evaluate(...given));

describe.for([
  ['seeg_98ch_1khz', [20.78, 22.59, 24.39, 17.1, 16.18]],
  ['ecog_78ch_1khz', [19.87, 21.91, 23.2, 15.81, 16.79]],
  ['zurich_ieeg_2khz', [33.88, 35.43, 35.93, 29.11, 31.43]],
])('%s', ([name, numPyDb]) => {
  test('scores as NumPy does', async ({ skip }) => {
    const file = dataFile(`neural/ieeg/${name}.edf`, skip);
    const usual = await score(file);
    const dct = { method: 'dct', window: 256 };
    const others = [{ decoder: 'learned' }, { window: 256, keep: 16 }, dct];
    const found = [usual.snrDb, usual.optimalSnrDb];
    for (const options of others) found.push((await score(file, options)).snrDb);
    found.forEach((snrDb, at) => expect(Math.abs(snrDb - numPyDb[at])).toBeLessThan(0.01));
  });

  test('puts learned above structured above Bernoulli at compression 16', async ({ skip }) => {
    const file = dataFile(`neural/ieeg/${name}.edf`, skip);
    const size = { window: 256, keep: 16, testWindows: 8 };
    const learned = await score(file, size);
    const structured = await score(file, { ...size, method: 'structured', decoder: 'tree' });
    const bernoulli = await score(file, { ...size, method: 'bernoulli', decoder: 'tree' });
    expect(learned.snrDb).toBeGreaterThan(structured.snrDb);
    expect(structured.snrDb).toBeGreaterThan(bernoulli.snrDb);
  });
});

describe('neural evaluate', () => {
  test.each(METHODS)('with %s loses only the rounding where nothing is dropped', async (method) => {
    const file = generated(2, 1000);
    const whole = { method, window: 16, keep: 16, testWindows: 4 };
    const { optimalSnrDb, snrDb } = await score(file, whole);
    // Two masks at an instant may be the same, which leaves multichannel sampling short.
    if (method === 'multichannel') return expect(snrDb).toBeLessThan(optimalSnrDb);
    for (const decoder of ['linear', 'learned', 'l1', 'l21', 'tree']) {
      expect((await score(file, { ...whole, decoder })).snrDb).toBeCloseTo(optimalSnrDb, 1);
    }
  });

  test.each(METHODS)('with %s gains from every decoder at compression 2', async (method) => {
    const file = generated();
    for (const decoder of DECODERS) {
      const found = await score(file, { method, decoder, keep: 32, testWindows: 3 });
      expect(found.snrDb, decoder).toBeGreaterThan(decoder === 'linear' ? 2 : 8);
      expect(found.unconvergedWindows, decoder).toBe(0);
    }
  });

  test.each([
    [{}, [5, 2000, 512]],
    [{ window: 256, keep: 16 }, [160 / 18, 1125, 4096]],
    [{ method: 'dct', window: 256, coefficientBits: 8 }, [320 / 19, 593.75, 16384]],
    [{ method: 'dct', bits: 8 }, [64 / 15, 1875, null]],
    [{ method: 'multichannel', keep: 24 }, [80 / 36, 4500, 96]],
  ])("costs %o as the thesis's formulas have it", async (options, [ratio, rate, memoryBits]) => {
    expect(await score(generated(), options)).toMatchObject({
      effectiveCompressionRatio: expect.closeTo(ratio, 9),
      bitsPerSecond: rate,
      memoryBits,
    });
  });

  test('loses a little to 8-bit DCT entries, and much to 3', async () => {
    const file = generated();
    const withBits = async (coefficientBits) =>
      (await score(file, { method: 'dct', keep: 32, coefficientBits })).snrDb;
    const [exact, eight, three] = [await withBits('exact'), await withBits(8), await withBits(3)];
    expect(exact - eight).toBeGreaterThan(0.001);
    expect(exact - eight).toBeLessThan(2);
    expect(exact - three).toBeGreaterThan(10);
  });

  test('draws by the seed, and always takes the slow rows', async () => {
    const file = generated();
    for (const method of ['structured', 'bernoulli', 'multichannel']) {
      const withSeed = async (seed) => (await score(file, { method, keep: 16 }, { seed })).snrDb;
      expect(await withSeed(5)).toBe(await withSeed(5));
      expect(await withSeed(5)).not.toBe(await withSeed(6));
    }
    const [rows] = (await evaluate(file, { method: 'structured', keep: 16 })).run.details.rows;
    expect(new Set(rows).size).toBe(16);
    expect(rows.slice(0, 8).map((row) => sequencyOf(row, 64))).toEqual(indices(8));
  });

  test('takes as many channels as the chip has', async () => {
    const definition = loadChip('lbcs8');
    expect((await score(generated(12, 1000), {}, { definition })).channels).toBe(8);
  });

  test('learns nothing from the test half', async () => {
    const [own] = fieldPotentials(1, 2000);
    const changed = own.map((value, at) => (at < 960 ? value : (-1) ** at * 300));
    const rowsOf = async (values) => (await evaluate(fileOf([values]))).run.details.rows;
    expect(await rowsOf(changed)).toEqual(await rowsOf(own));
  });

  test('samples a long recording for a sparse decoder, and says so', async () => {
    const file = generated(16, 40_000);
    const slow = await evaluate(file, { method: 'structured', decoder: 'omp', keep: 4 });
    expect(slow.run.warnings).toEqual([expect.stringMatching(/256 windows .* 313;/)]);
    expect((await score(file)).scoredWindows).toBe(313);
    // A sampled window still has the one before it to look back on.
    const all = await score(file, { decoder: 'learned' });
    const nearlyAll = await score(file, { decoder: 'learned', testWindows: 312 });
    expect(nearlyAll.snrDb).toBeCloseTo(all.snrDb, 1);
  });

  test('counts and names a solver that did not converge', async () => {
    const usual = { ...SPLITTING };
    onTestFinished(() => void Object.assign(SPLITTING, usual));
    SPLITTING.maximumIterations = 3;
    const stored = await evaluate(generated(), { method: 'bernoulli', decoder: 'tree' });
    expect(metricsOf(stored).unconvergedWindows).toBe(64);
    expect(stored.run.warnings).toEqual([expect.stringContaining('did not converge on 64')]);
  });

  test.each([
    [{ window: 100 }, 'not a power of two; use 64 or 128'],
    [{ keep: 65 }, 'keep 1 to 64'],
    [{ window: 2048 }, 'choose a recording with two or more'],
    [{ window: 2048, decoder: 'l1' }, 'need the linear decoder'],
    [{ coefficientBits: 8 }, 'only with dct'],
    [{ sparsity: 2 }, 'only with omp, cosamp or iht'],
    [{ decoder: 'omp', sparsity: 9 }, 'use 1 to 8'],
    [{ method: 'multichannel' }, 'keep 16 or more of 64'],
    [{ method: 'multichannel', channels: '1' }, 'hadamard, dct, bernoulli or structured'],
    [{ testWindows: 'some' }, 'use "all" or a whole number'],
  ])('refuses %o', async (options, message) => {
    await expect(evaluate(generated(), options)).rejects.toThrow(message);
  });

  test.each(METHODS)('with %s leaves a flat channel out of the mean', async (method) => {
    const file = fileOf([...fieldPotentials(1, 1000), Array(1000).fill(7)]);
    for (const decoder of DECODERS) {
      const stored = await evaluate(file, { method, decoder, window: 16, testWindows: 2 });
      expect(stored.run.details.channelSnrDb).toEqual([expect.any(Number), null]);
      expect(metricsOf(stored)).toMatchObject({
        snrDb: stored.run.details.channelSnrDb[0],
        unconvergedWindows: 0,
      });
    }
  });

  test('names a clipped channel, and not a tone or a square wave', async () => {
    const clipped = tones(2000).map((value) => Math.min(value, 1000));
    const tone = indices(2000).map((n) => Math.round(20 * Math.sin(n / 50)));
    const square = indices(2000).map((n) => (n % 100 < 50 ? 100 : -100));
    const { warnings } = (await evaluate(fileOf([tone, clipped, square]))).run;
    const atLimit = clipped.filter((value) => value === 1000).length;
    expect(warnings).toEqual([expect.stringContaining(`: "E2" (${atLimit} samples).`)]);
  });

  test('scores no window across a gap', async () => {
    const lists = [0, 1, 5, 9].map((startS) => `+${startS}\x14\x14\0`);
    const file = fileOf(fieldPotentials(2, 4000), { variant: 'EDF+D', lists });
    for (const testWindows of ['all', 29]) {
      const { snrDb, scoredWindows } = await score(file, { decoder: 'learned', testWindows });
      expect(scoredWindows).toBe(testWindows === 'all' ? 31 : 29);
      expect(snrDb).toBeGreaterThan(15);
    }
  });
});

describe('neural compare', () => {
  test('holds in each cell what neural evaluate gives, and fills as it goes', async () => {
    const file = generated();
    const filled = [];
    const onFigures = ([table]) => filled.push(table.rows.flat().filter(Boolean).length - 8);
    const stored = await run('neural.compare', { file, window: 32, testWindows: 4 }, { onFigures });
    expect(filled).toEqual(indices(40).map((cell) => cell + 1));
    const rows = Object.fromEntries(stored.figures[0].rows.map(([name, ...rest]) => [name, rest]));
    for (const [name, options, key = 'snrDb'] of [
      ['Optimal DCT', { method: 'dct' }, 'optimalSnrDb'],
      ['Learned DCT, linear', { method: 'dct', coefficientBits: 8 }],
      ['Optimal Hadamard', {}, 'optimalSnrDb'],
      ['Learned Hadamard, linear', {}],
      ['Learned Hadamard, learned decoder', { decoder: 'learned' }],
      ['Structured Hadamard, tree norm', { method: 'structured', decoder: 'tree' }],
      ['Bernoulli, tree norm', { method: 'bernoulli', decoder: 'tree' }],
      ['Multichannel, tree norm', { method: 'multichannel', decoder: 'tree' }],
    ]) {
      const alone = await score(file, { ...options, window: 32, testWindows: 4 });
      expect(rows[name][1], name).toBe(alone[key].toFixed(2));
    }
    expect(rows['Multichannel, tree norm'].slice(2)).toEqual(['n/a', 'n/a', 'n/a']);
    expect(stored.run.metrics.multichannelSnrDb.reason).toBe('it needs 16 channels');
  });

  test('keeps its cells when it is cancelled', async () => {
    const controller = new AbortController();
    const onFigures = ([table]) => table.rows[1][1] && controller.abort(cancelledError());
    const environment = { signal: controller.signal, onFigures };
    const stored = await run('neural.compare', { file: generated() }, environment);
    expect(stored.run.outcome).toBe('cancelled');
    expect(stored.run.details.cells).toHaveLength(7);
  });
});
