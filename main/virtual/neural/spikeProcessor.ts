// The detector and the accumulators of Park, 3.1, as a state machine that takes a sample at a time.
import type { SpikeConfiguration } from '@shared/neural/configuration';
import {
  CALIBRATION_SAMPLES,
  LONG_TAP,
  SAMPLES_BEFORE_PEAK,
  SEARCH_SAMPLES,
  SHAPES,
  SHORT_TAPS,
  SPIKE_SAMPLES,
  TAG_BITS,
  WINDOW_SAMPLES,
} from '@shared/neural/spike/format';
import { BitWriter } from '@shared/protocol/bitString';
import { ShiftRegister, type Processor, type StatusWriter } from './processor';

/** The window that waits to be sent, the one being sampled, and room for a spike that runs on. */
const MEMORY_SAMPLES = 3 * WINDOW_SAMPLES;

export class SpikeProcessor implements Processor<SpikeConfiguration> {
  private readonly memory = new Int16Array(MEMORY_SAMPLES);
  private readonly isInSpike = new Uint8Array(MEMORY_SAMPLES);
  /** By window in the memory. */
  private readonly spikeCounts = [0, 0, 0];
  private clock = 0;
  private latest = [0, 0];
  private energySum = 0;
  private threshold = Infinity;
  private blindUntil = 0;
  private search: { until: number; peak: number; step: number } | undefined;

  constructor(private readonly setStatus: StatusWriter) {}

  process(
    [codes]: readonly Int16Array[],
    { thresholdFactor, seed }: SpikeConfiguration,
  ): Uint8Array | undefined {
    for (const code of codes) this.tick(code, thresholdFactor);
    const window = this.clock / WINDOW_SAMPLES - 2;
    return window < 0 ? undefined : this.send(window % 3, seed);
  }

  /** ψ needs the sample after, so the detector looks at the one before that which just came. */
  private tick(next: number, factor: number): void {
    const [before, sample] = this.latest;
    const at = this.clock - 1;
    this.latest = [sample, next];
    this.memory[this.clock++ % MEMORY_SAMPLES] = next;
    const energy = sample * sample - next * before;
    if (at < CALIBRATION_SAMPLES) {
      this.energySum += energy;
      if (at < CALIBRATION_SAMPLES - 1) return;
      this.threshold = Number((BigInt(this.energySum) * BigInt(factor)) >> 10n);
      return this.setStatus('threshold', this.threshold);
    }
    if (!this.search && at >= this.blindUntil && energy > this.threshold) {
      this.search = { until: at + SEARCH_SAMPLES - 1, peak: at, step: -1 };
    }
    const { search } = this;
    if (!search) return;
    const step = Math.abs(sample - before);
    if (step > search.step) [search.peak, search.step] = [at, step];
    if (at < search.until) return;
    const first = search.peak - SAMPLES_BEFORE_PEAK;
    this.blindUntil = first + SPIKE_SAMPLES;
    this.search = undefined;
    for (let kept = first; kept < this.blindUntil; kept++) {
      this.isInSpike[kept % MEMORY_SAMPLES] = 1;
      if (kept === first || kept % WINDOW_SAMPLES === 0)
        this.spikeCounts[Math.floor(kept / WINDOW_SAMPLES) % 3]++;
    }
  }

  private send(slot: number, seed: number): Uint8Array {
    const start = slot * WINDOW_SAMPLES;
    const spikeCount = this.spikeCounts[slot];
    const gated = this.memory
      .slice(start, start + WINDOW_SAMPLES)
      .map((code, at) => code * this.isInSpike[start + at]);
    this.spikeCounts[slot] = 0;
    this.isInSpike.fill(0, start, start + WINDOW_SAMPLES);

    const tag = spikeCount === 0 ? 0 : Math.max(1, 4 - spikeCount);
    const { wordCount, wordBits } = SHAPES[tag];
    const serialiser = new BitWriter();
    serialiser.write(tag, TAG_BITS);
    const words = tag > 1 ? accumulate(gated, wordCount, seed) : gated.subarray(0, wordCount);
    for (const word of words) serialiser.write(word, wordBits);
    return serialiser.finish();
  }
}

function accumulate(gated: Int16Array, count: number, seed: number): Int32Array {
  const short = new ShiftRegister(SHORT_TAPS, seed);
  const long = new ShiftRegister([count, LONG_TAP[count]]);
  for (let cell = 0; cell < count; cell++) long.step(short.step());
  const accumulators = new Int32Array(count);
  for (const code of gated) {
    const inversion = short.step();
    long.step();
    for (let cell = 0; code !== 0 && cell < count; cell++) {
      if (long.cells[cell] !== inversion) accumulators[cell] += code;
    }
  }
  return accumulators;
}
