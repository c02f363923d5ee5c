// Where stored samples lie on the time axis, in a file that skips time.
import { mergeSpans, spansOverlapping, type SampleRun, type Span } from '../recording';

export interface Skip {
  /** The first stored sample after it. */
  before: number;
  sampleCount: number;
}

interface Segment extends Span, SampleRun {
  firstStored: number;
}

export class Timeline {
  private readonly segments: Segment[];

  constructor(
    storedSamples: number,
    skips: readonly Skip[],
    private readonly rateHz: number,
  ) {
    let skipped = 0;
    this.segments = [{ before: 0, sampleCount: 0 }, ...skips].map((skip, index) => {
      const firstSample = skip.before + (skipped += skip.sampleCount);
      const run = {
        firstSample,
        sampleCount: (skips.at(index)?.before ?? storedSamples) - skip.before,
      };
      return { ...run, ...this.spanOf(run), firstStored: skip.before };
    });
  }

  get durationS(): number {
    return this.segments[this.segments.length - 1].endS;
  }

  /** The skipped time, together with runs of stored samples that are missing, given in order. */
  gaps(missing: readonly SampleRun[]): Span[] {
    const { segments } = this;
    const skipped = segments
      .slice(1)
      .map(({ startS }, index) => ({ startS: segments[index].endS, endS: startS }));
    let at = 0;
    const placeOf = (stored: number): number => {
      while (segments[at + 1]?.firstStored <= stored) at++;
      return stored + segments[at].firstSample - segments[at].firstStored;
    };
    const placed = missing.map(({ firstSample, sampleCount }) => ({
      startS: placeOf(firstSample) / this.rateHz,
      endS: (placeOf(firstSample + sampleCount - 1) + 1) / this.rateHz,
    }));
    return mergeSpans([...skipped, ...placed]);
  }

  /** The parts of a stretch of the time axis that the file has samples for. */
  storedWithin(wanted: SampleRun): (SampleRun & { firstStored: number })[] {
    const end = wanted.firstSample + wanted.sampleCount;
    return spansOverlapping(this.segments, this.spanOf(wanted)).map((segment) => {
      const firstSample = Math.max(wanted.firstSample, segment.firstSample);
      return {
        firstSample,
        sampleCount: Math.min(end, segment.firstSample + segment.sampleCount) - firstSample,
        firstStored: segment.firstStored + firstSample - segment.firstSample,
      };
    });
  }

  private spanOf({ firstSample, sampleCount }: SampleRun): Span {
    return { startS: firstSample / this.rateHz, endS: (firstSample + sampleCount) / this.rateHz };
  }
}
