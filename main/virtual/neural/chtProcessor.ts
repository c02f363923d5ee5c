// The data path of Uran et al., section III-B, cycle by cycle. It shares no arithmetic with the
// reference encoder, so that their agreement in playback means something.
import { COEFFICIENT_BITS, ROWS_KEPT, SAMPLE_BITS, type ChannelSetting } from '@shared/neural/cht';

const WORD_MASK = 2 ** SAMPLE_BITS - 1;

/** 16-bit registers, which wrap as the chip's would. */
const accumulators = new Int16Array(ROWS_KEPT);

export function processWindow(
  codes: Int16Array,
  setting: ChannelSetting,
  words: Uint16Array,
): void {
  if (setting.mode === 'raw') {
    for (let column = 0; column < codes.length; column++) words[column] = codes[column] & WORD_MASK;
    return;
  }
  accumulators.fill(0);
  for (let column = 0; column < codes.length; column++) {
    for (let slot = 0; slot < ROWS_KEPT; slot++) {
      const subtracts = parityOfSixBits(setting.rows[slot] & column);
      accumulators[slot] += subtracts ? -codes[column] : codes[column];
    }
  }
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
