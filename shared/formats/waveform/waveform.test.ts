import fc from 'fast-check';
import { expect, test } from 'vitest';
import { succeedsOrRefuses } from '../../../test/support/errors';
import { indices } from '../../math/arrays';
import { looksLikeWaveform, parseWaveform } from './parse';

const parse = (text) => parseWaveform(new TextEncoder().encode(text));
const valuesOf = ({ channels }) => channels.map(({ samples }) => [...samples]);
const bytesOf = (array) => new Uint8Array(array.buffer);

test('reads two rows of many responses', () => {
  const waveform = parse(
    'time,victim,a1,a2,a3,a4,a5,a6,a7\n0,1,2,3,4,5,6,7,8\n1e-10,0,0,0,0,0,0,0,0.5',
  );
  expect(waveform).toMatchObject({ intervalS: 1e-10, startS: 0, warnings: [] });
  expect(waveform.channels).toHaveLength(8);
  expect(waveform.channels[7]).toEqual({ name: 'a7', unit: 'V', samples: Float64Array.of(8, 0.5) });
});

test.each([
  'Time (ns),Out (mV)\n1,500\n2,250\n3,0',
  'Time (ns) Out (mV)\n1 500\n2 250\n3 0',
  'Time;Out\nns;mV\n1,0;500\n2,0;250\n3,0;0',
  'Time (ns),Out (mV)\n-,-\n1,500\n2,250\n3,0',
  'Time,Out\nns,\n1,0.5\n2,0.25\n3,0',
  'Time（ns）,Out（mV）,Remarks\n1,500,checked\n2,250,\n3,0,checked',
  '# time_s out\n1e-9 0.5\n2e-9 0.25\n3e-9 0',
  ',time,out\n0,1e-9,0.5\n1,2e-9,0.25\n2,3e-9,0',
  'X,CH1,Start,Increment,\nSequence,Volt,1e-9,1e-9\n0,0.5,\n1,0.25,\n2,0,',
])('honours the units of %j', (text) => {
  const waveform = parse(text);
  expect([waveform.startS, waveform.intervalS, valuesOf(waveform)]).toEqual([
    1e-9,
    1e-9,
    [[0.5, 0.25, 0]],
  ]);
});

test.each(['0.5\n0.25\n0', '0,0.5\n1,0.25\n2,0', 'Index,Value\n1,0.5\n2,0.25\n3,0'])(
  'assumes no time base for %j',
  (text) => {
    const waveform = parse(text);
    expect([waveform.intervalS, valuesOf(waveform)]).toEqual([undefined, [[0.5, 0.25, 0]]]);
  },
);

test('resamples uneven times, and says so', () => {
  const waveform = parse('time,v\n0,0\n0.5,1\n1.5,3\n2.5,5\n4,8');
  expect([waveform.intervalS, valuesOf(waveform)]).toEqual([1, [[0, 2, 4, 6, 8]]]);
  expect(waveform.warnings).toEqual([expect.stringMatching(/resampled/)]);
});

test('tells rounded times from a missing row', () => {
  const rows = indices(3000).map((row) => `${(row / 3e9).toExponential(4)},0.5`);
  expect(parse(rows.join('\n')).intervalS * 3e9).toBeCloseTo(1, 4);
  const exact = indices(3000).map((row) => `${row}e-9,0.5`);
  exact.splice(1500, 1);
  expect(() => parse(exact.join('\n'))).toThrow(/jumps by 2 steps at line 1501/);
  expect(() => parse(['Sample Interval,1e-9', 'TIME,CH1', ...exact].join('\n'))).toThrow(
    /line 1503/,
  );
});

test.each([
  ['time,v\n0,1.5\n2,1.5\n1,1.5', /Line 4 is no later/],
  ['Index,v\n0,1.5\n1,1.5\n3,1.5', /jump at line 4/],
  ['time,v\n0,1.5\n1,9.9E+37', /Line 3 .* no reading/],
  ['Time (UI),v\n0,1.5\n0.5,1.5', /times are in UI/],
  ['Offset (Hz),L\n10,-80.5\n20,-90', /no waveform/],
  ['10,-80.5\n100,-90\n1000,-99\n10000,-120', /uneven/],
  ['# GHz S RI R 50\n1 0.5 0.1\n2 0.4 0.1', /no waveform/],
  ['Time (ns),v\nlane two\n0,1.5\n1,2.5', /Line 1 gives units/],
  ['', /empty/],
])('refuses %j', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test('takes only plausible bytes for float32', () => {
  const sine = indices(500).map((index) => Math.sin(index));
  expect(valuesOf(parseWaveform(bytesOf(Float32Array.from(sine))))).toEqual([
    sine.map(Math.fround),
  ]);
  expect(() => parseWaveform(bytesOf(Float32Array.from(sine).fill(NaN, 99, 100)))).toThrow(
    /Sample 100 /,
  );
  expect(() => parseWaveform(bytesOf(Float32Array.from(sine)).subarray(0, 999))).toThrow(
    /ends inside/,
  );
  for (const other of [
    Float64Array.from(sine),
    Float64Array.from(sine, Math.sign),
    Int16Array.from(sine, (value) => 2e4 * value),
    new Int32Array(500),
  ]) {
    expect(looksLikeWaveform(bytesOf(other))).toBe(false);
  }
  fc.assert(
    fc.property(
      fc.uint8Array({ minLength: 200, maxLength: 400 }),
      (bytes) => !looksLikeWaveform(bytes),
    ),
    { seed: 1 },
  );
});

function bigEndianTrace() {
  const bytes = new Uint8Array(346 + 4 + 3);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode('WAVEDESC'));
  Object.entries({ 36: 346, 40: 4, 116: 3 }).forEach(([at, value]) => view.setInt32(+at, value));
  Object.entries({ 156: 0.5, 160: 1, 176: 25e-12 }).forEach(([at, value]) =>
    view.setFloat32(+at, value),
  );
  bytes.set([2, 255, 10], 350);
  return bytes;
}

test('reads a big-endian LeCroy trace of bytes, and refuses a damaged one', () => {
  const waveform = parseWaveform(bigEndianTrace());
  expect([waveform.intervalS, valuesOf(waveform)]).toEqual([25e-12, [[0, -1.5, 4]]]);
  expect(() => parseWaveform(bigEndianTrace().subarray(0, 352))).toThrow(/after 2 samples of 3/);
  fc.assert(
    fc.property(fc.nat(352), fc.nat(255), (at, byte) =>
      succeedsOrRefuses(() => parseWaveform(bigEndianTrace().fill(byte, at, at + 1))),
    ),
    { seed: 1, numRuns: 500 },
  );
});
