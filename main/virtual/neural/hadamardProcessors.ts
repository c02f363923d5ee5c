// The data paths of Uran et al., section III-B, and of Aprile, 4.3.2.
import {
  COEFFICIENT_BITS,
  ROWS_KEPT,
  SAMPLE_BITS,
  WindowLayout,
  type ChannelSetting,
} from '@shared/neural/cht';
import type { ChtConfiguration, LbcsConfiguration } from '@shared/neural/configuration';
import { COEFFICIENT_BITS as LBCS_COEFFICIENT_BITS } from '@shared/neural/lbcs/format';
import { BitWriter } from '@shared/protocol/bitString';
import type { Processor } from './processor';

const WORD_MASK = 2 ** SAMPLE_BITS - 1;

/** 16-bit registers, which wrap as the chip's would. */
const accumulators = new Int16Array(ROWS_KEPT);

export const chtProcessor: Processor<ChtConfiguration> = {
  process(codes, { channels }) {
    const layout = new WindowLayout(channels.map(({ mode }) => mode));
    channels.forEach((setting, channel) =>
      processWindow(codes[channel], setting, layout.channelWords[channel]),
    );
    return layout.pack();
  },
};

export const lbcsProcessor: Processor<LbcsConfiguration> = {
  process(codes, { channels }) {
    const serialiser = new BitWriter();
    channels.forEach(({ rows, threshold }, channel) => {
      accumulate(codes[channel], rows);
      const passes = (value: number): boolean => value >= threshold || value <= -threshold;
      for (const value of accumulators) serialiser.write(passes(value) ? 1 : 0, 1);
      for (const value of accumulators)
        if (passes(value)) serialiser.write(value, LBCS_COEFFICIENT_BITS);
    });
    return serialiser.finish();
  },
};

function accumulate(codes: Int16Array, rows: readonly number[]): void {
  accumulators.fill(0);
  for (let column = 0; column < codes.length; column++) {
    for (let slot = 0; slot < ROWS_KEPT; slot++) {
      accumulators[slot] += parityOfSixBits(rows[slot] & column) ? -codes[column] : codes[column];
    }
  }
}

export function processWindow(
  codes: Int16Array,
  setting: ChannelSetting,
  words: Uint16Array,
): void {
  if (setting.mode === 'raw') {
    for (let column = 0; column < codes.length; column++) words[column] = codes[column] & WORD_MASK;
    return;
  }
  accumulate(codes, setting.rows);
  // The output register: the accumulators' bits in a row, highest first, then two zeros.
  words.fill(0);
  for (let position = 0; position < ROWS_KEPT * COEFFICIENT_BITS; position++) {
    const accumulator = accumulators[Math.floor(position / COEFFICIENT_BITS)];
    const bit = (accumulator >> (COEFFICIENT_BITS - 1 - (position % COEFFICIENT_BITS))) & 1;
    words[Math.floor(position / SAMPLE_BITS)] |=
      bit << (SAMPLE_BITS - 1 - (position % SAMPLE_BITS));
  }
}

function parityOfSixBits(bits: number): number {
  const folded = bits ^ (bits >> 3);
  return (folded ^ (folded >> 1) ^ (folded >> 2)) & 1;
}
