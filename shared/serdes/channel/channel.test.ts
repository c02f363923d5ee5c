import erfc from '@stdlib/math-base-special-erfc';
import { describe, expect, test } from 'vitest';
import { parse, touchstoneText } from '../../../test/support/touchstone';
import { indices } from '../../math/arrays';
import { decibels, multiply, polar } from '../../math/complex';
import { LEAD_UI, PulseGrid, SAMPLES_PER_UI } from '../pulseGrid';
import { channelFromNetworks } from './fromNetworks';
import { parsePath } from './portPath';
import { channelPulses } from './pulses';

const RATE_HZ = 7e9;
const DELAY_S = 5e-9;
const grid = (firstHz, stepHz, lastHz = 20e9) =>
  indices(Math.floor((lastHz - firstHz) / stepHz) + 1).map((point) => firstHz + point * stepHz);
const COARSE = grid(0, 250e6, 8e9);

/** 1 dB of loss for each GHz, and the phase of a delay. */
const line = (hertz, delayS = DELAY_S) =>
  polar(10 ** (-hertz / 20e9), -2 * Math.PI * hertz * delayS);
const short = (hertz) => line(hertz, 1e-9);
const coupled = (weight, hertz) => multiply({ re: 0, im: (weight * hertz) / 3.5e9 }, short(hertz));
const named = (ports, frequencies, entry) => ({
  name: 'a',
  network: parse(touchstoneText(ports, frequencies, entry)),
});
const twoPort = (frequencies, forward) =>
  named(2, frequencies, (to, from, hertz) => (to === from ? undefined : forward(hertz)));
const open = (thru, path, fext = []) =>
  channelFromNetworks(thru, fext, path && parsePath(path), RATE_HZ);
const distance = (a, b) => Math.hypot(a.re - b.re, a.im - b.im);
const atNyquist = (response) =>
  response && Number((10 ** (decibels(response(3.5e9)) / 20) / 10 ** -0.175).toFixed(6));

/** Line i runs from port 2i + 1 to 2i + 2. */
const bus = (lines, weight) =>
  named(2 * lines, COARSE, (to, from, hertz) => {
    if (to % 2 === from % 2) return undefined;
    const [output, input] = (to % 2 ? [from, to] : [to, from]).map((port) => (port - 1) >> 1);
    return output === input ? short(hertz) : coupled(weight(output, input), hertz);
  });

describe('responses', () => {
  test.each([
    ['even steps from DC', grid(0, 40e6), []],
    ['no DC point', grid(50e6, 50e6), []],
    ['a logarithmic sweep', indices(1500).map((point) => 1e6 * 1.0066 ** point), []],
    ['steps that grow past a turn', [...grid(1e7, 1e7, 1e9), ...grid(1.3e9, 3e8)], [/too coarse/]],
    ['steps of three quarters of a turn', grid(0, 150e6), [/too coarse for a delay of 5 ns/]],
    ['a high start', grid(730e6, 20e6), [/starts at 730 MHz/]],
  ])('follow a long line between and below the points of %s', (_, frequencies, warnings) => {
    const channel = open(twoPort(frequencies, line));
    const response = channel.bundle.response(3, 3);
    const errors = grid(0, 13.7e6, 19e9).map((hertz) => distance(response(hertz), line(hertz)));
    expect(Math.max(...errors)).toBeLessThan(1e-6);
    expect(channel.bundle.delayS / DELAY_S).toBeCloseTo(1, 6);
    expect(channel.warnings).toEqual(warnings.map((warning) => expect.stringMatching(warning)));
  });

  test('fade smoothly past the last point', () => {
    const { bundle, warnings } = open(twoPort(grid(0, 20e6, 4e9), line));
    const response = bundle.response(3, 3);
    expect(distance(response(4.1e9), line(4.1e9))).toBeLessThan(0.002);
    expect(decibels(response(6e9))).toBeCloseTo(-6 - 6.02, 2);
    expect(distance(response(8e9), { re: 0, im: 0 })).toBe(0);
    expect(warnings).toEqual([expect.stringContaining('little bandwidth to spare')]);
    expect(() => open(twoPort(grid(0, 20e6, 3e9), line))).toThrow('too little bandwidth');
  });

  test('of crosstalk fall to nothing at DC', () => {
    const fext = twoPort(grid(100e6, 100e6), (hertz) => coupled(0.1, hertz));
    const response = open(twoPort(COARSE, short), undefined, [fext]).bundle.response(3, 2);
    for (const hertz of [0, 30e6, 150e6]) {
      expect(distance(response(hertz), coupled(0.1, hertz))).toBeLessThan(2e-5);
    }
  });
});

describe('pulses', () => {
  // A Gaussian filter and the Gaussian edge make a wider one, whose step response is known.
  const sigmaUi = 0.3;
  const gaussian = (hertz) =>
    polar(
      Math.exp(-2 * ((Math.PI * sigmaUi * hertz) / RATE_HZ) ** 2),
      -2 * Math.PI * hertz * DELAY_S,
    );
  const step = (ui) => erfc(-ui / Math.hypot(sigmaUi, 0.2 / 1.683) / Math.SQRT2) / 2;

  test('from a file match the closed form', () => {
    const channel = open(twoPort(grid(10e6, 10e6), gaussian));
    const pulses = new PulseGrid(RATE_HZ);
    const pulse = pulses.toPulse(pulses.sampleSymbol(channel.bundle.response(3, 3), DELAY_S));
    const errors = pulse.map((volts, index) => {
      const ui = index / SAMPLES_PER_UI - LEAD_UI;
      return Math.abs(volts - step(ui) + step(ui - 1));
    });
    expect(Math.max(...errors)).toBeLessThan(1e-5);
    const { cursorsV, firstCursorUi } = channelPulses(channel, RATE_HZ);
    for (const ui of [-1, 0, 1]) {
      expect(cursorsV[ui - firstCursorUi]).toBeCloseTo(step(ui + 0.5) - step(ui - 0.5), 4);
    }
  });

  test('give the delay of a lossless line, also upside down', () => {
    const inverting = (hertz) => polar(-1, -2 * Math.PI * hertz * DELAY_S);
    const { delayS, cursorsV } = channelPulses(
      open(twoPort(grid(1e7, 5e7, 3e10), inverting)),
      RATE_HZ,
    );
    expect(delayS * 1e12).toBeCloseTo(5000, 1);
    expect(Math.min(...cursorsV)).toBeCloseTo(-1, 3);
  });
});

describe('lanes', () => {
  const weight = (to, from) => 0.1 / Math.abs(to - from) + 0.001 * to + 0.0001 * from;

  test('eight lines keep their own matrix', () => {
    const { bundle, warnings } = open(bus(8, weight), '11:12');
    expect([bundle.lane, warnings]).toEqual([5, []]);
    expect(atNyquist(bundle.response(0, 7))).toBeCloseTo(weight(0, 7), 5);
    expect(atNyquist(bundle.response(6, 5))).toBeCloseTo(weight(6, 5), 5);
    expect(bundle.response(6, 5)).toBe(bundle.response(6, 5));
  });

  test('other counts repeat the victim, with the nearest aggressors and then the files', () => {
    const fext = indices(6).map((index) =>
      twoPort(COARSE, (hertz) => coupled(0.01 * (index + 1), hertz)),
    );
    const { bundle, warnings } = open(bus(3, weight), '1:2', fext);
    const weights = indices(8).map((from) => atNyquist(bundle.response(3, from)));
    expect(weights).toEqual([0.03, 0.01, 0.1001, 1, 0.0502, 0.02, 0.04, 0.05]);
    expect(bundle.response(0, 1)).toBe(bundle.response(3, 4));
    expect(bundle.response(7, 0)).toBeUndefined();
    expect(warnings).toEqual([expect.stringContaining('leaves out 1 more')]);
  });

  test('lines are pairs only where they couple like pairs', () => {
    expect(open(bus(4, weight)).file.path).toBe('3:4');
    const paired = open(bus(4, (to, from) => (to >> 1 === from >> 1 ? 0.1 : 0.01 / (to + from))));
    expect([paired.file.path, paired.aggressors[0].label]).toEqual(['1,3:2,4', 'From 5,7:6,8']);
  });

  test('a line numbered against its neighbour is turned round', () => {
    const entries = { 12: short, 34: short, 14: (hertz) => ({ re: 0, im: hertz / 1e11 }) };
    entries[13] = entries[24] = (hertz) => coupled(0.05, hertz);
    const thru = named(4, COARSE, (to, from, hertz) =>
      entries[[to, from].sort().join('')]?.(hertz),
    );
    expect(open(thru).file.path).toBe('1,4:2,3');
    expect(open(thru, '1,3:2,4').warnings[0]).toContain('1,4:2,3 is probably meant');
  });

  test('a mixed-mode file gives its differential path', () => {
    const modes = { 12: short, 34: (hertz) => line(hertz, 1.2e-9) };
    const data = touchstoneText(4, COARSE, (to, from, hertz) =>
      modes[[to, from].sort().join('')]?.(hertz),
    );
    const keywords =
      '\n[Number of Ports] 4\n[Mixed-Mode Order] D1,2 D3,4 C1,2 C3,4\n[Network Data]\n';
    const thru = { name: 'a', network: parse(`[Version] 2.0\n${data.replace('\n', keywords)}`) };
    for (const path of [undefined, '1,2:3,4']) {
      const { bundle, file, warnings } = open(thru, path);
      expect([file.path, warnings]).toEqual(['1,2:3,4', []]);
      expect(distance(bundle.response(3, 3)(3.4e9), short(3.4e9))).toBeLessThan(1e-9);
    }
    expect(open(thru, '1:3').warnings[0]).toMatch(/mixed-mode.*1,2:3,4/);
    expect(() => open(thru, '1:2')).toThrow('1,2:3,4 is probably meant in this mixed-mode');
  });

  test('a path that carries nothing, or is not one, is refused', () => {
    expect(() => open(twoPort(COARSE, (hertz) => coupled(0.1, hertz)))).toThrow('No through path');
    expect(() => open(bus(2, weight), '1:3')).toThrow(/carries nothing.*1:2 is probably meant/);
    expect(() => open(bus(2, weight), '1:5')).toThrow('needs port 5');
    for (const path of ['1', '1:1', '0:1', '1,2:3', 'a:b', '1:2:3']) {
      expect(() => parsePath(path)).toThrow(/path/);
    }
  });
});
