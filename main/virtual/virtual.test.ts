import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indices, sum } from '@shared/math/arrays';
import { encodeChannel, WindowLayout } from '@shared/neural/cht';
import { encodeFrame } from '@shared/protocol/frame';
import { signExtend } from '@shared/protocol/words';
import { loadChip } from '../chips/catalogue';
import { NeuralGenerator } from '@shared/neural/generatedSignals';
import { VirtualBoard } from './board';
import { createDevice } from './models';
import { processWindow } from './neural/hadamardProcessors';

const { map } = loadChip('cht16');

/** Channel 0's ADC codes, with every channel raw. */
function rawCodes(values, { seed = 1, windowCount = 100 } = {}) {
  const device = createDevice(map, { seed });
  Object.assign(
    device.registers.values,
    Object.fromEntries(indices(16).map((n) => [`ch${n}.mode`, 0])),
    values,
  );
  const layout = new WindowLayout(new Array(16).fill('raw'));
  return indices(windowCount).flatMap(() => {
    layout.unpack(device.stream.nextWindow());
    return [...layout.channelWords[0]].map((word) => signExtend(word, 10));
  });
}

function spread(values) {
  const mean = sum(values) / values.length;
  return Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / values.length);
}

test('the accumulators agree with the reference encoder, also at the rails', () => {
  const code = fc.oneof(fc.integer({ min: -512, max: 511 }), fc.constantFrom(-512, 511));
  const setting = fc.record({
    mode: fc.constantFrom('raw', 'cht'),
    rows: fc.array(fc.nat(63), { minLength: 8, maxLength: 8 }),
  });
  fc.assert(
    fc.property(fc.array(code, { minLength: 64, maxLength: 64 }), setting, (codes, chosen) => {
      const expected = encodeChannel(codes, chosen);
      const words = new Uint16Array(expected.length);
      processWindow(Int16Array.from(codes), chosen, words);
      expect(words).toEqual(expected);
    }),
    {
      examples: [-512, 511].map((rail) => [
        new Array(64).fill(rail),
        { mode: 'cht', rows: indices(8) },
      ]),
    },
  );
});

test('the signal follows the gain and bias registers, and the seed', () => {
  const reference = rawCodes({});
  expect(rawCodes({})).toEqual(reference);
  expect(rawCodes({}, { seed: 2 })).not.toEqual(reference);
  expect(20 * Math.log10(spread(reference) / spread(rawCodes({ 'ch0.gain': 0 })))).toBeCloseTo(
    40.1 - 30.8,
    // A signal this small feels the DNL at mid-scale.
    0,
  );
  const roughness = (codes) => spread(codes.slice(1).map((value, at) => value - codes[at]));
  expect(roughness(rawCodes({ 'ch0.bias': 0 }))).toBeLessThan(0.7 * roughness(reference));
});

test('the generator is quiet at first, and makes a burst within 12 s', () => {
  const generator = new NeuralGenerator(16, 2000, 1);
  const channels = indices(16).map(() => new Float64Array(2000));
  const loudest = indices(12).map(() => {
    generator.fill(channels);
    return Math.max(...channels.map((volts) => spread([...volts])));
  });
  expect(Math.max(...loudest.slice(0, 3))).toBeLessThan(250e-6);
  expect(Math.max(...loudest)).toBeGreaterThan(350e-6);
});

test('the board survives any well-framed request', () => {
  const board = new VirtualBoard(createDevice(map, { seed: 1 }));
  const replies = [];
  let receive;
  board.attach({
    listen: ({ onData }) => (receive = onData),
    write: (bytes) => replies.push(bytes),
    pendingBytes: () => 0,
  });
  const frames = fc.record({
    type: fc.nat(6),
    sequence: fc.nat(255),
    payload: fc.uint8Array({ max: 4, maxLength: 20 }),
  });
  fc.assert(
    fc.property(frames, (frame) => {
      const before = replies.length;
      receive(encodeFrame(frame));
      if (frame.type !== 4) expect(replies).toHaveLength(before + 1);
    }),
    { numRuns: 2000 },
  );
  board.detach();
});
