import {
  beyondBits,
  bitsNeeded,
  codeScaleOf,
  isInVolts,
  steppedVoltScale,
  ValueSurvey,
  type StatedCoding,
} from '@shared/converter/codes';
import { MOST_HISTOGRAM_BITS, type LinearityOptions } from '@shared/converter/linearity/analyse';
import { linearityFindings, type LinearityFindings } from '@shared/converter/linearity/findings';
import { CodeHistogram } from '@shared/converter/linearity/histogram';
import { MOST_SAMPLES, type SpectrumOptions } from '@shared/converter/spectrum/analyse';
import {
  spectrumFindings,
  type ConverterRecord,
  type SpectrumFindings,
} from '@shared/converter/spectrum/findings';
import { inputError } from '@shared/errors';
import type { Capture } from '@shared/formats/codes/capture';
import { count } from '@shared/text/phrases';
import { withCapture, type CodeFile } from '../files/codes';

const RANGE_ADVICE = 'check --bits, --coding, --full-scale and --columns';

interface FileRequest<Options> {
  file: CodeFile;
  stated: StatedCoding;
  options: Options;
}

type Origin = Pick<Capture, 'isSimulated'>;

interface Stretch {
  rateHz?: number;
  skip?: number;
  samples?: number;
}

export function spectrumOfRecord({
  record,
  options,
}: {
  record: ConverterRecord;
  options: SpectrumOptions;
}): SpectrumFindings {
  return spectrumFindings(record, options);
}

export function spectrumOfFile({
  file,
  stated,
  options,
  ...stretch
}: FileRequest<SpectrumOptions> & Stretch): SpectrumFindings & Origin {
  return withCapture(file, (capture) => {
    const values = readStretch(capture, stretch);
    const scale = codeScaleOf(new ValueSurvey().add(values), codingFor(capture, stated));
    const fault = scale.fault
      ? { reason: scale.fault, advice: RANGE_ADVICE }
      : capture.unevenLine
        ? {
            reason: `the first column steps unevenly at line ${capture.unevenLine}`,
            advice: 'save an unbroken record at an even rate',
          }
        : undefined;
    const { unit, fullScale } = scale;
    const rateHz = stretch.rateHz ?? capture.rateHz;
    const findings = spectrumFindings(
      { samples: scale.convert(values), unit, fullScale, rateHz, fault },
      options,
    );
    return {
      ...findings,
      isSimulated: capture.isSimulated,
      details: {
        ...findings.details,
        bits: stated.bits,
        coding: scale.coding,
        columns: capture.columns,
      },
      warnings: [...findings.warnings, ...capture.warnings, ...scale.warnings],
    };
  });
}

/** Reads the file twice, and keeps only its histogram. */
export function linearityOfFile(
  { file, stated: given, options }: FileRequest<LinearityOptions>,
  onProgress: (fraction: number) => void,
): LinearityFindings & Origin {
  return withCapture(file, (capture) => {
    const survey = new ValueSurvey();
    for (const piece of capture.pieces(everyPercent((done) => onProgress(done / 2))))
      survey.add(piece);
    const stated = codingFor(capture, given);
    const isVolts = isInVolts(survey, stated);
    const bits = stated.bits ?? bitsNeeded(survey);
    if (bits > MOST_HISTOGRAM_BITS) {
      throw inputError(
        'too-large',
        `A histogram takes up to ${MOST_HISTOGRAM_BITS} bits, and ${beyondBits(survey, MOST_HISTOGRAM_BITS)}; ${RANGE_ADVICE}.`,
      );
    }
    const scale = isVolts ? steppedVoltScale(survey, stated) : codeScaleOf(survey, stated);
    const histogram = new CodeHistogram(bits);
    for (const piece of capture.pieces(everyPercent((done) => onProgress((1 + done) / 2))))
      histogram.add(scale.convert(piece));
    const { outside } = histogram;
    const reason =
      scale.fault ?? (outside > 0 ? `${count(outside, 'code')} beyond ${bits} bits` : undefined);
    const findings = linearityFindings(
      histogram,
      options,
      reason ? { reason, advice: RANGE_ADVICE } : undefined,
    );
    const guessed = stated.bits
      ? []
      : [
          `The codes fit ${bits} bits, so that was assumed; if the converter has more, state --bits.`,
        ];
    return {
      ...findings,
      isSimulated: capture.isSimulated,
      details: { ...findings.details, coding: scale.coding, columns: capture.columns },
      warnings: [...findings.warnings, ...capture.warnings, ...scale.warnings, ...guessed],
    };
  });
}

function codingFor({ isVolts }: Capture, stated: StatedCoding): StatedCoding {
  return { ...stated, coding: stated.coding ?? (isVolts ? 'volts' : undefined) };
}

function everyPercent(report: (fraction: number) => void): (fraction: number) => void {
  let reported = 0;
  return (fraction) => {
    if (fraction >= reported + 0.01) report((reported = fraction));
  };
}

function readStretch(capture: Capture, { skip = 0, samples }: Stretch): Float64Array {
  // Memory that is never written costs nothing.
  const values = new Float64Array(samples ?? MOST_SAMPLES + 1);
  let [seen, filled] = [0, 0];
  for (const piece of capture.pieces(undefined, { first: skip, end: skip + values.length })) {
    const part = piece.subarray(Math.max(0, skip - seen)).subarray(0, values.length - filled);
    values.set(part, filled);
    [seen, filled] = [seen + piece.length, filled + part.length];
    if (filled === values.length) break;
  }
  if (filled > MOST_SAMPLES) {
    throw inputError(
      'too-large',
      `It has over ${count(MOST_SAMPLES, 'sample')}, the limit for a spectrum; take a part with --samples.`,
    );
  }
  if (filled < (samples ?? 1))
    throw inputError(
      'too-short',
      `It has only ${count(seen, 'sample')}; lower --samples or --skip.`,
    );
  return values.subarray(0, filled);
}
