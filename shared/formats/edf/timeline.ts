import { inputError } from '../../errors';
import {
  GAP_ANNOTATION,
  mergeSpans,
  type Annotation,
  type ByteSource,
  type Span,
} from '../recording';
import { parseAnnotationLists } from './annotations';
import { damagedEdf, type EdfHeader } from './header';

const MOST_ANNOTATIONS = 1_000_000;
const LARGEST_ANNOTATION_BYTES = 16 * 2 ** 20;
const LONGEST_RECORDING_S = 1e9;
/** Onsets are rounded text, so a step smaller than this is no gap. */
const ONSET_TOLERANCE_S = 1e-4;

/** Data records that follow each other without a gap. */
export interface Segment extends Span {
  firstRecord: number;
  recordCount: number;
}

export interface Timeline {
  durationS: number;
  segments: Segment[];
  gaps: Span[];
  annotations: Annotation[];
}

/** Reads the annotation signals alone, to learn when each record starts and what is marked. */
export function readTimeline(source: ByteSource, header: EdfHeader, recordCount: number): Timeline {
  const { recordDurationS, discontinuous } = header;
  const mostSamples = Math.max(
    1,
    ...header.signals.map((signal) => (signal.isAnnotations ? 0 : signal.samplesPerRecord)),
  );
  const toleranceS = Math.max(ONSET_TOLERANCE_S, recordDurationS / mostSamples / 2);
  const annotations: Annotation[] = [];
  const starts = [{ firstRecord: 0, startS: 0 }];
  let originS = 0;

  const signals = header.signals.filter((signal) => signal.isAnnotations);
  if (discontinuous && signals.length === 0) {
    throw damagedEdf('it is marked discontinuous but has no annotation signal to time its records');
  }
  for (let record = 0; record < recordCount && signals.length > 0; record++) {
    const lists = signals.map(({ offsetBytes, samplesPerRecord }) => {
      const length = samplesPerRecord * header.sampleBytes;
      if (length > LARGEST_ANNOTATION_BYTES) throw tooLarge('16 MiB of annotations in a record');
      const offset = header.headerBytes + record * header.recordBytes + offsetBytes;
      return parseAnnotationLists(source.read(offset, length));
    });
    for (const list of lists)
      for (const annotation of list.annotations) annotations.push(annotation);
    if (annotations.length > MOST_ANNOTATIONS) throw tooLarge('a million annotations');

    const onsetS = lists[0].recordOnsetS;
    if (record === 0) originS = onsetS ?? 0;
    if (!discontinuous || recordDurationS === 0) continue;
    if (onsetS === undefined) throw damagedEdf(`record ${record + 1} does not say when it starts`);
    const { firstRecord, startS } = starts[starts.length - 1];
    const stepS = onsetS - originS - startS - (record - firstRecord) * recordDurationS;
    if (stepS < -toleranceS) throw damagedEdf(`record ${record + 1} overlaps the one before it`);
    if (stepS > toleranceS) starts.push({ firstRecord: record, startS: onsetS - originS });
  }

  const segments = starts.map(({ firstRecord, startS }, index) => {
    const length = (starts.at(index + 1)?.firstRecord ?? recordCount) - firstRecord;
    return { firstRecord, recordCount: length, startS, endS: startS + length * recordDurationS };
  });
  const durationS = segments[segments.length - 1].endS;
  if (durationS > LONGEST_RECORDING_S) throw tooLarge('30 years');
  for (const annotation of annotations) {
    annotation.onsetS = Number((annotation.onsetS - originS).toFixed(9));
  }
  annotations.sort((a, b) => a.onsetS - b.onsetS);
  return { durationS, segments, annotations, gaps: findGaps(segments, annotations, durationS) };
}

function findGaps(segments: Segment[], annotations: Annotation[], durationS: number): Span[] {
  const skipped = segments
    .slice(1)
    .map((segment, index) => ({ startS: segments[index].endS, endS: segment.startS }));
  const marked = annotations
    .filter(({ text }) => text.toUpperCase() === GAP_ANNOTATION)
    .map((gap) => ({
      startS: Math.max(0, gap.onsetS),
      endS: Math.min(durationS, Number((gap.onsetS + gap.durationS).toFixed(9))),
    }));
  return mergeSpans([...skipped, ...marked].filter((span) => span.endS > span.startS));
}

function tooLarge(limit: string): Error {
  return inputError(
    'too-large',
    `the file holds more than ${limit}, which is the limit; split it.`,
  );
}
