import type { LineFigure, Series, TableFigure } from '../contract/figure';
import { indices } from '../math/arrays';
import { qOfTail } from '../math/gaussian';
import { formatRatio } from '../text/quantity';
import { CONFIDENCE, hasErrors, intervalOf, ratioOf, upperBound, type Count } from './counts';
import { phaseOnWall, TRANSITION_DENSITY, type Wall } from './dualDirac';

export const PHASE_AXIS = { label: 'Phase from the sampling point', unit: 'UI' };
const PERCENT = `${100 * CONFIDENCE} %`;

export interface Bathtub {
  /** Ascending and evenly spaced. */
  phasesUi: number[];
  counts: (Count | undefined)[];
  ber: number;
  walls?: [Wall, Wall];
  /** Drawn over it. */
  prediction?: { title: string; phasesUi: number[]; ber: number[] };
}

export function bathtubFigure(title: string, bathtub: Bathtub): LineFigure {
  const { phasesUi, counts, ber, walls, prediction } = bathtub;
  const lowest = 10 ** (Math.floor(Math.log10(ber)) - 2);
  const pointsOf = (
    belongs: (count: Count) => boolean,
    valueOf: (count: Count) => number,
  ): Pick<Series, 'x' | 'y'> => {
    const chosen = indices(counts.length).filter(
      (index) => counts[index] && belongs(counts[index]),
    );
    return {
      x: chosen.map((index) => phasesUi[index]),
      y: chosen.map((index) => valueOf(counts[index]!)),
    };
  };
  const ends = (end: number): Series['y'] =>
    pointsOf(hasErrors, (count) => intervalOf(count)[end]).y;
  const halfStep = (phasesUi[1] - phasesUi[0]) / 2;
  const series: Series[] = [
    {
      label: `Counted, with ${PERCENT} interval`,
      style: 'points',
      ...pointsOf(hasErrors, ratioOf),
      interval: { low: ends(0), high: ends(1) },
      colour: 0,
    },
    {
      label: 'No error: upper bound',
      style: 'atMost',
      ...pointsOf(({ status, errors }) => status === 'counted' && errors === 0, upperBound),
      colour: 0,
    },
    {
      label: 'Counter saturated: lower bound',
      style: 'atLeast',
      ...pointsOf(({ status }) => status === 'saturated', ratioOf),
      colour: 3,
    },
    ...(walls ?? []).map((wall, side) =>
      wallSeries(wall, side === 0 ? 'Dual-Dirac extrapolation' : '', lowest),
    ),
  ];
  if (prediction) {
    series.push({
      label: `Prediction: ${prediction.title}`,
      style: 'dashed',
      x: prediction.phasesUi,
      y: prediction.ber,
      colour: 2,
    });
  }
  return {
    kind: 'line',
    title,
    x: { ...PHASE_AXIS, range: [phasesUi[0] - halfStep, phasesUi.at(-1)! + halfStep] },
    y: { label: 'Bit error ratio', unit: '', scale: 'log', range: [lowest, 1] },
    series: series.filter(({ x }) => x.length > 0),
    guides: [{ axis: 'y', value: ber, label: `Target ${formatRatio(ber)}` }],
    spans: unlockedStretches(counts).map(([first, last]) => ({
      from: phasesUi[first] - halfStep,
      to: phasesUi[last] + halfStep,
      label: 'Checker not locked',
      isMissing: true,
    })),
  };
}

function wallSeries(wall: Wall, label: string, lowest: number): Series {
  const halfDecades = indices(Math.round(-2 * Math.log10(lowest)) - 3);
  const y = halfDecades.map((step) => 10 ** (-2 - step / 2));
  if (wall.sigmaUi < 0) y.reverse();
  return { label, style: 'dashed', x: y.map((ber) => phaseOnWall(wall, ber)), y, colour: 1 };
}

function unlockedStretches(counts: Bathtub['counts']): [number, number][] {
  const stretches: [number, number][] = [];
  counts.forEach((count, index) => {
    if (count?.status !== 'unlocked') return;
    const last = stretches.at(-1);
    if (last?.[1] === index - 1) last[1] = index;
    else stretches.push([index, index]);
  });
  return stretches;
}

/** The same points where Gaussian tails are straight, which shows how far the fit can be trusted. */
export function onQScale(title: string, figure: LineFigure): LineFigure {
  const qOf = (ber: number | null): number | null =>
    ber && ber < TRANSITION_DENSITY / 2 ? qOfTail(ber / TRANSITION_DENSITY) : null;
  const flipped = { atMost: 'atLeast', atLeast: 'atMost' } as const;
  return {
    ...figure,
    title,
    y: { label: 'Q', unit: '', range: [0, Math.ceil(qOf(figure.y.range![0])!)] },
    series: figure.series.map(({ style, y, interval, ...rest }) => ({
      ...rest,
      style: style === 'atMost' || style === 'atLeast' ? flipped[style] : style,
      label: rest.label.replace(/: (upper|lower) bound/, ': bound'),
      y: y.map(qOf),
      interval: interval && { low: interval.high.map(qOf), high: interval.low.map(qOf) },
    })),
    guides: figure.guides?.map((guide) => ({ ...guide, value: qOf(guide.value)! })),
  };
}

export function countsTable(title: string, { phasesUi, counts }: Bathtub): TableFigure {
  const describe = (count: Count): [string, string] => {
    if (count.status === 'unlocked') return ['checker not locked', ''];
    if (count.status === 'saturated')
      return [`≥ ${formatRatio(ratioOf(count))}`, 'counter saturated'];
    if (count.errors === 0) return [`≤ ${formatRatio(upperBound(count))}`, 'one-sided'];
    return [formatRatio(ratioOf(count)), intervalOf(count).map(formatRatio).join(' to ')];
  };
  return {
    kind: 'table',
    title,
    columns: ['Phase (UI)', 'Bits', 'Errors', 'Bit error ratio', `${PERCENT} interval`],
    rows: counts.flatMap((count, index) =>
      count
        ? [
            [
              phasesUi[index],
              count.bits,
              count.status === 'unlocked' ? null : count.errors,
              ...describe(count),
            ],
          ]
        : [],
    ),
  };
}
