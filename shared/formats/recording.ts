/** A file that is read in pieces. */
export interface ByteSource {
  size: number;
  /** Returns fewer bytes only at the end of the file. */
  read(offset: number, length: number): Uint8Array;
}

export interface RecordingChannel {
  name: string;
  rateHz: number;
  /** How many the file stores. Time that an EDF+D file skips is not counted. */
  samples: number;
  unit: string;
  /** False for a trigger or status word. */
  isSignal: boolean;
  /** The file says that it was decoded from compressed data. */
  isReconstruction: boolean;
  /** It is NaN all or most of the time, also outside the gaps, so it cannot be analysed. */
  isEmpty?: boolean;
}

export interface Annotation {
  onsetS: number;
  durationS: number;
  text: string;
}

export interface Span {
  startS: number;
  endS: number;
}

/** Times count from the first sample. */
export interface RecordingInfo {
  format: string;
  durationS: number;
  channels: RecordingChannel[];
  annotations: Annotation[];
  /** Where there are no samples, in order and without overlap. */
  gaps: Span[];
  /** The file says that a virtual board made it. */
  simulated: boolean;
  /** The investigation's code in an EDF+ header. */
  studyCode?: string;
  warnings: string[];
}

export interface Recording {
  info: RecordingInfo;
  /** Physical values of channels that share a rate, by position on the time axis. Gaps are NaN. */
  read(channels: readonly number[], firstSample: number, sampleCount: number): Float64Array[];
}

/** MNE's label for samples that were never acquired, which its filters and epochs leave out. */
export const GAP_ANNOTATION = 'BAD_ACQ_SKIP';

export interface SampleRun {
  firstSample: number;
  sampleCount: number;
}

/** The stretches between gaps, in samples. */
export function unbrokenRuns({ gaps, durationS }: RecordingInfo, rateHz: number): SampleRun[] {
  return [...gaps, { startS: durationS, endS: durationS }]
    .map((gap, index) => {
      const firstSample = index === 0 ? 0 : Math.round(gaps[index - 1].endS * rateHz);
      return { firstSample, sampleCount: Math.round(gap.startS * rateHz) - firstSample };
    })
    .filter((run) => run.sampleCount > 0);
}

export function mergeSpans(spans: Span[]): Span[] {
  const TOUCHING_S = 1e-6;
  const merged: Span[] = [];
  for (const span of [...spans].sort((a, b) => a.startS - b.startS)) {
    const last = merged.at(-1);
    if (last && span.startS <= last.endS + TOUCHING_S) last.endS = Math.max(last.endS, span.endS);
    else merged.push({ ...span });
  }
  return merged;
}

/** The spans, given in order, that overlap `window`. */
export function spansOverlapping<Item extends Span>(spans: readonly Item[], window: Span): Item[] {
  let first = 0;
  for (let end = spans.length; first < end;) {
    const middle = (first + end) >> 1;
    if (spans[middle].endS <= window.startS) first = middle + 1;
    else end = middle;
  }
  let last = first;
  while (last < spans.length && spans[last].startS < window.endS) last++;
  return spans.slice(first, last);
}
