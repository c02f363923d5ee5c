import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildEdf, sourceOf, tones } from '../../test/support/edf';
import { EdfReader } from '../formats/edf/reader';
import { indices, sum } from '../math/arrays';
import { hadamardSign } from '../math/hadamard';
import { encodeChannel, neededBaud, unpackCoefficients } from './cht';
import { learnedDecoder, linearDecoder } from './decoders';
import { learnChannels } from './learn';
import { parseRows, ROW_PRESETS } from './presets';
import { findScaling } from './scaling';
import { selectChannels } from './selectChannels';
import { meanSnr, SnrMeter } from './snr';
import { WindowedSignal } from './windowedSignal';

const windows = fc.array(
  fc.oneof(fc.integer({ min: -512, max: 511 }), fc.constantFrom(-512, 511)),
  { minLength: 64, maxLength: 64 },
);
const luts = fc.array(fc.nat(63), { minLength: 8, maxLength: 8 });
const project = (samples, rows) =>
  rows.map((row) => sum(indices(64).map((at) => hadamardSign(row, at) * samples[at])));

function decode(decoder, coefficients, follows = false) {
  const samples = new Float64Array(64);
  decoder.decode(Int16Array.from(coefficients), follows, samples);
  return [...samples];
}

describe('the codec', () => {
  test('13 words of 10 bits hold the 8 coefficients exactly', () => {
    fc.assert(
      fc.property(windows, luts, (codes, rows) => {
        const words = encodeChannel(codes, { mode: 'cht', rows });
        const coefficients = new Int16Array(8);
        unpackCoefficients(words, coefficients);
        expect(words).toHaveLength(13);
        expect(words[12] & 3).toBe(0);
        expect([...coefficients]).toEqual(project(codes, rows));
      }),
      { examples: [[new Array(64).fill(-512), [0, 1, 2, 3, 4, 5, 6, 7]]] },
    );
  });

  test('the low-pass preset decodes to the means of 8 samples', () => {
    const { rows } = ROW_PRESETS[0];
    fc.assert(
      fc.property(windows, (codes) => {
        const means = indices(64).map((at) => sum(codes.slice(at & ~7, (at & ~7) + 8)) / 8);
        expect(decode(linearDecoder(rows), project(codes, rows))).toEqual(means);
      }),
    );
  });

  test('both decoders agree with what was sent, also with a row twice in the LUT', () => {
    const smooth = indices(128).map((lag) => 0.97 ** lag);
    fc.assert(
      fc.property(windows, windows, luts, (previous, codes, rows) => {
        for (const decoder of [linearDecoder(rows), learnedDecoder(rows, smooth)]) {
          decode(decoder, project(previous, rows));
          const again = project(decode(decoder, project(codes, rows), true), rows);
          expect(again).toEqual(project(codes, rows).map((value) => expect.closeTo(value, 1)));
        }
      }),
      { numRuns: 30 },
    );
  });

  test('for white noise the learned decoder is the linear one', () => {
    const { rows } = ROW_PRESETS[2];
    const coefficients = project(tones(64), rows);
    const white = indices(128).map((lag) => (lag === 0 ? 1 : 0));
    expect(decode(learnedDecoder(rows, white), coefficients)).toEqual(
      decode(linearDecoder(rows), coefficients).map((value) => expect.closeTo(value, 5)),
    );
  });

  test('after a gap the learned decoder forgets the window before it', () => {
    const { rows } = ROW_PRESETS[0];
    const [used, fresh] = [0, 1].map(() =>
      learnedDecoder(
        rows,
        indices(128).map((lag) => 0.97 ** lag),
      ),
    );
    decode(
      used,
      project(tones(64, 2), rows).map((value) => value / 4),
    );
    expect(decode(used, [64, 0, 0, 0, 0, 0, 0, 0])).toEqual(
      decode(fresh, [64, 0, 0, 0, 0, 0, 0, 0]),
    );
  });

  test('an impossible autocovariance is refused', () => {
    const growing = indices(128).map((lag) => 1 + lag);
    expect(() => learnedDecoder(ROW_PRESETS[0].rows, growing)).toThrow('learn the profile again');
    expect(() => learnedDecoder(ROW_PRESETS[0].rows, [1, 0.5])).toThrow('learn the profile again');
  });

  test("the line rate is the paper's bit rate plus framing", () => {
    // 3.2 Mb/s is 1280 bytes a window, and 16 × 13 words are 260; the rest is mask, header, CRC and COBS.
    expect(neededBaud(new Array(16).fill('raw'), 20_000)).toBe((1280 + 13 + 7) * 10 * 312.5);
    expect(neededBaud(new Array(16).fill('cht'), 20_000)).toBe((260 + 13 + 3) * 10 * 312.5);
  });

  test('presets cover every row once, and sequencies become natural indices', () => {
    expect(ROW_PRESETS.flatMap(({ rows }) => rows).sort((a, b) => a - b)).toEqual(indices(64));
    expect(parseRows('8-15', 'sequency')).toEqual(parseRows('Band-Pass-1', 'natural'));
  });
});

describe('learning', () => {
  function learn(values, options) {
    const recording = new EdfReader(
      sourceOf(buildEdf({ signals: [{ label: 's', perRecord: 100, values }], ...options })),
    );
    const signal = new WindowedSignal(recording, [0]);
    const [scaling] = findScaling(signal, 10);
    return {
      signal,
      scaling,
      ...learnChannels(signal, [scaling], { withAutocovariance: true })[0],
    };
  }

  test('finds the rows of the first half, and never looks at the second', () => {
    const made = [1, 5, 9, 22, 37, 41, 50, 63];
    const values = indices(1600).map((at) =>
      at < 768
        ? sum(made.map((row) => 50 * hadamardSign(row, at % 64)))
        : 400 * hadamardSign(2, at % 64),
    );
    const { rows, energy } = learn(values);
    expect([...rows].sort((a, b) => a - b)).toEqual(made);
    expect(energy[22]).toBeCloseTo(1 / 8, 3);
  });

  test('the autocovariance is that of the quantised training half', () => {
    const { autocovariance, scaling } = learn(tones(1300));
    const codes = tones(640).map((value) =>
      Math.round((value - scaling.mean) * scaling.codesPerUnit),
    );
    const direct = indices(128).map(
      (lag) => sum(codes.slice(lag).map((code, at) => code * codes[at])) / 640,
    );
    expect(autocovariance).toEqual(direct.map((value) => expect.closeTo(value, 5)));
  });

  test('a flat channel gets the low-pass rows and no NaN', () => {
    const { rows, energy, autocovariance, scaling } = learn(new Array(300).fill(7));
    expect({ rows, autocovariance, scaling }).toEqual({
      rows: ROW_PRESETS[0].rows,
      autocovariance: [],
      scaling: { mean: 7, codesPerUnit: 0, isFlat: true },
    });
    expect(sum(energy)).toBe(0);
  });

  test('no window reaches across a gap', () => {
    const lists = [0, 1, 5, 6].map((onset) => `+${onset}\x14\x14\0`);
    const all = [...learn(tones(400), { variant: 'EDF+D', lists }).signal.windows()];
    expect(all.map(({ firstSample }) => firstSample)).toEqual([0, 64, 128, 500, 564, 628]);
    expect(all.map(({ afterBreak }) => afterBreak)).toEqual([
      true,
      false,
      false,
      true,
      false,
      false,
    ]);
    expect(all.flatMap(({ channels }) => [...channels[0]]).every(Number.isFinite)).toBe(true);
  });
});

test('an error of a tenth is 20 dB, and a channel without an SNR stays out of the mean', () => {
  const [meter, flat] = [new SnrMeter(), new SnrMeter()];
  meter.add(Float64Array.of(15, -5), Float64Array.of(14, -4), 5);
  flat.add(Float64Array.of(5, 5), Float64Array.of(5, 5), 5);
  expect(flat.result()).toEqual({ valueDb: null, reason: 'the signal is flat' });
  expect(meanSnr([flat.result(), meter.result()]).valueDb).toBeCloseTo(20, 12);
});

describe('choosing channels', () => {
  const available = [
    ['Resp', 1],
    ['Fp1', 200],
    ['T8-P8', 200],
    ['T8-P8', 200],
    ['Status', 200],
    ['O2', 200],
  ].map(([name, rateHz]) => ({ name, rateHz, isSignal: name !== 'Status' }));

  test('by default takes the signals at the main rate, and says so', () => {
    expect(selectChannels(available, undefined, 16)).toEqual({
      channels: [1, 2, 3, 5],
      warnings: [expect.stringContaining('200 Hz are taken: 2-4,6')],
    });
  });

  test('takes numbers from 1, ranges and names', () => {
    expect(selectChannels(available, 'o2, 2-3', 16).channels).toEqual([5, 1, 2]);
  });

  test.each([
    ['0', 'no channel 0; use 1 to 6'],
    ['T8-P8', 'channels 3 and 4'],
    ['1,2', 'differ in rate'],
    ['Fp2', 'did you mean "Fp1"'],
    ['2-6', 'choose 1 to 4'],
  ])('refuses %s', (typed, message) =>
    expect(() => selectChannels(available, typed, 4)).toThrow(message),
  );
});
