import { expect, test } from 'vitest';
import { encodeNpyHeader } from '@shared/formats/recordings/npy';
import { metricsOf, run } from '../../../test/support/bench';
import { fileOf, quantisedSine } from '../../../test/support/converter';
import { dataFile } from '../../../test/support/data';

// The expected figures are those of test/reference/converter.py.
test.for([
  [
    'spectrum',
    'Fin390MHz_p3dBm_Fs2p048GHz_32768pts.lvm',
    { bits: 16, sampleRate: '2.048G' },
    { sndrDb: 55.434, snrDb: 55.452, thdDb: -74.518, sfdrDb: 74.435, sineFitSndrDb: 55.215 },
  ],
  [
    'spectrum',
    'flash8_sine_buf8192_1M_T1.csv',
    { bits: 8 },
    { sndrDb: 27.881, snrDb: 31.291, thdDb: -30.469, sfdrDb: 32.264, sineFitSndrDb: 29.125 },
  ],
  [
    'linearity',
    'rp2040adc1.csv',
    { bits: 12, columns: '2-13', stimulus: 'ramp' },
    { maxDnlCode: 511, maxDnlLsb: 9.191, maxInlLsb: 6.317, missingCodes: 1 },
  ],
  [
    'linearity',
    'rp2350adc1.csv',
    { bits: 12, columns: '2-13' },
    { maxDnlLsb: 1.0, maxInlLsb: 3.162, missingCodes: 2 },
  ],
])('the %s of %s is that of SciPy', async ([name, file, options, expected], { skip }) => {
  const found = metricsOf(
    await run(`adc.${name}`, { file: dataFile(`bench/adc/${file}`, skip), ...options }),
  );
  for (const [key, value] of Object.entries(expected))
    expect(found[key], key).toBeCloseTo(value, 2);
});

const lines = (codes, write, head = '') => head + Array.from(codes, write).join('\n');
const hex = (value) => value.toString(16).padStart(2, '0');
const volts = (code) => (code - 127.5) / 128;
const LVM =
  'LabVIEW Measurement\t\nWriter_Version\t2\n***End_of_Header***\t\n\nChannels\t1\t\nDelta_X\t0,001000\t\n***End_of_Header***\t\t\nX_Value\tUntitled\tComment\n';
const bytesOf = (array) => Buffer.from(array.buffer);

const FORMS = {
  signed: [(codes) => lines(codes, (code) => code - 128)],
  'an index and a title': [
    (codes) => lines(codes, (code, at) => `${at};${code}`, 'Die 3\n\nIndex;Code\n'),
  ],
  '0x': [(codes) => lines(codes, (code) => `0x${hex(code)}`)],
  'bare hexadecimal': [(codes) => lines(codes, hex, 'ADC\n')],
  "two's complement": [(codes) => lines(codes, (code) => hex(code ^ 128).toUpperCase())],
  'sign-extended words': [(codes) => lines(codes, (code) => `0x${hex((code - 128) & 0xffff)}`)],
  binary: [(codes) => lines(codes, (code) => code.toString(2).padStart(8, '0'))],
  'left-justified': [(codes) => lines(codes, (code) => (code - 128) * 256)],
  volts: [(codes) => lines(codes, (code) => volts(code).toFixed(8)), { fullScale: '2V' }],
  millivolts: [
    (codes) => lines(codes, (code, at) => `${at},${1e3 * volts(code)}`, 'Time (ms),Out (mV)\n'),
    { fullScale: 2 },
    1e3,
  ],
  'time last': [
    (codes) => lines(codes, (code, at) => `${code},${at}`, '```\nOut,Time (ms)\n') + '\n```',
    {},
    1e3,
  ],
  LabVIEW: [(codes) => lines(codes, (code) => `\t${code},000000`, LVM), {}, 1e3],
  'one row': [(codes) => codes.join(', ')],
  'rows of two': [
    (codes) =>
      lines(
        codes.filter((_, at) => at % 2),
        (code, at) => `${codes[2 * at]} ${code}`,
      ),
    { columns: '1-2' },
  ],
  'UTF-16': [(codes) => Buffer.from(`\ufeff${codes.join('\r\n')}`, 'utf16le')],
  NumPy: [(codes) => Buffer.concat([encodeNpyHeader(codes.length, 1), bytesOf(codes)])],
  raw: [(codes) => bytesOf(Int16Array.from(codes, (code) => code - 128)), { sampleType: 'int16' }],
};

test.each(Object.keys(FORMS))('codes as %s give the same results', async (form) => {
  const [write, options, rateHz] = FORMS[form];
  for (const [name, level] of [
    ['adc.spectrum', 0.9],
    ['adc.linearity', 1.05],
  ]) {
    const codes = quantisedSine({ bits: 8, level, harmonics: { 2: -50 } });
    const plain = metricsOf(await run(name, { file: fileOf(codes.join('\n')), bits: 8 }));
    delete plain.frequencyHz;
    const found = metricsOf(await run(name, { file: fileOf(write(codes)), bits: 8, ...options }));
    for (const [key, value] of Object.entries(plain)) expect(found[key], key).toBeCloseTo(value, 4);
    if (rateHz && level < 1) expect(found.frequencyHz).toBeCloseTo((1021 / 8192) * rateHz, 2);
  }
});

test.each([
  ['adc.spectrum', 'enob'],
  ['adc.linearity', 'maxDnlLsb'],
])('%s names codes beyond the bits, and a damaged line far down', async (name, key) => {
  const codes = [...quantisedSine()];
  const { run: beyond } = await run(name, { file: fileOf(codes.join('\n')), bits: 10 });
  expect(beyond.metrics[key]).toMatchObject({
    value: null,
    reason: expect.stringMatching(/beyond 10 bits/),
  });
  for (const cell of ['NaN', '12x', '1,2', 'overflow'])
    await expect(run(name, { file: fileOf(codes.with(7000, cell).join('\n')) })).rejects.toThrow(
      /Line 7001/,
    );
  await expect(run(name, { file: fileOf('') })).rejects.toThrow(/No line/);
  await expect(run(name, { file: fileOf('1'), channel: 2 })).rejects.toThrow(/is for a board/);
});

test('a lost row gives no spectrum, and a part before it does', async () => {
  const rows = Array.from(quantisedSine(), (code, at) => `${at},${code}`).filter(
    (_, at) => at !== 6000,
  );
  const file = fileOf(rows.join('\n'));
  expect((await run('adc.spectrum', { file })).run.metrics.enob.reason).toMatch(
    /unevenly at line 6001/,
  );
  expect(metricsOf(await run('adc.spectrum', { file, skip: 100, samples: 5000 })).enob).toBeCloseTo(
    12,
    1,
  );
});

test("heavy clipping is not taken for two's complement", async () => {
  const file = fileOf(quantisedSine({ level: 4, cycles: 3001 }).join('\n'));
  const { run: stored } = await run('adc.spectrum', { file, bits: 12 });
  expect([stored.details.coding, stored.metrics.enob.reason]).toEqual([
    'offset-binary',
    expect.stringMatching(/clipping/),
  ]);
});
