/** Single-ended S-parameters, whatever the file held. */
export interface Network {
  ports: number;
  /** Ascending. */
  frequenciesHz: Float64Array;
  /** Real and imaginary parts in turn: see `entryOffset`. */
  s: Float64Array;
  referenceOhm: number[];
  /** The positive and negative port of each pair that a mixed-mode file declares. */
  pairs: number[][];
  version: string;
  /** What the file held. */
  parameter: 'S' | 'Y' | 'Z';
  noisePoints: number;
  warnings: string[];
}

/** Where the real part of S(to, from) is in `s`. Ports count from 1, and points from 0. */
export function entryOffset(ports: number, point: number, to: number, from: number): number {
  return 2 * ((point * ports + to - 1) * ports + from - 1);
}
