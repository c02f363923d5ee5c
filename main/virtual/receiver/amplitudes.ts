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
    return this.integrate((frequency) => Math.sin(meanV * frequency));
  }

  /** The mean of that sign times the symbol behind `cursorV`, which is one of the cursors. */
  correlation(meanV: number, cursorV: number): number {
    if (Math.abs(meanV) >= this.reachV) return 0;
    return this.integrate(
      (frequency) => Math.tan(cursorV * frequency) * Math.cos(meanV * frequency),
    );
  }

  private integrate(term: (frequency: number) => number): number {
    const total = this.frequencies.reduce(
      (sum, frequency, index) => sum + this.weights[index] * term(frequency),
      0,
    );
    return clamp(total, -1, 1);
  }
}
