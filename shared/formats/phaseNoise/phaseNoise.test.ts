import fc from 'fast-check';
import { expect, test } from 'vitest';
import { succeedsOrRefuses } from '../../../test/support/errors';
import { looksLikePhaseNoise, parsePhaseNoise } from './parse';
import { formatNoiseTable } from './table';

const CLEAN = { offsetsHz: [1e4, 1e5, 1.5e6], levelsDbcPerHz: [-91.8, -98, -105.5] };
const OTHER = { offsetsHz: [1e4, 1e5, 1.5e6], levelsDbcPerHz: [-80, -81, -82] };
const ROWS = '10000,-91.8\n100000,-98\n1500000,-105.5\n';

test.for([
  ROWS,
  `Offset (Hz),L(f) (dBc/Hz)\r\n${ROWS}`,
  '10000;-91,8\n100000;-98\n1500000;-105,5',
  '10.000;-91,8\n100.000;-98\n1.500.000;-105,5',
  '"10,000",-91.8\n"100,000",-98\n"1,500,000",-105.5',
  '10 kHz,-91.8 dBc/Hz\n100 kHz,-98 dBc/Hz\n1.5 MHz,-105.5 dBc/Hz',
  '100 MHz OCXO\n10 kHz  −91,8 dBc/Hz\n100 kHz  −98 dBc/Hz\n1,5 MHz  −105,5 dBc/Hz',
  '1.5M\t-105.5\n100k\t-98\n10k\t-91.8',
  'Offset [kHz];PN [dBc/Hz]\n10;-91,8\n\n100;-98\n1500;-105,5\nEnd',
  '# Offset (kHz) Phase noise (dBc/Hz)\n10 -91.8\n# a remark\n100 -98\n1500 -105.5',
  'Offset,Noise\nMHz,dBc/Hz\n0.01,-91.8\n0.1,-98\n1.5,-105.5',
  ',offset_khz,pn_dbc_hz\n0,10,-91.8\n1,100,-98\n2,1500,-105.5',
  'dBc/Hz,Hz\n-91.8,1e4\n-98,1e5\n-105.5,1.5e6',
  '| dBc/Hz | 10 kHz | 100 kHz | 1.5 MHz |\n|---|---|---|---|\n| M = 4 | −91.8 | −98 | −105.5 |',
])('reads %j like a clean table', (text) => {
  expect(parsePhaseNoise(text).traces).toMatchObject([CLEAN]);
  expect(looksLikePhaseNoise(text)).toBe(true);
});

test.for([
  'f,A,B\n1e4,-91.8,-80\n1e5,-98,-81\n1.5e6,-105.5,-82',
  'f,A,f,B\n1e4,-91.8,1e4,-80\n1e5,-98,1e5,-81\n1.5e6,-105.5,1.5e6,-82',
  `${ROWS}1e4,-80\n1e5,-81\n1.5e6,-82`,
  'Trace 1\nkHz,dBc/Hz\n10,-91.8\n100,-98\n1500,-105.5\nTrace 2\n10,-80\n100,-81\n1500,-82',
])('finds both traces of %j', (text) => {
  expect(parsePhaseNoise(text).traces).toMatchObject([CLEAN, OTHER]);
});

test.for([
  'Carrier Frequency (Hz),6.25e9\nCarrier Power (dBm),3',
  '# carrier: 6,25 GHz',
  'Signal Frequency,6250,MHz',
  'Carrier (GHz),6.25',
  '# carrier_hz = 6250000000',
])('finds the carrier in %j', (header) => {
  expect(parsePhaseNoise(`${header}\n${ROWS}`).traces).toMatchObject([
    { ...CLEAN, carrierHz: 6.25e9 },
  ]);
});

test.for([
  ['', /No line/],
  ['1000,-90', /only one offset/],
  [`1000,\n${ROWS}`, /Line 1/],
  [`${ROWS}2e6,NaN\n3e6,-110`, /Line 4/],
  [`${ROWS}2e6,-1O5`, /Line 4/],
  [`${ROWS}two,-107\n3e6,-110`, /Line 4/],
  [`${ROWS}2e6,-107,5\n3e6,-110`, /Line 4/],
  [`${ROWS}2e6,9.91e37`, /no real reading/],
  [`${ROWS}2e5,-100\n3e6,-110`, /line 4 is out of order/],
  ['Offset (kHz),PN\nabout 1.5,-80\n10,-90\n100,-99', /Line 2/],
  ['Offset (kHz),PN\nfirst,run\n10,-90\n100,-99', /Line 1 gives units/],
  ['1.000;-90\n10.000;-100', /thousands or decimals/],
  ['1000,90\n10000,100', /negative levels/],
  [`Hz,dBm/Hz\n${ROWS}`, /not phase noise/],
  [`Hz,dBm\n${ROWS}`, /--rbw/],
  ['1000000000,-80\n1000000100,-3\n1000000200,-80', /like a spectrum/],
])('refuses %j', ([text, message]) => {
  expect(() => parsePhaseNoise(text)).toThrow(message);
});

test('numbers the traces of an R&S export as the instrument does, and notices a cut', () => {
  const trace = (number, result, level) =>
    `Trace;${number}\nTrace Result;${result}\ny-Unit;dBc/Hz\nValues;2\n10,0;${level}\n100,0;-99,5\n`;
  const text = `Type;FSWP-8\nSignal Frequency;1000000,5;Hz\n${trace(1, 'PN', -80)}${trace(2, 'AM', -120)}Trace;3\nTrace Mode;BLANK\n${trace(4, 'PN', -70)}`;
  expect(parsePhaseNoise(text)).toMatchObject({
    traces: [
      { number: 1, carrierHz: 1000000.5, levelsDbcPerHz: [-80, -99.5] },
      { number: 4, levelsDbcPerHz: [-70, -99.5] },
    ],
    warnings: [expect.stringMatching(/AM/)],
  });
  expect(() => parsePhaseNoise(text.slice(0, -12))).toThrow(/1 point of the 2/);
});

test('converts a spectrum by its carrier and noise bandwidth', () => {
  // A carrier of −10 dBm over a floor of −130 dBm/Hz, through a Gaussian filter of 100 Hz.
  const filter = (hz) => 2 ** -((hz / 50) ** 2);
  const offsets = Array.from({ length: 401 }, (_, at) => 10 * (at - 200));
  const noiseHz = offsets.reduce((total, hz) => total + 10 * filter(hz), 0);
  const rows = offsets.map((hz) => [1e9 + hz, 10 * Math.log10(0.1 * filter(hz) + 1e-13 * noiseHz)]);
  const text = ['RBW,100', 'Frequency (Hz),Power (dBm)', ...rows].join('\n');
  const { traces, warnings } = parsePhaseNoise(text);
  expect([traces[0].carrierHz, traces[0].offsetsHz[0]]).toEqual([1e9, 300]);
  expect(traces[0].levelsDbcPerHz.at(-1)).toBeCloseTo(-120, 3);
  expect(warnings).toEqual([expect.stringMatching(/swept spectrum.*valid from 300 Hz to 2 kHz/)]);
  const averaged = `Average Type,LogPower(Video)\nAverage Count,10\nTrace Type,Average\n${text}`;
  expect(parsePhaseNoise(averaged).traces[0].levelsDbcPerHz.at(-1)).toBeCloseTo(-117.49, 2);
});

test('reads back what it writes', () => {
  const point = fc.tuple(
    fc.integer({ min: 1, max: 1e9 }),
    fc.double({ min: -200, max: -1, noNaN: true }),
  );
  const trace = fc.uniqueArray(point, { minLength: 2, selector: ([hz]) => hz }).map((points) => ({
    name: 'M = 4',
    carrierHz: 781.25e6,
    offsetsHz: points.sort(([a], [b]) => a - b).map(([hz]) => hz / 8),
    levelsDbcPerHz: points.map(([, level]) => level),
  }));
  fc.assert(
    fc.property(
      fc.array(trace, { minLength: 1, maxLength: 3 }),
      fc.boolean(),
      (traces, isSimulated) => {
        expect(parsePhaseNoise(formatNoiseTable(traces, isSimulated))).toMatchObject({
          traces,
          isSimulated,
        });
      },
    ),
    { seed: 1 },
  );
});

test('reads or refuses any jumble of cells', () => {
  const piece = fc.constantFrom(
    ...'1|20|3e3|-90|-1,5|0|kHz|dBm|RBW|Trace|#|"|,|,|;| |\n|\n|\n'.split('|'),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), (pieces) => {
      looksLikePhaseNoise(pieces.join(''));
      succeedsOrRefuses(() => parsePhaseNoise(pieces.join('')));
    }),
    { seed: 1, numRuns: 1000 },
  );
});
