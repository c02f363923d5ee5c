// The models' cycle-by-cycle data paths against the reference encoders, and those against the papers.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { indices, sum } from '@shared/math/arrays';
import { hadamardSign } from '@shared/math/hadamard';
import { Random } from '@shared/math/random';
import { GENERATORS, windowMasks } from '@shared/neural/mcs/format';
import { codecOf } from '@shared/neural/schemes';
import { SpikeDetector } from '@shared/neural/spike/detector';
import { signExtend } from '@shared/protocol/words';
import { lbcsProcessor } from './hadamardProcessors';
import { mcsProcessor } from './mcsProcessor';
import { SpikeProcessor } from './spikeProcessor';

const RUNS = { seed: 5, numRuns: 40 };
const plain = (words) => words.map((list) => Array.from(list));
const codesOf = (channels) =>
  fc.array(
    fc.oneof(
      fc.int16Array({ min: -128, max: 127, minLength: 64, maxLength: 64 }),
      fc.constantFrom(-128, 127).map((rail) => new Int16Array(64).fill(rail)),
    ),
    { minLength: channels, maxLength: channels },
  );

test('lbcs8 sends exactly the coefficients that reach the threshold', () => {
  const channel = fc.record({
    rows: fc.array(fc.nat(63), { minLength: 8, maxLength: 8 }),
    threshold: fc.oneof(fc.nat(900), fc.constantFrom(0, 8192, 8193)),
  });
  fc.assert(
    fc.property(fc.tuple(channel, channel, channel), codesOf(3), (channels, codes) => {
      const configuration = { scheme: 'lbcs', channels };
      const codec = codecOf(configuration);
      const data = lbcsProcessor.process(codes, configuration);
      const words = codec.unpack(data);
      expect(words).toEqual(codec.encoder()(codes).words);
      channels.forEach(({ rows, threshold }, index) => {
        const exact = rows.map((row) =>
          sum(Array.from(codes[index], (code, at) => code * hadamardSign(row, at))),
        );
        expect(words[index].slice(1).map((word) => signExtend(word, 14))).toEqual(
          exact.filter((value) => Math.abs(value) >= threshold),
        );
      });
      expect(Math.ceil(codec.payloadBits(words, 3) / 8)).toBe(data.length);
      expect(codec.unpack(data.subarray(0, -1))).toBeUndefined();
      expect(codec.unpack(Uint8Array.of(...data, 0))).toBeUndefined();
    }),
    RUNS,
  );
});

describe('mcs16', () => {
  test('gives the reference words for any seeds, M, gain and channels', () => {
    const settings = fc.record({
      channels: fc.array(fc.record({ enabled: fc.boolean() }), { minLength: 16, maxLength: 16 }),
      measurements: fc.integer({ min: 1, max: 16 }),
      sumShift: fc.nat(3),
      seeds: fc.tuple(fc.integer({ min: 1, max: 0xffff }), fc.integer({ min: 1, max: 0x1ffff })),
    });
    fc.assert(
      fc.property(settings, codesOf(16), (given, codes) => {
        const configuration = { scheme: 'mcs', ...given };
        const codec = codecOf(configuration);
        expect(plain(codec.unpack(mcsProcessor.process(codes, configuration)))).toEqual(
          plain(codec.encoder()(codes).words),
        );
      }),
      RUNS,
    );
  });

  test.each(GENERATORS)('the $bits-bit generator has maximal length', ({ bits, taps }) => {
    let [state, period] = [1, 0];
    do {
      state = ((state << 1) | (sum(taps.map((tap) => state >> (tap - 1))) & 1)) % 2 ** bits;
      period++;
    } while (state !== 1);
    expect(period).toBe(2 ** bits - 1);
  });

  test('each channel is in about half of the sums', () => {
    const channels = indices(16).map(() => ({ enabled: true }));
    const masks = windowMasks({ channels, measurements: 4, seeds: [0xb5c9, 0x1d36a] });
    for (const channel of indices(16)) {
      expect(Math.abs(sum(masks.map((mask) => (mask >> channel) & 1)) - 128)).toBeLessThan(24);
    }
  });
});

describe('spike-cs', () => {
  /** Noise, with spikes that often crowd each other and cross the windows' edges. */
  function train(seed) {
    const random = new Random(seed, 'spikes');
    const signal = Int16Array.from({ length: 6000 }, () => 4 * random.normal());
    for (let at = 900; at < 5990; at += Math.ceil(random.exponential(40 + 30 * (seed % 12)))) {
      [40, -300, -512, 200, 511, 90].forEach(
        (code, offset) => (signal[at + offset] = code * random.uniform(0.2, 1)),
      );
      at = Math.max(at, at < 1030 ? 1024 : 0);
    }
    return signal.fill(3, 900, 1024);
  }
  const windowsOf = (signal) =>
    indices(13).map((index) =>
      Int16Array.from(indices(500), (at) => signal[500 * index + at] ?? 0),
    );

  /** Park's rules, on the whole signal at once. */
  function gateByDefinition(signal, factor) {
    const x = (n) => signal[n] ?? 0;
    const energy = (n) => x(n) ** 2 - x(n + 1) * x(n - 1);
    const threshold = (factor * sum(indices(1024).map(energy))) / 1024;
    const gated = new Int16Array(signal.length);
    for (let n = 1024; n < signal.length + 21; n++) {
      if (energy(n) <= threshold) continue;
      const steps = indices(40).map((at) => Math.abs(x(n + at) - x(n + at - 1)));
      const first = n + steps.indexOf(Math.max(...steps)) - 21;
      for (const at of indices(50)) gated[first + at] = x(first + at);
      n = Math.max(n + 40, first + 50) - 1;
    }
    return gated;
  }

  test('the model, the reference and the definition agree, and every window is recovered exactly', () => {
    const tags = new Set();
    for (const seed of indices(12)) {
      const configuration = {
        scheme: 'spike',
        thresholdFactor: 6 + 5 * seed,
        seed: 1 + 5471 * seed,
      };
      const codec = codecOf(configuration);
      const [encode, decoder] = [codec.encoder(), codec.decoder({ name: 'consecutive' })];
      const model = new SpikeProcessor(() => {});
      const signal = train(seed);
      const recovered = windowsOf(signal).flatMap((codes, index) => {
        const [data, reference] = [model.process([codes], configuration), encode([codes])];
        if (index === 0) return (expect([data, reference]).toEqual([undefined, undefined]), []);
        const words = codec.unpack(data);
        expect(words).toEqual(reference.words);
        tags.add(words[0][0]);
        const trace = new Float64Array(500);
        expect(decoder.decode([words], true, [trace])).toBe(true);
        return [...trace];
      });
      expect(recovered).toEqual([...gateByDefinition(signal, configuration.thresholdFactor)]);
    }
    expect([...tags].sort()).toEqual([0, 1, 2, 3]);
  });

  test('a spike across an edge is one in each window, with its steepest step into sample 22', () => {
    const signal = Int16Array.from(
      { length: 6000 },
      (_, n) => [2, 2, -2, -2][n % 4] + (n === 1995 ? 300 : n === 1996 ? 100 : 0),
    );
    const detector = new SpikeDetector(32);
    const windows = windowsOf(signal).flatMap((codes) => detector.gate(codes) ?? []);
    expect(windows.slice(2, 6).map(({ peaks }) => peaks)).toEqual([[], [1995], [1995], []]);
    const gated = windows.flatMap(({ samples }) => [...samples]);
    expect([gated.findIndex(Boolean), gated.findLastIndex(Boolean)]).toEqual([
      1995 - 21,
      1995 + 28,
    ]);
  });

  test('sums that no spike explains are not passed off as one', () => {
    const random = new Random(1, 'sums');
    const words = [3, ...indices(167).map(() => Math.floor(random.uniform(0, 2000)))];
    const decoder = codecOf({ scheme: 'spike', seed: 7 }).decoder({ name: 'consecutive' });
    expect(decoder.decode([[words]], true, [new Float64Array(500)])).toBe(false);
  });
});
