// The two models as metrics and figures, for a run and for the window alike.
import { NOTES } from '../../contract/notes';
import type { Axis, Figure, LineFigure, Series, TableFigure } from '../../contract/figure';
import type { Metric } from '../../contract/run';
import { indices } from '../../math/arrays';
import { formatNumber, formatQuantity } from '../../text/quantity';
import { ARCHITECTURES, costOf, type Architecture, type Cost } from './architectures';
import { BUDGET_CONSTANTS, CONSTANT_NAMES, type Budget } from './constants';
import { spikeCostOf, type SpikeCost } from './spikeProcessor';

const POINTS = 61;
const NAMES = Object.keys(ARCHITECTURES) as Architecture[];

interface Measure {
  key: string;
  axis: Axis;
  of(cost: Cost): number;
}

const MEASURES: Measure[] = [
  { key: 'PowerW', axis: { label: 'Power', unit: 'W' }, of: ({ powerW }) => powerW },
  { key: 'AreaMm2', axis: { label: 'Area', unit: 'mm²' }, of: ({ areaMm2 }) => areaMm2 },
  {
    key: 'ProductMwMm2',
    axis: { label: 'Power × area', unit: 'mW·mm²' },
    of: ({ powerW, areaMm2 }) => 1e3 * powerW * areaMm2,
  },
];

const SWEEPS = {
  channels: { label: 'Channels', highest: 1000 },
  compression: { label: 'Compression', highest: 20 },
  spikeCompression: { label: 'Compression factor', highest: 20 },
};

export interface BudgetFindings {
  metrics: Record<string, Metric>;
  /** Shoaran's. */
  arrayFigures: Figure[];
  /** Park's. */
  spikeFigures: Figure[];
  warnings: string[];
}

export function budgetFindings(budget: Budget): BudgetFindings {
  const assumed = CONSTANT_NAMES.filter((name) => basisOf(name, budget) === 'assumed');
  const labels = assumed.map((name) => BUDGET_CONSTANTS[name].label).join(', ');
  return {
    metrics: budgetMetrics(budget),
    arrayFigures: [
      ...MEASURES.flatMap((measure) =>
        (['channels', 'compression'] as const).map((swept) => arrayFigure(budget, swept, measure)),
      ),
      breakdown(budget),
    ],
    spikeFigures: [spikeFigure(budget, 'spikeCompression'), spikeFigure(budget, 'channels')],
    warnings: labels ? [`${NOTES.assumedAreas} (${labels}); enter those of your process.`] : [],
  };
}

/** A constant that was changed is the user's. */
export function basisOf(name: keyof Budget, budget: Budget): string {
  const { value, basis } = BUDGET_CONSTANTS[name];
  return Math.abs(budget[name] - value) <= 1e-9 * value ? basis : 'yours';
}

export function constantsTable(budget: Budget): TableFigure {
  return {
    kind: 'table',
    title: 'Constants',
    columns: ['Constant', 'Value', 'Basis', 'Source'],
    rows: CONSTANT_NAMES.map((name) => {
      const { label, unit, source } = BUDGET_CONSTANTS[name];
      const basis = basisOf(name, budget);
      return [label, formatQuantity(budget[name], unit), basis, basis === 'yours' ? '' : source];
    }),
  };
}

export function budgetMetrics(budget: Budget): Record<string, Metric> {
  const predicted = (label: string, unit: string, value: number | undefined): Metric =>
    value === undefined
      ? { label, unit, value: null, reason: 'that compression leaves less than one measurement' }
      : { label, unit, value, qualifier: 'predicted' };
  const metrics: Record<string, Metric> = {};
  for (const measure of MEASURES) {
    for (const name of NAMES) {
      const cost = costOf(name, budget);
      const label = `${ARCHITECTURES[name]}: ${measure.axis.label.toLowerCase()}`;
      metrics[name + measure.key] = predicted(label, measure.axis.unit, cost && measure.of(cost));
    }
  }
  const spike = spikeCostOf(budget);
  return {
    ...metrics,
    spikeRegisters: predicted('Spike DSP: registers', '', spike?.registers),
    spikeCompressorPowerW: predicted('Spike DSP: compressor', 'W', spike?.compressorW),
    spikePowerW: predicted('Spike DSP: power a channel', 'W', spike?.powerW),
  };
}

/** From 1 to the usual end, or well past the chosen value, which is one of the points. */
function sweepOf(
  budget: Budget,
  swept: keyof typeof SWEEPS,
): Pick<LineFigure, 'x' | 'guides'> & { points: number[] } {
  const { label, highest } = SWEEPS[swept];
  const chosen = budget[swept];
  const spread = indices(POINTS).map(
    (step) => Math.max(highest, 2 * chosen) ** (step / (POINTS - 1)),
  );
  const rounded = spread.map((point) =>
    swept === 'channels' ? Math.round(point) : Number(point.toPrecision(3)),
  );
  return {
    x: { label, unit: '', scale: 'log' },
    guides: [{ axis: 'x', value: chosen, label: formatNumber(chosen) }],
    points: [...new Set([...rounded, chosen])].sort((a, b) => a - b),
  };
}

function arrayFigure(
  budget: Budget,
  swept: 'channels' | 'compression',
  measure: Measure,
): LineFigure {
  const { points, ...sweep } = sweepOf(budget, swept);
  return {
    kind: 'line',
    title: `${measure.axis.label} by ${swept}`,
    ...sweep,
    y: { ...measure.axis, scale: 'log' },
    series: NAMES.map((name) => ({
      label: ARCHITECTURES[name],
      // It would hide the conventional array's power, which is the same.
      style: name === 'tdm' ? 'dashed' : 'line',
      x: points,
      y: points.map((point) => {
        const cost = costOf(name, { ...budget, [swept]: point });
        return cost ? measure.of(cost) : null;
      }),
    })),
  };
}

function breakdown(budget: Budget): TableFigure {
  const parts = ['Front ends', 'ADCs', 'Encoders', 'Transmitter'];
  const headings = MEASURES.map(({ axis }) => axis.label);
  return {
    kind: 'table',
    title: `At ${budget.channels} channels and compression ${formatNumber(budget.compression)}`,
    columns: ['Architecture', ...parts, ...headings],
    rows: NAMES.flatMap((name) => {
      const cost = costOf(name, budget);
      if (!cost) return [];
      const { frontEnds, converters, encoders, transmitter } = cost.power;
      const powers = [frontEnds, converters, encoders, transmitter].map((watts) =>
        formatQuantity(watts, 'W', 3),
      );
      const totals = MEASURES.map((measure) =>
        formatQuantity(measure.of(cost), measure.axis.unit, 3),
      );
      return [[ARCHITECTURES[name], ...powers, ...totals]];
    }),
  };
}

function spikeFigure(budget: Budget, swept: 'channels' | 'spikeCompression'): LineFigure {
  const { points, ...sweep } = sweepOf(budget, swept);
  const curve = (label: string, pick: (cost: SpikeCost) => number): Series => ({
    label,
    style: 'line',
    x: points,
    y: points.map((point) => {
      const cost = spikeCostOf({ ...budget, [swept]: point });
      return cost ? pick(cost) * (swept === 'channels' ? point : 1) : null;
    }),
  });
  // The other rows of Park's table 4.1.
  const published: Series[] = [
    { label: 'Gangopadhyay (analog)', style: 'dashed', x: [1, 20], y: [1.8e-6, 1.8e-6] },
    { label: 'Chen (digital)', style: 'points', x: [20], y: [1.9e-6] },
  ];
  return {
    kind: 'line',
    title: `DSP power by ${swept === 'channels' ? swept : 'factor'}`,
    ...sweep,
    y: { label: swept === 'channels' ? 'Power' : 'Power a channel', unit: 'W', scale: 'log' },
    series: [
      curve('With its detector', ({ powerW }) => powerW),
      curve('Compressor alone', ({ compressorW }) => compressorW),
      ...(swept === 'channels' ? [] : published),
    ],
  };
}
