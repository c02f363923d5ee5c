import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { indices } from '../math/arrays';
import { unwrapCounter } from './bytes';
import { cobsDecode, cobsEncode } from './cobs';
import { encodeFrame, FrameDecoder, framedBytes } from './frame';
import { packWords, regroupBits } from './words';

const payloads = fc.uint8Array({ maxLength: 700, size: 'max' });
const frames = fc.record({ type: fc.nat(255), sequence: fc.nat(255), payload: payloads });

function decodeAll(pieces) {
  const found = { frames: [], damaged: 0 };
  const decoder = new FrameDecoder(
    (frame) => found.frames.push(frame),
    () => found.damaged++,
  );
  for (const piece of pieces) decoder.push(piece);
  return found;
}

describe('COBS', () => {
  const run = indices(254).map((index) => index + 1);
  test.each([
    [[0], [1, 1]],
    [
      [0x11, 0x22, 0, 0x33],
      [3, 0x11, 0x22, 2, 0x33],
    ],
    [
      [0x11, 0, 0, 0],
      [2, 0x11, 1, 1, 1],
    ],
    [run, [0xff, ...run]],
    [
      [...run, 0xff],
      [0xff, ...run, 2, 0xff],
    ],
    [
      [...run, 0],
      [0xff, ...run, 1, 1],
    ],
  ])('case %#', (data, encoded) => {
    expect([...cobsEncode(Uint8Array.from(data))]).toEqual(encoded);
    expect([...cobsDecode(Uint8Array.from(encoded))]).toEqual(data);
  });

  test('takes the closing block that simple encoders add after a full one', () => {
    expect([...cobsDecode(Uint8Array.from([0xff, ...run, 1]))]).toEqual(run);
  });
});

describe('frames', () => {
  test("carry zlib's CRC-32", () => {
    fc.assert(
      fc.property(frames, (frame) => {
        const body = cobsDecode(encodeFrame(frame).subarray(0, -1));
        expect([...body.subarray(-4)]).toEqual([
          ...gzipSync(body.subarray(0, -4)).subarray(-8, -4),
        ]);
      }),
    );
  });

  test('come back whole from pieces of any size', () => {
    fc.assert(
      fc.property(
        fc.array(frames, { maxLength: 4 }),
        fc.integer({ min: 1, max: 300 }),
        (sent, size) => {
          for (const frame of sent) {
            expect(encodeFrame(frame).length).toBeLessThanOrEqual(
              framedBytes(frame.payload.length),
            );
          }
          const wire = Buffer.concat(sent.map(encodeFrame));
          const pieces = indices(Math.ceil(wire.length / size)).map((at) =>
            wire.subarray(at * size, (at + 1) * size),
          );
          expect(decodeAll(pieces)).toEqual({ frames: sent, damaged: 0 });
        },
      ),
    );
  });

  test('with a damaged byte are counted and never delivered, and the next one is', () => {
    fc.assert(
      fc.property(
        frames,
        frames,
        fc.nat(),
        fc.integer({ min: 1, max: 255 }),
        (first, next, at, flip) => {
          const wire = encodeFrame(first);
          wire[at % (wire.length - 1)] ^= flip;
          const found = decodeAll([wire, encodeFrame(next)]);
          expect(found.frames).toEqual([next]);
          expect(found.damaged).toBeGreaterThan(0);
        },
      ),
    );
  });

  test('follow any amount of noise without a delimiter', () => {
    const frame = { type: 1, sequence: 2, payload: Uint8Array.of(3) };
    const noise = indices(100).map(() => new Uint8Array(10_000).fill(0x55));
    expect(decodeAll([...noise, Uint8Array.of(0), encodeFrame(frame)])).toEqual({
      frames: [frame],
      damaged: 1,
    });
  });
});

test('packed words are their bits in a row', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(1023)), (words) => {
      const bits = words.map((word) => word.toString(2).padStart(10, '0')).join('');
      const expected = (bits.match(/.{1,8}/g) ?? []).map((byte) =>
        parseInt(byte.padEnd(8, '0'), 2),
      );
      const packed = packWords(words, 10);
      expect([...packed]).toEqual(expected);
      const unpacked = new Uint16Array(words.length);
      regroupBits(packed, 8, unpacked, 10);
      expect([...unpacked]).toEqual(words);
    }),
  );
});

test('a counter goes on past 32 bits', () => {
  expect(unwrapCounter(3, 2 ** 32 - 2)).toBe(2 ** 32 + 3);
  expect(unwrapCounter(2 ** 32 - 1, 2 ** 32 + 5)).toBe(2 ** 32 - 1);
});
