import type { Qualifier } from '../contract/run';

/** Half the power. */
export const CORNER_DB = -10 * Math.log10(2);

export interface Reading {
  value: number;
  qualifier?: Extract<Qualifier, 'atLeast' | 'atMost'>;
}

export interface TransferShape {
  bandwidthHz: Reading;
  peakingDb: Reading;
}

/**
 * Of a gain against ascending frequencies, 0 dB at DC. The bandwidth is where it first falls through
 * −3 dB. What lies outside the frequencies gives a bound.
 */
export function shapeOf(
  frequenciesHz: readonly number[],
  gainsDb: readonly number[],
): TransferShape {
  const below = gainsDb.findIndex((gainDb) => gainDb < CORNER_DB);
  const highestDb = Math.max(...gainsDb);
  const isAtEnd = below < 0 || gainsDb[0] === highestDb;
  const peakingDb: Reading = {
    value: Math.max(0, highestDb),
    qualifier: isAtEnd ? 'atLeast' : undefined,
  };
  if (below < 0)
    return { bandwidthHz: { value: frequenciesHz.at(-1)!, qualifier: 'atLeast' }, peakingDb };
  if (below === 0)
    return { bandwidthHz: { value: frequenciesHz[0], qualifier: 'atMost' }, peakingDb };
  const share = (gainsDb[below - 1] - CORNER_DB) / (gainsDb[below - 1] - gainsDb[below]);
  const value =
    frequenciesHz[below - 1] * (frequenciesHz[below] / frequenciesHz[below - 1]) ** share;
  return { bandwidthHz: { value }, peakingDb };
}
