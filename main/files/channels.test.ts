import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decibels } from '@shared/math/complex';
import { channelFromNetworks } from '@shared/serdes/channel/fromNetworks';
import { channelPulses } from '@shared/serdes/channel/pulses';
import { dataFile } from '../../test/support/data';
import { entryOf, parse } from '../../test/support/touchstone';
import { openChannel, readChannel, readTouchstone } from './channels';

const THRU = 'TEC_Whisper27in_THRU_G14G15_07202016.s4p';
const COUPLED_PAIR = 'Sparq_demo_16.s4p';
const fileOf = (name, skip) => dataFile(`bench/touchstone/${name}`, skip);

test('real files read as scikit-rf reads them', ({ skip }) => {
  const { files } = JSON.parse(readFileSync(fileOf('expected.json', skip), 'utf8'));
  expect(Object.keys(files).length).toBeGreaterThan(10);
  for (const [name, expected] of Object.entries(files)) {
    const file = fileOf(name, skip);
    const network = readTouchstone(file);
    const { ports, frequenciesHz, referenceOhm, noisePoints, warnings } = network;
    expect([ports, frequenciesHz.length, frequenciesHz[0], frequenciesHz.at(-1)], name).toEqual([
      expected.ports,
      expected.points,
      expected.first_hz,
      expected.last_hz,
    ]);
    expect([referenceOhm, noisePoints, warnings], name).toEqual([
      expected.reference_ohm,
      expected.noise_points ?? 0,
      [],
    ]);
    expect(parse(readFileSync(file)).ports, `${name} without its name`).toBe(ports);
    for (const { index, hz, db } of expected.s21_db) {
      expect(frequenciesHz[index]).toBe(hz);
      expect(decibels(entryOf(network, index, 2, 1)), name).toBeCloseTo(db, 4);
    }
    if (!expected.sdd21) continue;
    const { input_pair: from, output_pair: to, hz, db } = expected.sdd21;
    const { bundle } = readChannel({ file, path: `${from}:${to}`, rateHz: 2 * hz });
    expect(decibels(bundle.response(3, 3)(hz)), name).toBeCloseTo(db, 4);
  }
});

test.for([
  [THRU, undefined, '1,3:2,4'],
  [THRU, '2,4:1,3', '2,4:1,3'],
  [THRU, '1:2', '1:2'],
  [COUPLED_PAIR, undefined, '1,2:3,4'],
  ['WireBond3Pairs_single_ended.s12p', undefined, '3,4:9,10'],
  ['WireBond3Pairs.s12p', undefined, '5:6'],
  [THRU, '1,2:3,4', '1,2:3,4', /suspicious.*not a through path; 1,3:2,4 is probably/],
  [THRU, '1,3:4,2', '1,3:4,2', /suspicious.*inverts the signal; 1,3:2,4 is probably/],
  [THRU, '1,4:2,3', '1,4:2,3', /suspicious.*; 1,3:2,4 is probably/],
  [COUPLED_PAIR, '1:2', '1:2', /suspicious.*not a through path; 1:3 is probably/],
])('%s with the path %s uses %s', ([name, path, used, warning], { skip }) => {
  const { file, warnings } = readChannel({ file: fileOf(name, skip), path, rateHz: 7e9 });
  expect(file.path).toBe(used);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test('the backplane, cut inside its last number, is refused', ({ skip }) => {
  const whole = readFileSync(fileOf(THRU, skip), 'latin1').trimEnd();
  expect(parse(whole).warnings).toEqual([]);
  expect(() => parse(whole.slice(0, -3))).toThrow(
    /cut short at line \d+, in the middle of its last/,
  );
});

test('the backplane keeps its pulse with no DC point and a fifth of its points', ({ skip }) => {
  const whole = readTouchstone(fileOf(THRU, skip));
  const isKept = (point) => point > 0 && point % 5 === 0;
  const thinned = {
    ...whole,
    frequenciesHz: whole.frequenciesHz.filter((_, point) => isKept(point)),
    s: whole.s.filter((_, index) => isKept(Math.floor(index / 32))),
  };
  const [expected, found] = [whole, thinned].map((network) =>
    channelPulses(channelFromNetworks({ name: 'a', network }, [], undefined, 7e9), 7e9),
  );
  const errorsV = found.cursorsV.map((volts, index) => Math.abs(volts - expected.cursorsV[index]));
  expect(Math.max(...errorsV)).toBeLessThan(1e-3);
});

test('a model takes no path', () => {
  expect(() => openChannel({ board: 'ch1', path: '1:2', rateHz: 7e9 })).toThrow('built-in model');
});
