// The Compressed Hadamard Transform of Uran et al., "A 16-Channel Neural Recording System-on-Chip
// with CHT Feature Extraction Processor in 65nm CMOS", and its layout on our wire.
import { sum } from '../math/arrays';
import { hadamardTransform } from '../math/hadamard';
import { streamBaud } from '../protocol/lineRate';
import { regroupBits } from '../protocol/words';

export const WINDOW_SAMPLES = 64;
export const ROWS_KEPT = 8;
export const SAMPLE_BITS = 10;
/** 64 additions of 10 bits need 10 + log₂64 bits. */
export const COEFFICIENT_BITS = 16;

export const CHANNEL_MODES = ['raw', 'cht'] as const;
export type ChannelMode = (typeof CHANNEL_MODES)[number];

/** In CHT mode, 8 × 16 bits travel as 13 words of 10. */
export const WORDS_PER_WINDOW: Record<ChannelMode, number> = {
  raw: WINDOW_SAMPLES,
  cht: Math.ceil((ROWS_KEPT * COEFFICIENT_BITS) / SAMPLE_BITS),
};

export interface ChannelSetting {
  mode: ChannelMode;
  /** Natural row indices, in LUT order. */
  rows: number[];
}

/** The reference encoder: y = P_Ω H x (equation 1), as the words that the chip sends. */
export function encodeChannel(
  codes: ArrayLike<number>,
  { mode, rows }: ChannelSetting,
): Uint16Array {
  const words = new Uint16Array(WORDS_PER_WINDOW[mode]);
  if (mode === 'raw') {
    regroupBits(codes, SAMPLE_BITS, words, SAMPLE_BITS);
  } else {
    const spectrum = Float64Array.from(codes);
    hadamardTransform(spectrum);
    const coefficients = rows.map((row) => spectrum[row]);
    regroupBits(coefficients, COEFFICIENT_BITS, words, SAMPLE_BITS);
  }
  return words;
}

export function unpackCoefficients(words: ArrayLike<number>, coefficients: Int16Array): void {
  regroupBits(words, SAMPLE_BITS, coefficients, COEFFICIENT_BITS);
}

function modeMask(modes: readonly ChannelMode[]): Uint8Array {
  const mask = new Uint8Array(Math.ceil(modes.length / 8));
  modes.forEach((mode, channel) => {
    if (mode === 'cht') mask[channel >> 3] |= 1 << (channel & 7);
  });
  return mask;
}

/** A window's data: a bit for each channel that is in CHT mode, then every channel's words. */
export class WindowLayout {
  readonly dataBytes: number;
  /** Each channel's words. `unpack` fills them, and `pack` reads them. */
  readonly channelWords: Uint16Array[];
  private readonly mask: Uint8Array;
  private readonly words: Uint16Array;

  constructor(modes: readonly ChannelMode[]) {
    this.mask = modeMask(modes);
    this.words = new Uint16Array(sum(modes.map((mode) => WORDS_PER_WINDOW[mode])));
    this.dataBytes = this.mask.length + Math.ceil((this.words.length * SAMPLE_BITS) / 8);
    let offset = 0;
    this.channelWords = modes.map((mode) =>
      this.words.subarray(offset, (offset += WORDS_PER_WINDOW[mode])),
    );
  }

  pack(): Uint8Array {
    const data = new Uint8Array(this.dataBytes);
    data.set(this.mask);
    regroupBits(this.words, SAMPLE_BITS, data.subarray(this.mask.length), 8);
    return data;
  }

  /** False where the data was made with other modes. */
  unpack(data: Uint8Array): boolean {
    if (data.length !== this.dataBytes || this.mask.some((byte, at) => data[at] !== byte)) {
      return false;
    }
    regroupBits(data.subarray(this.mask.length), 8, this.words, SAMPLE_BITS);
    return true;
  }
}

export function neededBaud(modes: readonly ChannelMode[], sampleRateHz: number): number {
  return streamBaud(new WindowLayout(modes).dataBytes, sampleRateHz / WINDOW_SAMPLES);
}

/** Bits in over bits out, with the padding of the 13 words counted against it. */
export function packedCompressionRatio(modes: readonly ChannelMode[]): number {
  return (modes.length * WINDOW_SAMPLES) / sum(modes.map((mode) => WORDS_PER_WINDOW[mode]));
}
