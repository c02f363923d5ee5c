// The studies of Aprile, 6.4.2 and 6.5, for any channel.
import type { Axis, LineFigure, Series, TableFigure } from '../../contract/figure';
import { indices } from '../../math/arrays';
import { decibels } from '../../math/complex';
import { gaussianTail } from '../../math/gaussian';
import { count } from '../../text/phrases';
import { formatRatio } from '../../text/quantity';
import { PUBLISHED_RATE_HZ } from '../boards';
import { cursorsOf, peakPosition } from '../cursors';
import { ctleResponse, FRONT_END_CODES, type FrontEndCodes } from '../frontEnd';
import { Interference } from '../interference';
import { bestEye, type EyeConditions, type Pulses, type SampledEye } from '../statisticalEye';
import type { Link } from './link';

const MARGIN_AXIS: Axis = { label: 'Eye margin', unit: 'mV' };
const SKEWS_UI = [-0.4, -0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4];
const SKEW_TAPS = [0, 1, 2, 4, 8];
const SHOWN_UI = { before: 4, after: 12 };

/** The rows of Table 6.2, in mV. Each Δ is the tail of its distribution at the target ratio. */
export interface Budget {
  signalMv: number;
  isiMv: number;
  crosstalkMv: number;
  isiAndCrosstalkMv: number;
  withNoiseMv: number;
  withJitterMv: number;
  eyeMarginMv: number;
}

const BUDGET_ROWS: Record<keyof Budget, string> = {
  signalMv: 'Signal, h₀ − |h₋₁|',
  isiMv: 'ISI',
  crosstalkMv: 'Crosstalk',
  isiAndCrosstalkMv: 'ISI and crosstalk',
  withNoiseMv: 'ISI, crosstalk and noise',
  withJitterMv: 'The same with jitter',
  eyeMarginMv: 'Eye margin, less the sensitivity',
};

export interface Case {
  label: string;
  eye: SampledEye;
}

function cursorsIn({ slicer, position }: SampledEye): { isi: number[]; crosstalk: number[] } {
  const { sources, samplesPerUi } = slicer.input;
  return {
    isi: cursorsOf(sources.slice(0, 1), position, samplesPerUi, [0, -1]),
    crosstalk: cursorsOf(sources.slice(1), position, samplesPerUi, []),
  };
}

export function budgetOf(eye: SampledEye, { ber, sensitivityV }: EyeConditions): Budget {
  const { isi, crosstalk } = cursorsIn(eye);
  const { signalV, interference } = eye.slicer.instantAt(eye.position);
  const tailMv = (cursors: number[]): number => 1000 * new Interference(cursors, 0).levelAt(ber);
  return {
    signalMv: 1000 * signalV,
    isiMv: tailMv(isi),
    crosstalkMv: tailMv(crosstalk),
    isiAndCrosstalkMv: tailMv([...isi, ...crosstalk]),
    withNoiseMv: 1000 * interference.levelAt(ber),
    withJitterMv: 1000 * (signalV - sensitivityV - eye.marginV),
    eyeMarginMv: 1000 * eye.marginV,
  };
}

export function budgetTable(budgets: (Budget & { label: string })[], ber: number): TableFigure {
  return {
    kind: 'table',
    title: `Predicted budget at ${formatRatio(ber)}, in mV`,
    columns: ['Cancellation', ...budgets.map(({ label }) => label)],
    rows: (Object.keys(BUDGET_ROWS) as (keyof Budget)[]).map((key) => [
      BUDGET_ROWS[key],
      ...budgets.map((budget) => Number(budget[key].toFixed(1))),
    ]),
  };
}

function lineFigure(title: string, x: Axis, y: Axis, series: Omit<Series, 'style'>[]): LineFigure {
  return { kind: 'line', title, x, y, series: series.map((each) => ({ ...each, style: 'line' })) };
}

export function crosstalkTails(cases: readonly Case[], ber: number): LineFigure {
  const tails = cases.map(({ eye }) => new Interference(cursorsIn(eye).crosstalk, 0));
  const topV = 1.05 * Math.max(1e-3, ...tails.map((tail) => tail.levelAt(ber / 100)));
  const levelsV = indices(101).map((step) => (step * topV) / 100);
  return lineFigure(
    'Predicted crosstalk at the slicer',
    { label: 'Level', unit: 'mV' },
    { label: 'Chance of more', unit: '', scale: 'log', range: [ber / 100, 1] },
    tails.map((tail, index) => ({
      label: cases[index].label,
      x: levelsV.map((levelV) => 1000 * levelV),
      y: levelsV.map((levelV) => gaussianTail(tail.qAbove(levelV))),
    })),
  );
}

export function pulsesFigure(
  { victim, aggressors, samplesPerUi }: Pulses,
  position: number,
): LineFigure {
  const shown = indices((SHOWN_UI.before + SHOWN_UI.after) * samplesPerUi + 1)
    .map((index) => position + index - SHOWN_UI.before * samplesPerUi)
    .filter((index) => index >= 0 && index < victim.length);
  const seriesOf = (label: string, pulse: Float64Array, at = shown): Omit<Series, 'style'> => ({
    label,
    x: at.map((index) => (index - position) / samplesPerUi),
    y: at.map((index) => Number((1000 * pulse[index]).toPrecision(4))),
  });
  const heightOf = (pulse: Float64Array): number =>
    Math.abs(pulse[peakPosition(pulse.map(Math.abs))]);
  const strongest = [...aggressors].sort((a, b) => heightOf(b) - heightOf(a)).slice(0, 2);
  const figure = lineFigure(
    'Pulses at the slicer',
    { label: 'Time', unit: 'UI' },
    { label: 'Response', unit: 'mV' },
    [
      seriesOf('Victim', victim),
      ...strongest.map((pulse, rank) =>
        seriesOf(rank === 0 ? 'Strongest aggressor' : 'Next', pulse),
      ),
    ],
  );
  const cursors = shown.filter((index) => (index - position) % samplesPerUi === 0);
  figure.series.push({ ...seriesOf('Cursors', victim, cursors), style: 'points', colour: 0 });
  return figure;
}

export function peakingDb(codes: FrontEndCodes): number {
  const response = ctleResponse(codes);
  return decibels(response(PUBLISHED_RATE_HZ / 2)) - decibels(response(0));
}

/** Figure 6.7: each resistor code, with the gain fitted to it and all else as tuned. */
export function peakingSweep(
  link: Link,
  codes: FrontEndCodes,
  conditions: EyeConditions,
): LineFigure {
  const { leftGain, rightGain, ctleCapacitor, ctleNegativeC } = codes;
  const points = indices(FRONT_END_CODES.ctleResistor + 1).map((ctleResistor) => {
    const swept = link.tune(
      { leftGain, rightGain, ctleCapacitor, ctleNegativeC, ctleResistor },
      conditions,
    );
    return {
      x: peakingDb(swept),
      ...budgetOf(bestEye(link.pulses(swept), conditions), conditions),
    };
  });
  const keys = {
    eyeMarginMv: 'Eye margin',
    signalMv: 'Signal',
    isiMv: 'ISI',
    crosstalkMv: 'Crosstalk',
  };
  return lineFigure(
    'Predicted margin against CTLE peaking',
    { label: 'Peaking at Nyquist', unit: 'dB' },
    { label: 'Level', unit: 'mV' },
    (Object.keys(keys) as (keyof typeof keys)[]).map((key) => ({
      label: keys[key],
      x: points.map(({ x }) => x),
      y: points.map((point) => point[key]),
    })),
  );
}

/** Figure 6.11. The CTXC stays as it was tuned without skew. */
export function skewStudy(link: Link, codes: FrontEndCodes, conditions: EyeConditions): LineFigure {
  const { rateHz } = link.design;
  const skewed = SKEWS_UI.map((skewUi) => link.skewed(skewUi / rateHz).pulses(codes));
  return lineFigure(
    'Predicted margin against lane skew',
    { label: 'Added skew', unit: 'ps' },
    MARGIN_AXIS,
    SKEW_TAPS.map((dfxcTaps) => ({
      label: count(dfxcTaps, 'DFXC tap'),
      x: SKEWS_UI.map((skewUi) => (1e12 * skewUi) / rateHz),
      y: skewed.map((pulses) => 1000 * bestEye(pulses, { ...conditions, dfxcTaps }).marginV),
    })),
  );
}
