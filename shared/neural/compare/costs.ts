// What a scheme costs on a chip: Aprile, "Learning-Based Hardware Design for Data Acquisition
// Systems", 3.3.2 and 4.2.
import type { Scheme } from './scheme';

/** For one channel. */
export interface Costs {
  /** Sample bits in over bits out (equation 4.6). */
  effectiveCompressionRatio: number;
  bitsPerSecond: number;
  /** Of the matrix, where it is stored rather than generated. Null for exact DCT entries. */
  memoryBits: number | null;
}

export interface Input {
  channelCount: number;
  rateHz: number;
}

/** The optimal encoder needs every row, and has to say which ones it sent. */
export function costsOf(scheme: Scheme, { channelCount, rateHz }: Input, isOptimal = false): Costs {
  const { method, windowSamples, keep, sampleBits, coefficientBits } = scheme;
  const terms = method === 'multichannel' ? channelCount : windowSamples;
  const wordBits = sampleBits + Math.ceil(Math.log2(terms)) + (method === 'dct' ? 1 : 0);
  // A list of indices, or a bit for each row, whichever is shorter.
  const indexBits = isOptimal ? Math.min(keep * Math.log2(windowSamples), windowSamples) : 0;
  const bitsPerSample = (keep * wordBits + indexBits) / windowSamples;
  const entryBits = method === 'dct' ? coefficientBits : 1;
  return {
    effectiveCompressionRatio: sampleBits / bitsPerSample,
    bitsPerSecond: bitsPerSample * rateHz,
    memoryBits: entryBits ? (isOptimal ? windowSamples : keep) * terms * entryBits : null,
  };
}
