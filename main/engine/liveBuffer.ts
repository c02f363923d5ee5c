import type { LiveRequest } from '@shared/contract/api';
import type { TracesFigure } from '@shared/contract/figure';
import { planBuckets, thinEvents, traceOf } from '@shared/figures/traces';
import type { Span } from '@shared/formats/recording';
import { Envelope } from '@shared/math/envelope';
import type { NeuralConfiguration } from '@shared/neural/configuration';
import { SCHEMES } from '@shared/neural/schemes';
import type { LiveDisplay } from '../procedures/procedure';

const KEPT_S = 10.5;
const MOST_KEPT_WINDOWS = 2 ** 14;
/** Of a wider chip, the first so many are shown. */
const MOST_LANES = 64;

interface Picture {
  configuration: NeuralConfiguration;
  /** A ring for each channel; a whole number of windows long. */
  rings: Float32Array[];
  sampleCount: number;
  gaps: Span[];
  marks: TracesFigure['marks'];
}

/** The last seconds of the stream, in fixed memory. The window asks for a picture when it wants one. */
export class LiveBuffer implements LiveDisplay {
  lostWindows = 0;
  score: number | undefined;
  private current: Picture | undefined;
  private frozen: Picture | undefined;

  restart(configuration: NeuralConfiguration): void {
    const { windowSamples } = SCHEMES[configuration.scheme];
    const windows = Math.ceil((KEPT_S * configuration.sampleRateHz) / windowSamples);
    const length = Math.min(MOST_KEPT_WINDOWS, windows) * windowSamples;
    const rings = configuration.channels
      .slice(0, MOST_LANES)
      .map(() => new Float32Array(length).fill(NaN));
    this.current = { configuration, rings, sampleCount: 0, gaps: [], marks: [] };
    this.lostWindows = 0;
  }

  /** Goes on after a pause of the stream, with a break in the traces. */
  resume(configuration: NeuralConfiguration): void {
    if (!this.current) return this.restart(configuration);
    this.current.configuration = configuration;
    skip(this.current, 1);
  }

  /** Where the next window will go on the time axis. */
  get timeS(): number {
    return this.current ? timeOf(this.current) : 0;
  }

  clear(): void {
    this.current = this.frozen = undefined;
    this.lostWindows = 0;
  }

  push(traces: readonly Float64Array[], lostBefore: number): void {
    const picture = this.current;
    if (!picture) return;
    if (lostBefore > 0) {
      const startS = timeOf(picture);
      skip(picture, lostBefore);
      picture.gaps = picture.gaps.filter(({ endS }) => endS > startS - KEPT_S);
      picture.gaps.push({ startS, endS: timeOf(picture) });
      this.lostWindows += lostBefore;
    }
    picture.rings.forEach((ring, channel) =>
      ring.set(traces[channel], picture.sampleCount % ring.length),
    );
    picture.sampleCount += traces[0].length;
  }

  mark(timeS: number, text: string): void {
    if (!this.current) return;
    const recent = this.current.marks.filter((mark) => mark.timeS > timeS - KEPT_S);
    this.current.marks = [...recent, { timeS, text }];
  }

  freeze(frozen: boolean): void {
    this.frozen = frozen ? structuredClone(this.current) : undefined;
  }

  figure({ spanS, endS: wantedEndS, columns }: LiveRequest): TracesFigure | undefined {
    const picture = this.frozen ?? this.current;
    if (!picture) return undefined;
    const { configuration, rings, sampleCount, gaps, marks } = picture;
    const endS = wantedEndS ?? Math.max(spanS, timeOf(picture));
    const span = { startS: endS - spanS, endS };
    const buckets = planBuckets(span, configuration.sampleRateHz, columns);
    const lanes = rings.map((ring, channel) => {
      const envelope = new Envelope(buckets.count, buckets.samplesPerBucket);
      // The ring's newer part, then its older one.
      const head = sampleCount % ring.length;
      const headAt = sampleCount - head - buckets.firstSample;
      envelope.add(headAt, ring.subarray(0, head));
      envelope.add(headAt - (ring.length - head), ring.subarray(head));
      const isRaw =
        configuration.scheme === 'cht' && configuration.channels[channel].mode === 'raw';
      return {
        label: `ch${channel}`,
        note: isRaw ? 'raw' : undefined,
        unit: configuration.unit,
        traces: [traceOf(envelope, buckets.firstSample, configuration.sampleRateHz)],
      };
    });
    const traceLabels = ['Signal'];
    return thinEvents(
      { kind: 'traces', title: 'Live traces', ...span, traceLabels, lanes, marks, gaps },
      columns,
    );
  }
}

function timeOf({ sampleCount, configuration }: Picture): number {
  return sampleCount / configuration.sampleRateHz;
}

function skip(picture: Picture, windowCount: number): void {
  const samples = windowCount * SCHEMES[picture.configuration.scheme].windowSamples;
  for (const ring of picture.rings) {
    const start = picture.sampleCount % ring.length;
    const end = start + samples;
    ring.fill(NaN, start, end).fill(NaN, 0, Math.max(0, end - ring.length));
  }
  picture.sampleCount += samples;
}
