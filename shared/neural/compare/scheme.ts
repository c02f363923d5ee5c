import { inputError } from '../../errors';
import { count, listAlternatives } from '../../text/phrases';

export const METHODS = ['hadamard', 'dct', 'bernoulli', 'structured', 'multichannel'] as const;
export type Method = (typeof METHODS)[number];

export const GREEDY_DECODERS = ['omp', 'cosamp', 'iht'] as const;
export const SPARSE_DECODERS = ['l1', 'l21', 'tree', ...GREEDY_DECODERS] as const;
export type SparseDecoder = (typeof SPARSE_DECODERS)[number];

export const DECODERS = ['linear', 'learned', ...SPARSE_DECODERS] as const;
export type Decoder = (typeof DECODERS)[number];

export const LONGEST_WINDOW = 2 ** 16;
/** For all that holds a matrix rather than a fast transform. It is the papers' longest. */
export const LONGEST_MATRIX_WINDOW = 1024;

/** A way to compress, and to undo it. */
export interface Scheme {
  method: Method;
  decoder: Decoder;
  windowSamples: number;
  /** Measurements for each window of each channel, so the compression ratio is windowSamples / keep. */
  keep: number;
  sampleBits: number;
  /** Of the DCT's stored entries. Without it, they are exact. */
  coefficientBits?: number;
  /** How many wavelets a greedy decoder may use for each window of each channel. */
  sparsity?: number;
  seed: number;
}

export const METHOD_NAMES: Record<Method, string> = {
  hadamard: 'Learned Hadamard',
  dct: 'Learned DCT',
  bernoulli: 'Bernoulli',
  structured: 'Structured Hadamard',
  multichannel: 'Multichannel',
};

export const DECODER_NAMES: Record<Decoder, string> = {
  linear: 'linear',
  learned: 'learned decoder',
  l1: 'ℓ₁',
  l21: 'ℓ₂,₁',
  tree: 'tree norm',
  omp: 'OMP',
  cosamp: 'CoSaMP',
  iht: 'IHT',
};

export type BasisName = 'hadamard' | 'dct';

export const BASIS_NAMES: Record<BasisName, string> = { hadamard: 'Hadamard', dct: 'DCT' };

/** The basis of a method's rows, and of the optimal encoder that it is held against. */
export function basisOf(method: Method): BasisName {
  return method === 'dct' ? 'dct' : 'hadamard';
}

export function isSparse(decoder: Decoder): decoder is SparseDecoder {
  return decoder !== 'linear' && decoder !== 'learned';
}

/** Its matrix is dense and random, so it has no fast transform and no useful linear inverse. */
export function isRandomMatrix(method: Method): boolean {
  return method === 'bernoulli' || method === 'multichannel';
}

export function checkWindow(windowSamples: number): void {
  const below = 2 ** Math.floor(Math.log2(windowSamples));
  if (below === windowSamples) return;
  throw inputError(
    'bad-window',
    `A window of ${windowSamples} samples is not a power of two; use ${below} or ${2 * below}.`,
  );
}

/** Throws where the parts do not go together, whatever the recording. */
export function checkScheme(scheme: Omit<Scheme, 'seed'>): void {
  const { method, decoder, windowSamples, keep, coefficientBits, sparsity } = scheme;
  const refuse = (message: string): never => {
    throw inputError('bad-scheme', message);
  };
  checkWindow(windowSamples);
  if (keep > windowSamples) {
    refuse(`A window of ${windowSamples} has no ${keep} to keep; keep 1 to ${windowSamples}.`);
  }
  if (coefficientBits !== undefined && method !== 'dct') {
    refuse(`The entries of ${method} are single bits; give coefficient bits only with dct.`);
  }
  if (sparsity !== undefined && !GREEDY_DECODERS.some((name) => name === decoder)) {
    refuse(
      `The ${decoder} decoder takes no sparsity; give one only with ${listAlternatives(GREEDY_DECODERS)}.`,
    );
  }
  if (sparsity !== undefined && sparsity > keep) {
    refuse(`${count(keep, 'measurement')} cannot fix ${sparsity} wavelets; use 1 to ${keep}.`);
  }
  const isFast = decoder === 'linear' && !isRandomMatrix(method) && coefficientBits === undefined;
  if (windowSamples > LONGEST_MATRIX_WINDOW && !isFast) {
    refuse(
      `Windows over ${LONGEST_MATRIX_WINDOW} samples need the linear decoder with hadamard, structured or exact dct; use one of those, or a shorter window.`,
    );
  }
}

/** Why a scheme cannot run on this many channels, if it cannot. */
export function channelProblem(scheme: Scheme, channelCount: number): string | undefined {
  const { method, windowSamples, keep } = scheme;
  if (method !== 'multichannel') return undefined;
  const others = listAlternatives(METHODS.filter((other) => other !== method));
  if (channelCount < 2) {
    return `multichannel sampling sums two or more channels; choose more, or use ${others}.`;
  }
  if (keep * channelCount >= windowSamples) return undefined;
  const least = Math.ceil(windowSamples / channelCount);
  return `multichannel sampling takes at least one sum of the ${channelCount} channels at each instant; keep ${least} or more of ${windowSamples}, or use ${others}.`;
}
