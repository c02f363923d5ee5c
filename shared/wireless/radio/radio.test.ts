import { expect, test } from 'vitest';
import { Random } from '../../math/random';
import { analyseRadio } from './analyse';
import { looksClipped } from './pulses';
import { keyingFactor } from './uwb';

const UWB = { mask: 'uwb', intervalS: 25e-12, bitRateHz: 3.2e6, onesShare: 0.5, gainDb: 0 };
const dbm = (watts) => 10 * Math.log10(watts) + 30;
const valuesOf = ({ metrics }) =>
  Object.fromEntries(Object.entries(metrics).map(([name, { value }]) => [name, value]));

function gaussian({ peakV = 0.2, sigmaS = 0.4e-9, carrierHz = 6e9, noiseV = 0, seed = 1 } = {}) {
  const random = new Random(seed, 'noise');
  return Float64Array.from({ length: 4000 }, (_, at) => {
    const timeS = (at - 1700.3) * UWB.intervalS;
    const envelope = peakV * Math.exp(-0.5 * (timeS / sigmaS) ** 2);
    return 0.01 + envelope * Math.cos(2 * Math.PI * carrierHz * timeS) + noiseV * random.normal();
  });
}

test("a Gaussian pulse's figures are those of its closed forms", () => {
  const [peakV, sigmaS] = [0.2, 0.4e-9];
  const findings = analyseRadio(gaussian(), UWB);
  const found = valuesOf(findings);
  expect(found.pulseWidthS / (Math.sqrt(8 * Math.LN2) * sigmaS)).toBeCloseTo(1, 2);
  expect(found.bandwidthHz / (Math.sqrt(Math.LN10) / (Math.PI * sigmaS))).toBeCloseTo(1, 2);
  expect(found.carrierHz / 6e9).toBeCloseTo(1, 4);
  const pulseJ = (peakV ** 2 * sigmaS * Math.sqrt(Math.PI)) / 100;
  expect(found.outputPerBitJ / pulseJ).toBeCloseTo(0.5, 3);
  const densityJPerHz = (Math.PI * (peakV * sigmaS) ** 2) / 50;
  expect(found.meanEirpDbm).toBeCloseTo(dbm(densityJPerHz * (0.8e12 + 1.6e6 ** 2)), 1);
  expect(found.maskMarginDb).toBeCloseTo(-41.3 - found.meanEirpDbm, 6);
  const filterS = Math.sqrt(Math.LN2) / (Math.PI * 50e6);
  expect(found.peakEirpDbm).toBeCloseTo(
    dbm((peakV * sigmaS) ** 2 / (sigmaS ** 2 + filterS ** 2) / 100),
    1,
  );
  expect(findings.failures).toEqual([]);
});

test.each([0.25e6, 4e6])('the keying factor at %d b/s, by summing a long train', (bitRateHz) => {
  const random = new Random(1, 'bits');
  const times = Array.from({ length: 2000 }, (_, bit) => bit / bitRateHz).filter(
    () => random.normal() > 0,
  );
  const durationS = 2000 / bitRateHz;
  let power = 0;
  for (let bin = -0.5e6 * durationS; bin < 0.5e6 * durationS; bin++) {
    const angles = times.map((timeS) => (2 * Math.PI * bin * timeS) / durationS);
    const total = (part) => angles.reduce((sum, angle) => sum + part(angle), 0);
    power += (total(Math.cos) ** 2 + total(Math.sin) ** 2) / durationS ** 2;
  }
  expect(power / keyingFactor(bitRateHz, times.length / 2000)).toBeCloseTo(1, 1);
});

test.each([
  [{ peakV: 3 }, /6.1\d dB over the mask/],
  [{ carrierHz: 3.2e9 }, /leaves 3.1 to 10.6 GHz/],
  [{ sigmaS: 2e-9, peakV: 0.02 }, /too narrow/],
  [{ peakV: 5 }, /peak in 50 MHz/],
])('a pulse with %o fails', (pulse, failure) => {
  expect(analyseRadio(gaussian(pulse), UWB).failures.join()).toMatch(failure);
});

test('noise above the mask leaves no margin, and noise alone no pulse', () => {
  const { metrics } = analyseRadio(gaussian({ peakV: 2, noiseV: 0.06 }), UWB);
  expect(metrics.maskMarginDb).toMatchObject({ value: null, reason: 'noise hides the mask' });
  expect(() => analyseRadio(gaussian({ peakV: 0, noiseV: 0.01 }), UWB)).toThrow('No whole pulse');
  expect(() => analyseRadio(new Float64Array(100), UWB)).toThrow('No whole pulse');
});

test('a slow capture needs its carrier named', () => {
  const halved = gaussian().filter((_, at) => at % 2 === 0);
  const slow = { ...UWB, intervalS: 50e-12 };
  expect(() => analyseRadio(halved, slow)).toThrow('undersampled');
  expect(analyseRadio(halved, { ...slow, carrierHz: 6e9 }).warnings[0]).toContain('above 10 GHz');
});

test('clipping is told from the top of a sine, in 8 bits', () => {
  for (let seed = 1; seed <= 20; seed++) {
    const volts = gaussian({ sigmaS: 2e-9, carrierHz: 6.1e9 + 1e7 * seed, noiseV: 1e-3, seed });
    const codes = volts.map((value) => Math.round(500 * value));
    expect(looksClipped(codes)).toBe(false);
    expect(looksClipped(codes.map((code) => Math.min(code, 80)))).toBe(true);
  }
});

/** On-off keying, with edges that take half a bit. */
function keyed({ carrierHz = 416e6, bitRateHz = 2e6, peakV = 0.1, bits = 128 } = {}) {
  const random = new Random(1, 'bits');
  const data = Array.from({ length: bits + 1 }, () => Number(random.normal() > 0));
  const volts = Float64Array.from({ length: (bits * 1.25e9) / bitRateHz }, (_, at) => {
    const place = (at * bitRateHz) / 1.25e9;
    const [bit, edge] = [Math.floor(place), Math.sin(Math.PI * Math.min(0.5, place % 1)) ** 2];
    const level = data[bit] + edge * (data[bit + 1] - data[bit]);
    return peakV * level * Math.cos((2 * Math.PI * carrierHz * at) / 1.25e9);
  });
  return analyseRadio(volts, { ...UWB, mask: 'medradio', intervalS: 0.8e-9, bitRateHz });
}

test("Aprile's 2 Mb/s fits 413 to 419 MHz", () => {
  const findings = keyed();
  const found = valuesOf(findings);
  expect(found.pulseWidthS / 500e-9).toBeCloseTo(1, 2);
  expect(found.carrierHz / 416e6).toBeCloseTo(1, 3);
  expect(found.peakEirpDbm).toBeCloseTo(-10, 1);
  expect(found.outputPerBitJ / (0.5 * 1e-4 * 500e-9)).toBeCloseTo(0.9, 0.5);
  expect(found.maskMarginDb).toBeCloseTo(10 * Math.log10(found.bandwidthHz / 6e6) + 10, 1);
  expect(findings.failures).toEqual([]);
});

test.each([
  [{ carrierHz: 403.5e6 }, /allows 300 kHz/],
  [{ carrierHz: 410e6 }, /no MedRadio band/],
  [{ carrierHz: 418.8e6 }, /leaves 413 MHz/],
  [{ peakV: 0.5 }, /too high/],
  [{ bits: 8 }, /too short/],
])('a keyed carrier with %o fails', (options, failure) => {
  expect(keyed(options).failures.join()).toMatch(failure);
});
