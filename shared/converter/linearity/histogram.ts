import { CycleCounter } from './cycles';

export class CodeHistogram {
  readonly counts: Float64Array;
  /** Of every second sample. Beside the rest, it shows how evenly the input was sampled. */
  readonly alternateCounts: Float64Array;
  readonly cycleCounter: CycleCounter;
  /** Codes that had no place. */
  outside = 0;
  private parity = 0;

  constructor(bits: number) {
    this.cycleCounter = new CycleCounter(2 ** bits);
    this.counts = new Float64Array(2 ** bits);
    this.alternateCounts = new Float64Array(2 ** bits);
  }

  /** Takes offset-binary codes. */
  add(codes: ArrayLike<number>): this {
    const { counts, alternateCounts, parity } = this;
    for (let at = 0; at < codes.length; at++) {
      const code = codes[at];
      if (code >= 0 && code < counts.length) {
        counts[code | 0]++;
        alternateCounts[code | 0] += (at + parity) & 1;
      } else this.outside++;
    }
    this.parity = (parity + codes.length) & 1;
    this.cycleCounter.add(codes);
    return this;
  }
}
