import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../math/random';
import { figureOfMeritDb, integrate, rangeOf, rmsJitterS, toDb } from './integrate';
import { maskMargin } from './mask';
import { separateSpurs } from './spurs';
import { parseBand, parseLimit } from './typed';

function sampled(perDecade, levelAt) {
  const offsetsHz = Array.from(
    { length: 4 * perDecade + 1 },
    (_, at) => 10 ** (3 + at / perDecade),
  );
  return { offsetsHz, levelsDbcPerHz: offsetsHz.map(levelAt) };
}

test.for([
  [[-91.77, -98.21, -105.53, -116.07, -116.26], 0.6722],
  [[-90.04, -97.07, -104.81, -113.76, -114.51], 0.8175],
  [[-90.28, -97.21, -104.68, -114.18, -115.44], 0.77],
  [[-90.94, -97.4, -105.04, -114.67, -115.99], 0.7295],
])("integrates the row %j of Uran's Table 5.1", ([levelsDbcPerHz, jitterPs]) => {
  const curve = { offsetsHz: [1e4, 1e5, 1e6, 1e7, 1e8], levelsDbcPerHz };
  const { power, method } = integrate(curve, rangeOf(curve));
  expect(1e12 * rmsJitterS(power, 6.25e9)).toBeCloseTo(jitterPs, 4);
  expect(method).toBe('power-law');
});

test('matches the closed form of any power law over any band', () => {
  const decade = fc.integer({ min: 300, max: 700 }).map((hundredths) => 10 ** (hundredths / 100));
  const ends = fc.uniqueArray(decade, { minLength: 2, maxLength: 2 });
  fc.assert(
    fc.property(
      fc.integer({ min: -4, max: 1 }),
      fc.constantFrom(1, 7, 170),
      ends,
      (slope, perDecade, hz) => {
        const [fromHz, toHz] = hz.sort((a, b) => a - b);
        const exact =
          slope === -1
            ? Math.log(toHz / fromHz)
            : (toHz ** (slope + 1) - fromHz ** (slope + 1)) / (slope + 1);
        const { power, method } = integrate(
          sampled(perDecade, (f) => toDb(f ** slope)),
          { fromHz, toHz },
        );
        expect(power / exact).toBeCloseTo(1, perDecade > 100 ? 3 : 9);
        expect(method).toBe(perDecade > 100 ? 'summed' : 'power-law');
      },
    ),
    { seed: 1 },
  );
});

test('gives nothing for a band that leaves the trace', () => {
  const curve = sampled(1, () => -100);
  expect(integrate(curve, { fromHz: 900, toHz: 1e4 })).toBeUndefined();
  expect(integrate(curve, { fromHz: 1e4, toHz: 1.1e7 })).toBeUndefined();
});

test('finds a spur of one bin with its whole power, and takes it out', () => {
  const random = new Random(1, 'trace');
  const clean = sampled(100, (hz) => -40 - 20 * Math.log10(hz) + 0.5 * random.normal());
  const { offsetsHz } = clean;
  const binHz = (offsetsHz[201] - offsetsHz[199]) / 2;
  const levelsDbcPerHz = clean.levelsDbcPerHz.with(200, -60 - toDb(binHz));
  const { spurs, noise } = separateSpurs({ offsetsHz, levelsDbcPerHz });
  expect(spurs).toEqual([{ offsetHz: 1e5, dbc: expect.closeTo(-60, 2) }]);
  const band = { fromHz: 1e4, toHz: 1e6 };
  expect(integrate(noise, band).power / integrate(clean, band).power).toBeCloseTo(1, 2);
});

test('takes no slope, corner or scatter for a spur', () => {
  const random = new Random(1, 'trace');
  for (const curve of [
    sampled(17, (hz) => -50 * Math.log10(hz)),
    sampled(1, (hz) => (hz === 1e5 ? -80 : -100)),
    sampled(200, () => -100 + toDb(random.exponential(1))),
  ]) {
    expect(separateSpurs(curve).spurs).toEqual([]);
  }
});

test("finds the least margin at a mask's own corner, or at its step", () => {
  const flat = sampled(1, () => -100);
  expect(maskMargin(flat, parseLimit('1k:-80, 30k:-102,5, 1M:-90'))).toEqual({
    marginDb: -2.5,
    offsetHz: 3e4,
    isPartial: false,
  });
  expect(maskMargin(flat, parseLimit('1k:-80;2k:-80;2k:-99 dBc/Hz;1G:-90'))).toMatchObject({
    marginDb: 1,
    isPartial: true,
  });
});

test.for(['12k-20M', '12 kHz to 20 MHz', '1.2e4:2e7', '12k..20M', '12000000e-3 – 20M'])(
  'reads the band %s',
  (typed) => {
    expect(parseBand(typed)).toEqual({ fromHz: 12e3, toHz: 20e6 });
  },
);

test("gives Uran's figure of merit", () => {
  expect(figureOfMeritDb(0.75e-12, 7e-3)).toBeCloseTo(-234.05, 2);
});
