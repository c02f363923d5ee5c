import { clamp } from '@shared/math/arrays';
import { separate } from '@shared/serdes/interference';

/** Nothing that a block of bits could show lies further out. */
const REACH_SIGMAS = 7;

/**
 * The body of the distribution of noise plus ±cursors, from its characteristic function
 * (Gil-Pelaez, "Note on the Inversion Theorem"). Unlike a convolution, that lets one cursor be
 * taken out again, which is what a correlation asks for.
 */
export class Amplitudes {
  private readonly reachV: number;
  private readonly frequencies: number[] = [];
  private readonly weights: number[] = [];
  private shifted: { meanV: number; weights: number[] } | undefined;

  constructor(cursorsV: readonly number[], noiseV: number) {
    const { large, variance } = separate(cursorsV, noiseV);
    this.reachV = REACH_SIGMAS * Math.sqrt(large.reduce((all, one) => all + one * one, variance));
    const step = Math.PI / this.reachV;
    for (let frequency = step / 2; frequency ** 2 * variance < 30; frequency += step) {
      let value = Math.exp(-0.5 * variance * frequency ** 2);
      for (const cursor of large) value *= Math.cos(cursor * frequency);
      this.frequencies.push(frequency);
      this.weights.push((2 * value * step) / (Math.PI * frequency));
    }
  }

  /** The mean sign of `meanV` plus all this. */
  meanSign(meanV: number): number {
    if (Math.abs(meanV) >= this.reachV) return Math.sign(meanV);
    let total = 0;
    this.frequencies.forEach((at, index) => (total += this.weights[index] * Math.sin(meanV * at)));
    return clamp(total, -1, 1);
  }

  /** The mean of that sign times the symbol behind `cursorV`, which is one of the cursors. */
  correlation(meanV: number, cursorV: number): number {
    if (Math.abs(meanV) >= this.reachV) return 0;
    const { frequencies, weights } = this;
    // Dozens of cursors are asked about at one mean.
    if (this.shifted?.meanV !== meanV) {
      const shiftedWeights = weights.map(
        (weight, at) => weight * Math.cos(meanV * frequencies[at]),
      );
      this.shifted = { meanV, weights: shiftedWeights };
    }
    let total = 0;
    for (let index = 0; index < frequencies.length; index++) {
      total += this.shifted.weights[index] * Math.tan(cursorV * frequencies[index]);
    }
    return clamp(total, -1, 1);
  }
}
