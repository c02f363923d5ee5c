// The eye and the jitter of a captured two-level data stream.
import { inputError } from '../../errors';
import { count } from '../../text/phrases';
import { formatNumber, formatQuantity } from '../../text/quantity';
import { splitJitter, type JitterSplit } from '../dualDirac';
import { timeErrors, USUAL_LOOP_DIVISOR } from './clock';
import { foldEye, type FoldedEye } from './eye';
import { modelJitter, type JitterModel } from './jitter';
import { findStream } from './lock';

/** Of the rate of edges. A loop that is updated at edges follows its design only well below it. */
const WIDEST_LOOP = 1 / 50;
/** An edge further than this from the clock may have been counted to the wrong bit. */
const DOUBTFUL_ERROR_UI = 0.45;
const MOST_DOUBTFUL_SHARE = 1e-3;
/** Of the swing. Samples that lie all across the threshold still leave a gap this small. */
const SMALLEST_OPENING = 0.01;
const EDGES_FOR_TAILS = 2000;
const LONGEST_RUN_BITS = 200;
const SAMPLES_PER_BIT_WANTED = 3;

export interface CaptureOptions {
  ber: number;
  clock: 'pll' | 'constant';
  /** By default the bit rate over 1667. */
  bandwidthHz?: number;
  expectedRateHz?: number;
}

export interface CaptureAnalysis {
  bitRateHz: number;
  /** Undefined for a constant clock. */
  bandwidthHz: number | undefined;
  samplesPerBit: number;
  bitCount: number;
  thresholdV: number;
  /** Between the mean of the ones and that of the zeros, in the middle of the bit. */
  amplitudeV: number;
  /** Between the lowest one and the highest zero, in the middle of the bit. */
  heightV: number;
  /** What no edge of the capture falls in. */
  seenWidthUi: number;
  /** At the BER that was asked for. */
  widthUi: number;
  /** Whether the capture has too few bits to show that BER. */
  isExtrapolated: boolean;
  /** Ascending. */
  errorsUi: Float64Array;
  /** Undefined where the capture itself shows a closed eye: edges are then missing or miscounted. */
  jitter: (JitterModel & JitterSplit) | undefined;
  eye: FoldedEye;
  warnings: string[];
}

export function analyseCapture(
  samples: Float64Array,
  intervalS: number,
  options: CaptureOptions,
): CaptureAnalysis {
  const stream = findStream(samples, intervalS, options.expectedRateHz);
  const { samplesPerBit, thresholdV } = stream;
  const bitRateHz = 1 / (samplesPerBit * intervalS);

  const bandwidthHz =
    options.clock === 'pll' ? (options.bandwidthHz ?? bitRateHz / USUAL_LOOP_DIVISOR) : undefined;
  const widestHz =
    (WIDEST_LOOP * bitRateHz * stream.bits.length) / stream.bits[stream.bits.length - 1];
  if (bandwidthHz && bandwidthHz > widestHz) {
    throw inputError(
      'out-of-range',
      `A loop of ${formatQuantity(bandwidthHz, 'Hz')} is too wide for this stream's edges; use up to ${formatQuantity(0.99 * widestHz, 'Hz', 3)}.`,
    );
  }

  const inOrderUi = timeErrors(stream.positions, stream, (bandwidthHz ?? 0) / bitRateHz);
  const settled = stream.bits.length - inOrderUi.length;
  const positions = stream.positions.subarray(settled);
  const bits = stream.bits.subarray(settled).map((bit) => bit - stream.bits[settled]);
  const bitCount = bits[bits.length - 1];
  const eye = foldEye(
    samples,
    bits,
    positions.map((position, edge) => position - inOrderUi[edge] * samplesPerBit),
  );
  const errorsUi = inOrderUi.slice().sort();
  const doubtful = errorsUi.filter((errorUi) => Math.abs(errorUi) > DOUBTFUL_ERROR_UI).length;

  const { amplitudeV, gapV, weakShare } = levelsAtCentre(eye.centresV, thresholdV);
  const isOpen =
    doubtful <= MOST_DOUBTFUL_SHARE * errorsUi.length && gapV > SMALLEST_OPENING * amplitudeV;
  const model = isOpen ? modelJitter(inOrderUi, bits, stream.firstRises) : undefined;

  const spreadUi = (leftOut: number): number =>
    errorsUi[errorsUi.length - 1 - leftOut] - errorsUi[leftOut];
  const split = model && splitJitter(model.left, model.right, options.ber);
  const allowedErrors = Math.floor(options.ber * bitCount);
  const isExtrapolated = allowedErrors === 0;
  // The model may not promise more than the capture itself shows.
  const totalUi = Math.max(spreadUi(allowedErrors), split && isExtrapolated ? split.totalUi : 0);

  const longestRun = bits.reduce(
    (longest, bit, edge) => Math.max(longest, bit - (bits[edge - 1] ?? 0)),
    0,
  );
  const warnings = [
    !isOpen &&
      `The eye is closed in the capture itself${bandwidthHz ? '' : '; if the clock wanders or is spread, use --clock pll'}.`,
    split &&
      isExtrapolated &&
      totalUi > split.totalUi + 0.01 &&
      'A few edges lie further out than the dual-Dirac model allows, so the width is the one seen in the capture; look for glitches.',
    errorsUi.length < EDGES_FOR_TAILS &&
      `With only ${count(errorsUi.length, 'edge')} the jitter figures are rough; capture ${count(EDGES_FOR_TAILS, 'edge')} or more.`,
    samplesPerBit < SAMPLES_PER_BIT_WANTED &&
      `A bit has only ${formatNumber(samplesPerBit, 2)} samples, so aliasing may add to the jitter; sample faster.`,
    longestRun > LONGEST_RUN_BITS &&
      `The signal has no edge for ${count(longestRun, 'bit')}, which count as data; capture a stretch without idle time.`,
    isOpen &&
      weakShare > 0.4 &&
      'Many bits are far weaker than the rest, as with strong de-emphasis or PAM4; the figures are those of a two-level signal.',
  ];
  return {
    bitRateHz,
    bandwidthHz,
    samplesPerBit,
    bitCount,
    thresholdV,
    amplitudeV,
    heightV: isOpen ? gapV : 0,
    seenWidthUi: isOpen ? Math.max(0, 1 - spreadUi(0)) : 0,
    widthUi: isOpen ? Math.max(0, 1 - totalUi) : 0,
    isExtrapolated,
    errorsUi,
    jitter: model && split && { ...model, ...split, totalUi },
    eye,
    warnings: [...stream.warnings, ...warnings.flatMap((warning) => warning || [])],
  };
}

function levelsAtCentre(
  centresV: Float64Array,
  thresholdV: number,
): { amplitudeV: number; gapV: number; weakShare: number } {
  const [ones, zeros] = [1, -1].map((sign) =>
    centresV.map((valueV) => sign * (valueV - thresholdV)).filter((marginV) => marginV >= 0),
  );
  const mean = (values: Float64Array): number =>
    values.reduce((total, value) => total + value, 0) / values.length;
  const least = (values: Float64Array): number =>
    values.reduce((low, value) => Math.min(low, value), Infinity);
  const amplitudeV = mean(ones) + mean(zeros);
  const weak = centresV.filter((valueV) => Math.abs(valueV - thresholdV) < amplitudeV / 3);
  return { amplitudeV, gapV: least(ones) + least(zeros), weakShare: weak.length / centresV.length };
}
