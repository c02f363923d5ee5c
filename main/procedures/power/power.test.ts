import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadChip } from '@main/chips/catalogue';
import { openInMemory } from '@main/engine/connection/virtualInstruments';
import { VirtualInstrument } from '@main/virtual/instruments/instrument';
import { powerBench } from '@main/virtual/instruments/powerBench';
import { metricsOf, openBoard, run } from '../../../test/support/bench';
import { scratchFolder } from '../../../test/support/scratch';

async function openBench({ seed = 1, truth, definition, ...variants } = {}) {
  const { device, session, chip } = await openBoard({ seed, definition });
  const models = powerBench(device.power, seed, variants);
  const instruments = await openInMemory(models.map((model) => new VirtualInstrument(model, seed)));
  return {
    die: Object.assign(device.power.die, truth),
    device,
    chip,
    outputs: () => [models[0].output, models[1].output].filter(Boolean),
    measure: (name, parameters = {}, rest = {}) =>
      run(name, parameters, { session, instruments, ...rest }),
  };
}

function expectWithin(value, truth, share) {
  expect(Math.abs(value / truth - 1), `${value} against ${truth}`).toBeLessThan(share);
}

async function expectSameFromFile(stored) {
  const { procedure, folder, files, parameters } = stored.run;
  const again = await run(procedure, { ...parameters, file: join(folder, files.sweep) });
  expect(metricsOf(again)).toEqual(metricsOf(stored));
}

function fileOf(text) {
  const file = join(scratchFolder(), 'sweep.csv');
  writeFileSync(file, text);
  return { file };
}

describe.each([
  { seed: 1 },
  { seed: 2, supply: 'E3631A', meter: 'MODEL 2400' },
  { seed: 3, meter: 'MODEL 2400' },
])('the hidden truth of %o', (options) => {
  test('supply current', async () => {
    const { die, chip, measure, outputs } = await openBench(options);
    await chip.write({ 'ch3.bias': 0, 'ch5.mode': 0 }, 'test');
    const stored = await measure('power.modes');
    const found = metricsOf(stored);
    expectWithin(found.compressorW, die.compressorW, 1e-3);
    expectWithin(found.energyPerBitJ, die.energyPerBitJ, 1e-3);
    expectWithin(found.frontEndW, die.converterW + (15 * 480e-9 + 30e-9) / 16, 1e-3);
    expect(stored.run.registers.after).toMatchObject({ 'ch5.mode': 0, 'ch6.mode': 1 });
    expect(stored.run.registers.after).toMatchObject({ 'power.route': 0, 'radio.enable': 0 });
    expect(outputs()).toEqual([]);
    await expectSameFromFile(stored);
  });

  test('regulation, from a sweep that starts in dropout', async () => {
    const { die, measure } = await openBench(options);
    const stored = await measure('power.regulator', { from: 0.8, to: 2 });
    const found = metricsOf(stored);
    expectWithin(found.lineRegulationMvPerV, 1e3 * die.lineVPerV, 2e-3);
    expectWithin(found.loadRegulationMvPerMa, die.loadOhms, 0.01);
    expectWithin(found.lowestInputV, die.regulatedV + die.dropoutV + 0.11, 0.04);
    await expectSameFromFile(stored);
    const twoWire = metricsOf(await measure('power.regulator', { wires: '2' }));
    expectWithin(twoWire.loadRegulationMvPerMa, die.loadOhms + 0.2, 0.01);
  });

  test('link and rectifier', async () => {
    const { die, measure } = await openBench(options);
    // 300 µA from 1.56 V behind 200 Ω.
    const stored = await measure('power.link', { power: 450e-6 });
    const inputW = 450e-6 + 300e-6 * die.rectifierDropV + die.rectifierControlW;
    const coilW = inputW / die.coupling + die.coilIdleW;
    expectWithin(metricsOf(stored).rectifierPercent, (100 * 450e-6) / inputW, 5e-3);
    expectWithin(metricsOf(stored).linkPercent, (100 * inputW) / coilW, 5e-3);
    await expectSameFromFile(stored);
  });

  test('the pulse', async () => {
    const { die, measure } = await openBench(options);
    const stored = await measure('radio.pulse', { rate: '3.2M' });
    const found = metricsOf(stored);
    expectWithin(found.pulseWidthS, die.pulseWidthS, 0.01);
    expectWithin(found.carrierHz, die.carrierHz, 1e-3);
    // Each raised-cosine edge of 0.5 ns holds 3/8 of a flat top's energy, not half.
    const pulseJ = (die.pulseV ** 2 / 100) * (die.pulseWidthS - 0.125e-9);
    expectWithin(found.outputPerBitJ, pulseJ / 2, 0.01);
    expect(stored.run.outcome).toBe('done');
    const file = join(stored.run.folder, stored.run.files.capture);
    const again = await run('radio.pulse', {
      file,
      rate: '3.2M',
      sampleRate: '20G',
      carrier: '6G',
    });
    expect(metricsOf(again).maskMarginDb).toBeCloseTo(found.maskMarginDb, 3);
  });
});

test.each([
  ['power.modes', { voltage: 1.3 }],
  ['power.modes', { limit: '2mA' }],
  ['power.regulator', { to: 2.5 }],
  ['power.regulator', { load: '3mA' }],
  ['power.link', { drive: 5 }],
  ['power.link', { limit: 1 }],
])('%s refuses %o before the bench is touched', async (name, parameters) => {
  const { measure } = await openBench();
  await expect(measure(name, parameters)).rejects.toMatchObject({ code: 'over-limit' });
});

test('a map without a limit allows no output', async () => {
  const definition = structuredClone(loadChip('cht16'));
  delete definition.map.constants.maximumCoreV;
  const { measure } = await openBench({ definition });
  await expect(measure('power.regulator')).rejects.toMatchObject({ code: 'no-limit' });
});

test.each([
  ['power.modes', { limit: '35uA' }, {}, 'compliance'],
  ['power.regulator', {}, { truth: { quiescentA: 4.5e-3 } }, 'compliance'],
  ['power.regulator', {}, { truth: { regulatedV: 1.4 } }, 'compliance'],
  ['power.link', { drive: 0.5, load: '2mA' }, {}, 'no-output'],
  ['power.link', {}, { sampleRateHz: 200e6 }, 'undersampled'],
  ['radio.pulse', { rate: '3.2M' }, { sampleRateHz: 5e9 }, 'undersampled'],
  ['radio.pulse', { rate: '30M' }, { truth: { carrierHz: 17e9 } }, 'undersampled'],
  ['radio.pulse', { rate: '30M' }, { truth: { pulseV: 6 } }, 'clipped'],
])('%s with %o on %o gives no number', async (name, parameters, options, code) => {
  const { measure, outputs } = await openBench(options);
  const { run: record } = await measure(name, parameters);
  expect(record).toMatchObject({ outcome: 'error', error: { code } });
  expect(record.metrics).toEqual({});
  expect(record.registers.after).toMatchObject({ 'power.route': 0, 'radio.enable': 0 });
  expect(outputs()).toEqual([]);
});

test('cancelling switches everything off, and the switches move only while it is', async () => {
  const { measure, outputs, chip } = await openBench();
  const stop = new AbortController();
  const [write, sequence] = [chip.write.bind(chip), chip.sequence.bind(chip)];
  const onAtSwitching = [];
  chip.write = (values, origin) => {
    if ('power.route' in values) onAtSwitching.push(outputs().length);
    return write(values, origin);
  };
  chip.sequence = (steps, origin) => {
    if (outputs().length === 2) stop.abort();
    return sequence(steps, origin);
  };
  const stored = await measure('power.regulator', {}, { signal: stop.signal });
  expect(stored.run.metrics).toEqual({});
  expect([onAtSwitching, outputs()]).toEqual([[0, 0], []]);
});

test('a regulator that is in dropout throughout has no regulation', async () => {
  const { measure } = await openBench();
  const found = metricsOf(await measure('power.regulator', { from: 0.6, to: 1 }));
  expect(new Set(Object.values(found))).toEqual(new Set([null]));
});

test('a wrong shunt gives no efficiency above 100 %', async () => {
  const { measure } = await openBench();
  const { run: record } = await measure('power.link', { rectifierShunt: 200 });
  expect(record.metrics.rectifierPercent).toMatchObject({ value: null, reason: /shunts/ });
});

describe("the papers' figures", () => {
  test('Uran: 33 and 6.6 µW to transmit, 6.7 % more to compress, 0.149 µJ a vector', async () => {
    const stored = await run('power.budget', {});
    const { rawBlocksW, compressedBlocksW } = stored.run.details;
    expect(1e6 * rawBlocksW[2]).toBeCloseTo(33, 1);
    expect(1e6 * compressedBlocksW[2]).toBeCloseTo(6.6, 1);
    expect(metricsOf(stored).compressionOverheadPercent).toBeCloseTo(6.7, 1);
    expect(1e6 * metricsOf(stored).featureVectorJ).toBeCloseTo(0.149, 3);
  });

  test('at the break-even cost, both modes draw alike', async () => {
    const { breakEvenJ } = metricsOf(await run('power.budget', {}));
    const found = metricsOf(await run('power.budget', { energyPerBit: breakEvenJ }));
    expectWithin(found.compressedW, found.rawW, 1e-9);
  });

  test('Uran: 33 µW at 3.2 Mb/s is 10.3 pJ a bit', async () => {
    const table = 'CHT channels;Radio;VDD (mV);IDD (µA)\n0;0;1000;10,5\n0;1;1000;43,5\n';
    const found = metricsOf(await run('power.modes', fileOf(table)));
    expect(1e12 * found.energyPerBitJ).toBeCloseTo(10.3, 1);
    expect(found.compressorW).toBeNull();
  });

  test("Aprile's stages multiply to 35.2 %, which the thesis gives as 36", async () => {
    const stages = { link: '55%', rectifier: 82, regulator: 78 };
    expect(metricsOf(await run('power.budget', stages)).deliveredPercent).toBeCloseTo(35.18, 2);
  });
});

test('a table may name and scale its columns in its own way', async () => {
  const link = 'P_out (uW),P_rect (mW),P_drive (mW)\n710,1,2\n';
  const found = metricsOf(await run('power.link', { ...fileOf(link), power: '710uW' }));
  expect([found.linkPercent, found.rectifierPercent]).toEqual([50, expect.closeTo(71)]);
  const line = 'Vin (V),Iload (mA),Vout (V)\n1.2,-1,1\n1.6,-1,1.015\n2,-1,1.03\n';
  expect(metricsOf(await run('power.regulator', fileOf(line)))).toMatchObject({
    lineRegulationMvPerV: expect.closeTo(37.5),
    loadRegulationMvPerMa: null,
  });
});

test('a clipped capture in a file is refused', async () => {
  const rows = Array.from({ length: 2000 }, (_, at) => {
    const volts = Math.exp(-(((at - 1000) / 80) ** 2)) * Math.sin(0.93 * at);
    return `${25 * at},${Math.min(volts, 0.7).toFixed(2)}`;
  });
  const capture = fileOf(['Time (ps),CH1 (V)', ...rows].join('\n'));
  await expect(run('radio.pulse', { ...capture, rate: '1M' })).rejects.toThrow('is clipped');
});

test.each([
  ['Input (V),Load (A),Output (V),Compliance\n1,0,1,0\n2,0,1,1\n', 'Line 3 was taken in'],
  ['Input (V),Load (A),Output (mV)\n1,0,1\n2,0,9.91e37\n', 'Line 3 has no reading'],
  ['Input (V),Load,Output (V)\n1,0,1\n2,0,1\n', 'no column for "Load (A)"'],
])('a bad table is refused: %j', async (text, message) => {
  await expect(run('power.regulator', fileOf(text))).rejects.toThrow(message);
});
