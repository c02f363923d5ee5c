import type { Figure, LineFigure, Series } from '../../contract/figure';
import { metric, noMetric, type Findings } from '../../contract/findings';
import { indices, sum } from '../../math/arrays';
import { qOfTail } from '../../math/gaussian';
import { formatRanges } from '../../text/phrases';
import { thinned } from '../thin';
import {
  analyseLinearity,
  codesSeen,
  CONFIDENCE,
  largestMagnitude,
  uncertaintiesOf,
  type Linearity,
  type LinearityFault,
  type LinearityOptions,
} from './analyse';
import type { CodeHistogram } from './histogram';

/** IEEE 1241 calls a code missing from here down. */
const NARROW_DNL_LSB = -0.9;
const MOST_LISTED = 1000;
const WORST_LISTED = 8;
const SIGMAS = qOfTail((1 - CONFIDENCE) / 2);

export interface LinearityFindings extends Findings {
  warnings: string[];
  /** Every measured code, as CSV. */
  table?: string;
}

export function linearityFindings(
  counted: CodeHistogram,
  options: LinearityOptions,
  fault?: LinearityFault,
): LinearityFindings {
  const histogram = counted.counts;
  const result = fault ?? analyseLinearity(counted, options);
  const [lowest, highest] = codesSeen(histogram);
  const details = {
    bits: Math.log2(histogram.length),
    samples: sum(histogram),
    codesSeen: [lowest, highest],
  };
  if ('reason' in result) {
    const { reason, advice } = result;
    return {
      metrics: {
        maxDnlLsb: noMetric('Largest DNL', 'LSB', reason),
        maxInlLsb: noMetric('Largest INL', 'LSB', reason),
        missingCodes: noMetric('Missing codes', '', reason),
      },
      details,
      figures: [histogramFigure(histogram, 0, histogram.length - 1)],
      warnings: [`No linearity: ${reason}; ${advice}.`],
    };
  }
  const { stimulus, firstCode, dnlLsb, inlLsb, samplesACode, partCycle } = result;
  const lastCode = firstCode + dnlLsb.length - 1;
  const codes = indices(dnlLsb.length).map((at) => firstCode + at);
  const missing = codes.filter((code) => histogram[code] === 0);
  const narrow = codes.filter((code) => dnlLsb[code - firstCode] <= NARROW_DNL_LSB);
  const mayBeChance = missing.length > 0 && codes.length * Math.exp(-samplesACode) > 1 - CONFIDENCE;
  const codeOfLargest = (values: Float64Array): number => {
    const largest = largestMagnitude(values);
    return firstCode + values.findIndex((value) => Math.abs(value) === largest);
  };
  const uncertainty = uncertaintiesOf(result);
  const isPart = !options.codes && (lowest > 0 || highest < histogram.length - 1);
  const { repeatedPhases } = counted.cycleCounter;
  const isSparse = missing.length >= 0.49 * codes.length;
  return {
    metrics: {
      maxDnlLsb: metric('Largest DNL', largestMagnitude(dnlLsb), 'LSB'),
      dnlUncertaintyLsb: metric('DNL uncertainty', roundedUp(uncertainty.dnlLsb), 'LSB'),
      maxInlLsb: metric('Largest INL', largestMagnitude(inlLsb), 'LSB'),
      inlUncertaintyLsb: metric('INL uncertainty', roundedUp(uncertainty.inlLsb), 'LSB'),
      missingCodes: metric('Missing codes', missing.length, '', mayBeChance ? 'atMost' : undefined),
      narrowCodes: metric('Codes of DNL ≤ −0.9', narrow.length),
      maxDnlCode: metric('Code of largest DNL', codeOfLargest(dnlLsb)),
      maxInlCode: metric('Code of largest INL', codeOfLargest(inlLsb)),
      samplesPerCode: metric('Samples a code', samplesACode),
    },
    details: {
      ...details,
      stimulus,
      codesMeasured: [firstCode, lastCode],
      missing: missing.slice(0, MOST_LISTED),
    },
    figures: [
      errorFigure('DNL', 'DNL', firstCode, dnlLsb, expectedDnlSigmas(result)),
      errorFigure('INL, against the end points', 'INL', firstCode, inlLsb, result.inlSigmaLsb),
      histogramFigure(histogram, firstCode, lastCode),
      worstCodes(result, histogram),
      methodTable(result, details.samples, missing),
    ],
    warnings: [
      isPart &&
        `The ramp reaches only codes ${lowest} to ${highest} of 0 to ${histogram.length - 1}, so the rest are not judged, and noise narrows the outermost; leave those out with --codes.`,
      partCycle !== undefined &&
        `The record holds ${partCycle.cycles.toFixed(2)} cycles, and the unfinished one may add ${roundedUp(partCycle.inlLsb)} LSB of INL; capture a whole number of cycles.`,
      repeatedPhases !== undefined &&
        `The input repeats every ${repeatedPhases} samples, so further cycles add no new levels and the uncertainties are too small; choose a frequency that does not divide the sample rate.`,
      isSparse &&
        'Half or more of the codes never occur; check --bits, that the low bits are wired, and that the frequency is no simple fraction of the sample rate.',
    ].filter((warning) => warning !== false),
    table: tableOf(result, histogram),
  };
}

/** To the two digits that an uncertainty deserves. */
function roundedUp(value: number): number {
  const digit = 10 ** (Math.floor(Math.log10(value)) - 1);
  return Number((Math.ceil(value / digit) * digit).toPrecision(2));
}

/** What counting alone would scatter a code of average width by. */
function expectedDnlSigmas({ dnlSigmaLsb, dnlLsb }: Linearity): Float64Array {
  let last = dnlSigmaLsb[0];
  return dnlSigmaLsb.map(
    (sigma, at) => (last = dnlLsb[at] > -0.5 ? sigma / Math.sqrt(1 + dnlLsb[at]) : last),
  );
}

function errorFigure(
  title: string,
  label: string,
  firstCode: number,
  values: Float64Array,
  sigmas: Float64Array,
): LineFigure {
  const picked = indices(65).map((step) => Math.round((step * (values.length - 1)) / 64));
  const places = [...new Set(picked)];
  const bound = (sign: number): Series => ({
    label: `${sign > 0 ? '+' : '−'} chance, 95%`,
    style: 'dashed',
    colour: 1,
    x: places.map((at) => firstCode + at),
    y: places.map((at) => sign * SIGMAS * sigmas[at]),
  });
  return {
    kind: 'line',
    title,
    x: { label: 'Code', unit: '' },
    y: { label, unit: 'LSB' },
    series: [
      { label, style: 'line', ...thinned(values, (at) => firstCode + at) },
      bound(1),
      bound(-1),
    ],
  };
}

function histogramFigure(histogram: Float64Array, first: number, last: number): LineFigure {
  return {
    kind: 'line',
    title: 'Histogram',
    x: { label: 'Code', unit: '' },
    y: { label: 'Samples', unit: '' },
    series: [
      {
        label: 'Samples',
        style: 'line',
        ...thinned(histogram.subarray(first, last + 1), (at) => first + at),
      },
    ],
  };
}

function worstCodes(
  { firstCode, dnlLsb, inlLsb, dnlSigmaLsb }: Linearity,
  histogram: Float64Array,
): Figure {
  const worst = indices(dnlLsb.length).sort((a, b) => Math.abs(dnlLsb[b]) - Math.abs(dnlLsb[a]));
  return {
    kind: 'table',
    title: 'Codes of largest DNL',
    columns: ['Code', 'Samples', 'DNL (LSB)', '± at 95% (LSB)', 'INL at its lower edge (LSB)'],
    rows: worst
      .slice(0, WORST_LISTED)
      .map((at) => [
        `${firstCode + at}`,
        `${histogram[firstCode + at]}`,
        ...[dnlLsb[at], SIGMAS * dnlSigmaLsb[at], inlLsb[at]].map((value) =>
          Number(value.toFixed(3)),
        ),
      ]),
  };
}

function methodTable(
  { stimulus, firstCode, dnlLsb, isEven }: Linearity,
  samples: number,
  missing: number[],
): Figure {
  const listed = formatRanges(missing.slice(0, 40)).replaceAll(',', ', ');
  return {
    kind: 'table',
    title: 'Method',
    columns: ['Item', 'As used'],
    rows: [
      ['Stimulus', `${stimulus}, ${samples.toLocaleString('en-US')} samples`],
      [
        'Codes',
        `${firstCode} to ${firstCode + dnlLsb.length - 1}, in offset binary; 1 LSB is their mean width`,
      ],
      [
        'Uncertainty',
        `At 95% for all codes at once. ${isEven ? 'DNL: by counting. INL: from alternate samples, as the input was sampled evenly' : 'By counting, as for independent samples'}`,
      ],
      ['Missing', missing.length > 40 ? `${listed}, …` : listed || 'none'],
    ],
  };
}

function tableOf(result: Linearity, histogram: Float64Array): string {
  const { firstCode, dnlLsb, inlLsb, dnlSigmaLsb, inlSigmaLsb } = result;
  const rows = indices(dnlLsb.length).map((at) => {
    const errors = [dnlLsb[at], SIGMAS * dnlSigmaLsb[at], inlLsb[at], SIGMAS * inlSigmaLsb[at]];
    return [
      firstCode + at,
      histogram[firstCode + at],
      ...errors.map((value) => value.toFixed(5)),
    ].join();
  });
  return ['code,samples,dnl_lsb,dnl_95_lsb,inl_lsb,inl_95_lsb', ...rows, ''].join('\n');
}
