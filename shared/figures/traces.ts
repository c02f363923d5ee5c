import type { Lane, Samples, Trace, TracesFigure } from '../contract/figure';
import type { Span } from '../formats/recording';
import { extent } from '../math/arrays';
import type { Envelope } from '../math/envelope';

export function traceOf(envelope: Envelope, firstSample: number, rateHz: number): Trace {
  const { samplesPerBucket, low, high } = envelope;
  const timing = { startS: firstSample / rateHz, intervalS: samplesPerBucket / rateHz };
  return samplesPerBucket === 1 ? { ...timing, low } : { ...timing, low, high };
}

export interface Buckets {
  firstSample: number;
  samplesPerBucket: number;
  count: number;
}

/** Buckets lie on a fixed grid, so that a trace does not shimmer as it scrolls. */
export function planBuckets(span: Span, rateHz: number, columns: number, multipleOf = 1): Buckets {
  const perColumn = ((span.endS - span.startS) * rateHz) / columns;
  const samplesPerBucket = perColumn <= 2 ? 1 : Math.ceil(perColumn / multipleOf) * multipleOf;
  const first = Math.floor((span.startS * rateHz) / samplesPerBucket);
  const last = Math.ceil((span.endS * rateHz) / samplesPerBucket);
  return { firstSample: first * samplesPerBucket, samplesPerBucket, count: last - first + 1 };
}

/** Joins gaps and thins marks that would share a column, so that a figure stays small. */
export function thinEvents(figure: TracesFigure, columns: number): TracesFigure {
  const columnS = (figure.endS - figure.startS) / columns;
  const gaps: Span[] = [];
  for (const gap of figure.gaps) {
    if (gap.endS <= figure.startS || gap.startS >= figure.endS) continue;
    const last = gaps.at(-1);
    if (last && gap.startS - last.endS < columnS) last.endS = gap.endS;
    else gaps.push({ ...gap });
  }
  const marks: TracesFigure['marks'] = [];
  for (const mark of figure.marks) {
    if (mark.timeS < figure.startS || mark.timeS > figure.endS) continue;
    if (mark.timeS - (marks.at(-1)?.timeS ?? -Infinity) >= columnS) marks.push(mark);
  }
  return { ...figure, gaps, marks };
}

/** The figure as JSON can hold it. */
export function storable(figure: TracesFigure): TracesFigure {
  const plain = (samples: Samples): Samples =>
    Array.from(samples, (value) => (isValue(value) ? Number(value.toPrecision(6)) : null));
  const lanes = figure.lanes.map((lane) => ({
    ...lane,
    traces: lane.traces.map((trace) => ({
      ...trace,
      low: plain(trace.low),
      high: trace.high && plain(trace.high),
    })),
  }));
  return { ...figure, lanes };
}

export function isValue(value: number | null | undefined): value is number {
  return typeof value === 'number' && !Number.isNaN(value);
}

export interface LaneRange {
  centre: number;
  /** The values that the lane's height covers. */
  span: number;
}

/** The smallest round span that holds the lane's traces. */
export function fitLane(lane: Lane): LaneRange {
  const [low, high] = extent(...lane.traces.flatMap((trace) => [trace.low, trace.high ?? []])) ?? [
    0, 0,
  ];
  const needed = high - low || Math.abs(high) || 1;
  const decade = 10 ** Math.floor(Math.log10(needed));
  const step = [1, 1.5, 2, 3, 4, 5, 6, 8].find((factor) => factor * decade >= needed) ?? 10;
  return { centre: (low + high) / 2, span: step * decade };
}
