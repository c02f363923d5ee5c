/** So many equal periods in a row are no accident of a coherent record. */
const CONVINCING_CYCLES = 50;

/** Times the input's rises through the middle of the range, to tell whether its phases are covered evenly. */
export class CycleCounter {
  private samples = 0;
  private rises = 0;
  private firstRise = 0;
  private lastRise = 0;
  private shortest = Infinity;
  private longest = 0;
  private isLow = false;

  constructor(private readonly levels: number) {}

  add(codes: ArrayLike<number>): void {
    const [low, middle] = [this.levels / 4, this.levels / 2];
    let { isLow } = this;
    for (let at = 0; at < codes.length; at++) {
      if (codes[at] < low) isLow = true;
      else if (isLow && codes[at] >= middle) {
        isLow = false;
        this.rise(this.samples + at);
      }
    }
    this.isLow = isLow;
    this.samples += codes.length;
  }

  /** In the whole record. Undefined with fewer than two rises. */
  get cycles(): number | undefined {
    const { samples, rises, firstRise, lastRise } = this;
    return rises < 2 ? undefined : (samples * (rises - 1)) / (lastRise - firstRise);
  }

  /** Where every cycle is sampled at the same phases: how many those are. */
  get repeatedPhases(): number | undefined {
    return this.rises > CONVINCING_CYCLES && this.shortest === this.longest
      ? this.longest
      : undefined;
  }

  private rise(position: number): void {
    if (this.rises++ === 0) this.firstRise = position;
    else {
      this.shortest = Math.min(this.shortest, position - this.lastRise);
      this.longest = Math.max(this.longest, position - this.lastRise);
    }
    this.lastRise = position;
  }
}
