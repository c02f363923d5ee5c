/**
 * The minimum and maximum of each bucket of a signal, so that decimation never hides a spike.
 * A bucket that saw no sample stays NaN, which plots as a gap.
 */
export class Envelope {
  readonly low: Float32Array;
  readonly high: Float32Array;

  constructor(
    buckets: number,
    readonly samplesPerBucket: number,
  ) {
    this.low = new Float32Array(buckets).fill(NaN);
    this.high = new Float32Array(buckets).fill(NaN);
  }

  /** Adds samples that begin `firstSample` after the start of bucket 0. */
  add(firstSample: number, samples: Float32Array | Float64Array): void {
    const { samplesPerBucket, low, high } = this;
    let index = Math.max(0, -firstSample);
    let bucket = Math.floor((firstSample + index) / samplesPerBucket);
    for (; index < samples.length && bucket < low.length; bucket++) {
      const end = Math.min(samples.length, (bucket + 1) * samplesPerBucket - firstSample);
      let least = Infinity;
      let greatest = -Infinity;
      for (; index < end; index++) {
        const value = samples[index];
        if (value < least) least = value;
        if (value > greatest) greatest = value;
      }
      if (least > greatest) continue;
      // Negated, so that an empty bucket's NaN is replaced too.
      if (!(low[bucket] <= least)) low[bucket] = least;
      if (!(high[bucket] >= greatest)) high[bucket] = greatest;
    }
  }
}
