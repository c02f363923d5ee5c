import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BitReader, BitWriter } from './bitString';

test('words of any widths are their binary digits in a row', () => {
  const word = fc
    .integer({ min: 1, max: 24 })
    .chain((bits) => fc.tuple(fc.nat(2 ** bits - 1), fc.constant(bits)));
  fc.assert(
    fc.property(fc.array(word), (words) => {
      const writer = new BitWriter();
      for (const [value, bits] of words) writer.write(value, bits);
      const bytes = writer.finish();
      const digits = (value, bits) => value.toString(2).padStart(bits, '0');
      expect([...bytes].map((byte) => digits(byte, 8)).join('')).toBe(
        words
          .map(([value, bits]) => digits(value, bits))
          .join('')
          .padEnd(8 * bytes.length, '0'),
      );
      const reader = new BitReader(bytes);
      expect(words.map(([, bits]) => [reader.read(bits), bits])).toEqual(words);
      expect(reader.isAtEnd).toBe(true);
    }),
    { seed: 3 },
  );
});
