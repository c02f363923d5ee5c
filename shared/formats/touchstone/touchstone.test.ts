import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { succeedsOrRefuses } from '../../../test/support/errors';
import { entryOf, parse, touchstoneText } from '../../../test/support/touchstone';
import { indices } from '../../math/arrays';
import { looksLikeTouchstone, parseTouchstone } from './reader';

const entry = (to, from, hertz) => ({ re: to / 9 - from / 31, im: Math.sin(hertz + to) / 3 });
const points = (length) => indices(length).map((point) => (point + 1) * 1e7);
const fixed = (value) => value.toExponential(6);
const FOUR_PORT = touchstoneText(4, points(12), entry, { print: fixed });
const TWO_PORT = touchstoneText(2, points(12), entry, { print: fixed });
const changeLine = (text, number, change) =>
  text
    .split('\n')
    .map((line, index) => (index + 1 === number ? change(line) : line))
    .join('\n');
const version2 = (ports, keywords, data, options = 'GHz S RI') =>
  `[Version] 2.0\n# ${options}\n[Number of Ports] ${ports}\n${keywords}\n[Network Data]\n${data}\n[End]\n`;
const realParts = ({ s }) => Array.from(s.filter((_, index) => index % 2 === 0));
const closeTo = (values) => values.map((value) => expect.closeTo(value, 12));

describe('version 1', () => {
  test('reads any port count, format and wrapping, whatever the file is called', () => {
    const cases = fc.record({
      ports: fc.integer({ min: 1, max: 9 }),
      length: fc.integer({ min: 2, max: 12 }),
      format: fc.constantFrom('RI', 'MA', 'DB'),
      perLine: fc.option(fc.constantFrom(4, 6, 7, 8, 9, 1000)),
      name: fc.constantFrom('', 'a.txt', 'a.s2p', 'a.S4P'),
    });
    const property = fc.property(cases, ({ ports, length, name, ...options }) => {
      const network = parse(touchstoneText(ports, points(length), entry, options), name);
      expect([network.ports, ...network.frequenciesHz]).toEqual([ports, ...points(length)]);
      const errors = indices(ports * ports).map((index) => {
        const [to, from] = [Math.floor(index / ports) + 1, (index % ports) + 1];
        const [read, written] = [entryOf(network, 1, to, from), entry(to, from, 2e7)];
        return Math.hypot(read.re - written.re, read.im - written.im);
      });
      expect(Math.max(...errors)).toBeLessThan(1e-12);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('reads numbers as the language does', () => {
    const property = fc.property(fc.double({ noNaN: true, min: -1e300, max: 1e300 }), (value) => {
      for (const word of [String(value), value.toExponential(9).toUpperCase(), value.toFixed(6)]) {
        const [read] = parse(`# RI\n1 ${word} 0\n`).s;
        expect(Math.abs(read - Number(word))).toBeLessThanOrEqual(1e-15 * Math.abs(Number(word)));
      }
    });
    fc.assert(property, { seed: 1 });
  });

  test.each([
    ['CR LF', (text) => text.replaceAll('\n', '\r\n')],
    ['CR', (text) => text.replaceAll('\n', '\r')],
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['unmarked big-endian UTF-16', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['Latin-1', (text) => Buffer.from(`! 25 °C\n${text}! µ`, 'latin1')],
    ['decimal commas', (text) => text.replaceAll('.', ',')],
    ['commas between numbers', (text) => text.replaceAll(' ', ',')],
    ['semicolons and decimal commas', (text) => text.replaceAll('.', ',').replaceAll(' ', ';')],
    ['typographic signs', (text) => text.replaceAll('-', '−').replaceAll(' ', '\u00a0')],
    ['Fortran exponents', (text) => text.replaceAll('e', 'D')],
    ['comments and empty lines', (text) => text.replaceAll('\n', '! 1, 2.5\n\n')],
    ['no last line ending', (text) => text.trimEnd()],
    ['an end-of-file mark', (text) => `${text}\x1a`],
    ['other options', (text) => text.replace(/.*/, '  #r 50.0 ri HZ')],
  ])('reads the same with %s', (_, change) => {
    expect(parse(change(FOUR_PORT))).toEqual(parse(FOUR_PORT));
  });

  test('counts lines across the pieces in which a long file is read', () => {
    const rows = indices(60_000).map((point) => `${point} 0.5 1\r\n`);
    for (const padding of indices(13)) {
      const text = `#${' '.repeat(padding)}\r\n${rows.join('')}oops`;
      expect(() => parse(text)).toThrow('Line 60002 has "oops"');
    }
  });

  test('takes −inf dB as zero, and tells noise data from network data', () => {
    expect(realParts(parse('# DB\n1 -inf 0\n'))).toEqual([0]);
    const network = parse(`${TWO_PORT}1e7 1 0.5 20 0.1\n2e7 1 0.5 20 0.1\n`);
    expect([network.frequenciesHz.length, network.noisePoints]).toEqual([12, 2]);
  });

  test('warns of a wrong extension and of a stray title', () => {
    expect(parse(`My board\n${FOUR_PORT}`, 'a.s2p').warnings).toEqual([
      expect.stringContaining('Line 1 is not Touchstone'),
      'The name says 2 ports, but the data has 4.',
    ]);
  });
});

describe('version 2', () => {
  test.each([
    [2, '[Two-Port Data Order] 12_21', '1 0 2 0 3 0 4 0', [1, 2, 3, 4]],
    [2, '[two-port data order] 21_12', '1 0 2 0 3 0 4 0', [1, 3, 2, 4]],
    [3, '[Matrix Format] Lower', '1 0 2 0 3 0 4 0 5 0 6 0', [1, 2, 4, 2, 3, 5, 4, 5, 6]],
    [3, '[Matrix Format] UPPER', '1 0 2 0 3 0 4 0 5 0 6 0', [1, 2, 3, 2, 4, 5, 3, 5, 6]],
    [1, '[Begin Information]\n[Anything] 1\n2 3\n[End Information]', '7 0', [7]],
  ])('%i ports with %s', (ports, keywords, data, expected) => {
    expect(realParts(parse(version2(ports, keywords, `1 ${data}`)))).toEqual(expected);
  });

  test('turns modes into ports', () => {
    // Sdd = 0.8, Sdc = 0.1, Scd = 0.02, Scc = 0.4, with port 2 positive.
    const keywords = '[Two-Port Data Order] 12_21\n[Mixed-Mode Order] D2,1\nC2,1';
    const network = parse(version2(2, keywords, '1 0.8 0 0.1 0 0.02 0 0.4 0'));
    expect(realParts(network)).toEqual(closeTo([0.54, -0.24, -0.16, 0.66]));
    expect(network.pairs).toEqual([[2, 1]]);
  });

  test('converts Z and Y, which only version 1 normalises', () => {
    // 25 Ω across a 50 Ω line, and 100 Ω in series with one.
    const [shunt, series] = [closeTo([-0.5, 0.5, 0.5, -0.5]), closeTo([0.5, 0.5, 0.5, 0.5])];
    expect(realParts(parse('# Z RI\n1 .5 0 .5 0 .5 0 .5 0\n'))).toEqual(shunt);
    expect(realParts(parse(version2(2, '', '1 25 0 25 0 25 0 25 0', 'Z RI')))).toEqual(shunt);
    expect(realParts(parse('# Y RI\n1 .5 0 -.5 0 -.5 0 .5 0\n'))).toEqual(series);
    expect(realParts(parse(version2(2, '', '1 .01 0 -.01 0 -.01 0 .01 0', 'Y RI')))).toEqual(
      series,
    );
    // j75 Ω against 75 Ω reflects j.
    expect([...parse(version2(1, '[Reference] 75', '1 0 75', 'Z RI')).s]).toEqual(closeTo([0, 1]));
  });
});

describe('bad files', () => {
  test('a cut anywhere inside the last record is found', () => {
    const lastRecord = FOUR_PORT.indexOf('\n120000000 ') + 1;
    for (let length = lastRecord + 1; length < FOUR_PORT.length - 1; length++) {
      expect(() => parse(FOUR_PORT.slice(0, length))).toThrow(/cut short at line 4[6-9]/);
    }
  });

  test('a last number that is only unusually short gets a warning', () => {
    const { warnings } = parse('# MA\n1 0.5 -10.25\n2 0.25 -20.125\n3 0.1 -3');
    expect(warnings).toEqual([expect.stringMatching(/Line 4 .* cut short/)]);
  });

  test.each([
    [changeLine(FOUR_PORT, 7, (line) => `${line}x`), /Line 7 has ".*x" where a number/],
    [changeLine(FOUR_PORT, 7, (line) => line.replace(/\S+/, 'NaN')), /Line 7 has "NaN"/],
    [changeLine(FOUR_PORT, 45, (line) => line.replace('.', ',')), /Line 45 has ".*,.*"/],
    [changeLine(FOUR_PORT, 8, (line) => line.replace(/\S+/, '')), /Line 8 has too few/],
    [changeLine(FOUR_PORT, 47, (line) => line.replace(/\S+/, '')), /Line 47 has too few/],
    [changeLine(FOUR_PORT, 10, (line) => line.replace('3', '1')), /Line 10 .* out of order/],
    [changeLine(TWO_PORT, 4, (line) => line.replace('3', '1')), /Line 4 .* out of order/],
    [`${TWO_PORT}1e7 1 0.5 20 0.1\n2e7 1`, /cut short at line 15/],
    [version2(1, '[Number of Frequencies] 3', '1 0 0\n2 0 0'), /cut short at line 7, with 2 of/],
    [version2(1, '[Number of Frequencies] 1', '1 0 0\n2 0 0'), /Line 7 goes past the 1/],
    [version2(2, '[Mixed-Mode Order] D1,2 S2', '1 0 0'), /Line 4 does not account for port 1/],
    [version2(2, '[Reference] 50', '1 0 0'), /Line 4 has 1 item/],
    [version2(1e9, '', '1 0 0'), /Line 3 .* from 1 to 1,000/],
    ['# H\n1 0 0', /Line 1 declares H parameters/],
    ['# MHz GHz\n1 0 0', /Line 1 has the option "GHZ" after/],
    ['# Z RI\n1 -1 0\n', /Line 2 starts a Z matrix/],
    ['# DB\n1 9e99 0\n', /Line 2 has a value that is infinite/],
    ['! Title\n# GHz\n', /cut short at line 2, before any data/],
    ['1 0 0\n', /no option line/],
    ['', /is empty/],
  ])('case %# is refused', (text, message) => {
    expect(() => parse(text)).toThrow(message);
  });

  test('a first record cut after one line is not taken for a 2-port', () => {
    const text = FOUR_PORT.split('\n').slice(0, 2).join('\n');
    expect(() => parse(`${text}\n`, 'a.s4p')).toThrow('cut short at line 2');
  });

  test('a file past the limit is refused unread', () => {
    expect(() => parseTouchstone({ size: 2 ** 29 + 1 })).toThrow('512 MiB');
  });

  test('damage never crashes the reader', () => {
    const keywords = '[Reference] 50 75\n[Mixed-Mode Order] D1,2 C1,2\n[Number of Frequencies] 1';
    const texts = fc.constantFrom(
      TWO_PORT,
      version2(2, keywords, '1 1 2 3 4 5 6 7 8', 'Z MA R 50'),
    );
    const insert = fc.string({ unit: fc.constantFrom(...'\n\r\0 !#[],.-e19'), maxLength: 3 });
    const property = fc.property(texts, fc.nat(200), fc.nat(30), insert, (text, at, gap, added) =>
      succeedsOrRefuses(() => parse(text.slice(0, at) + added + text.slice(at + gap))),
    );
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

test('is told from other files by its start', () => {
  for (const start of [FOUR_PORT, '! x\r\n # MHz MA S R 50.0\r\n', '#\n[Number of Ports] 2']) {
    expect(looksLikeTouchstone(start, 'a.txt')).toBe(true);
  }
  expect(looksLikeTouchstone('! Only comments so far\n', 'a.S16P')).toBe(true);
  for (const start of ['# Hz, dBc/Hz\n1,2', '#\nchip: a', '# s\n1', '# Hz dB\n1 2', '[version]']) {
    expect(looksLikeTouchstone(start, 'a.txt')).toBe(false);
  }
});
