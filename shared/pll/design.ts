// All that the models say of one loop, for a stored run and for the window's sliders alike.
import type { Figure, LineFigure, Series, TableFigure } from '../contract/figure';
import type { Metric } from '../contract/run';
import { indices, sum } from '../math/arrays';
import { decibels } from '../math/complex';
import { formatNumber, formatQuantity } from '../text/quantity';
import { CORNER_DB, shapeOf, type Reading, type TransferShape } from './bandwidth';
import {
  closedLoop,
  GARDNER_LIMIT,
  phaseMargin,
  secondOrder,
  secondOrderTransfer,
} from './linearLoop';
import type { Loop } from './loop';
import { simulateLoop, type SimulatedLoop } from './multitone';
import { contributionsAt, NOISE_SOURCES, type Contributions } from './noise';
import { referenceSpurs } from './spurs';

/** The band of the published jitter. */
const JITTER_BAND_HZ = [1e4, 1e8];
const POINTS_PER_DECADE = 60;

export interface Design {
  metrics: Record<string, Metric>;
  figures: Figure[];
  warnings: string[];
}

export function shapeOfSimulated({ frequenciesHz, transfer }: SimulatedLoop): TransferShape {
  return shapeOf(frequenciesHz, transfer.map(decibels));
}

function logSpaced(fromHz: number, toHz: number): number[] {
  const steps = Math.ceil(POINTS_PER_DECADE * Math.log10(toHz / fromHz));
  return indices(steps + 1).map((step) => fromHz * (toHz / fromHz) ** (step / steps));
}

const rounded = (value: number): number => Number(value.toPrecision(5));

export function designOf(loop: Loop): Design {
  const { referenceHz } = loop;
  const second = secondOrder(loop);
  const { crossoverHz, marginDegrees } = phaseMargin(loop);
  const frequenciesHz = logSpaced(
    Math.min(second.bandwidthHz, referenceHz) / 100,
    Math.max(5 * crossoverHz, referenceHz),
  );
  const thirdDb = frequenciesHz.map((hz) => decibels(closedLoop(loop, hz)));
  const third = marginDegrees > 0 ? shapeOf(frequenciesHz, thirdDb) : undefined;
  const simulated = simulateLoop(loop);
  const inTime = simulated && shapeOfSimulated(simulated);
  const [spur] = referenceSpurs(loop).sort((a, b) => b.dbc - a.dbc);

  const predicted = (
    label: string,
    unit: string,
    reading: Reading | number | undefined,
  ): Metric => {
    if (reading === undefined) return { label, unit, value: null, reason: 'the loop is unstable' };
    const { value, qualifier = 'predicted' } =
      typeof reading === 'number' ? { value: reading } : reading;
    return { label, unit, value, qualifier };
  };
  const warnings = [];
  if (!simulated) warnings.push('Edge by edge, this loop is unstable; lower the current or R₁.');
  if (
    (inTime ?? third ?? { bandwidthHz: { value: crossoverHz } }).bandwidthHz.value >
    GARDNER_LIMIT * referenceHz
  ) {
    warnings.push(
      `The bandwidth is over ${GARDNER_LIMIT} f_ref, where the s-domain figures and the phase margin no longer hold; go by the edge-by-edge ones.`,
    );
  }
  const series: Series[] = [
    ...(simulated
      ? [
          {
            label: 'Edge by edge',
            style: 'line' as const,
            x: simulated.frequenciesHz,
            y: simulated.transfer.map(decibels),
            colour: 0,
          },
        ]
      : []),
    ...(third
      ? [
          {
            label: 'Third order with delay',
            style: 'dashed' as const,
            x: frequenciesHz,
            y: thirdDb,
            colour: 1,
          },
        ]
      : []),
    {
      label: 'Equation 4.1',
      style: 'dashed',
      x: frequenciesHz,
      y: frequenciesHz.map((hz) => decibels(secondOrderTransfer(second, hz))),
      colour: 2,
    },
    {
      label: 'Equation 4.4, from the VCO',
      style: 'dashed',
      x: frequenciesHz,
      y: frequenciesHz.map((hz) => decibels(secondOrderTransfer(second, hz, 'vco'))),
      colour: 3,
    },
  ];
  return {
    warnings,
    metrics: {
      bandwidthHz: predicted('Bandwidth, edge by edge', 'Hz', inTime?.bandwidthHz),
      peakingDb: predicted('Peaking, edge by edge', 'dB', inTime?.peakingDb),
      phaseMarginDegrees: predicted('Phase margin, s domain', '°', marginDegrees),
      rmsJitterPs: predicted(
        'Jitter, 10 kHz to 100 MHz',
        'ps',
        simulated && 1e12 * jitterS(loop, simulated),
      ),
      spurDbc: predicted(
        `Largest spur of the divided output${spur ? `, at ${formatQuantity(spur.offsetHz, 'Hz')}` : ''}`,
        'dBc',
        simulated && spur?.dbc,
      ),
    },
    figures: [
      transferFigure(
        'Predicted jitter transfer',
        series,
        [frequenciesHz[0], referenceHz],
        GARDNER_LIMIT * referenceHz,
      ),
      ...(simulated ? [noiseFigure(loop, simulated)] : []),
      modelsTable(loop, third, inTime),
    ],
  };
}

export function transferFigure(
  title: string,
  series: Series[],
  range: [number, number],
  linearUpToHz?: number,
): LineFigure {
  const topDb = Math.max(3, ...series.flatMap(({ y }) => y.map((gainDb) => gainDb ?? 0)));
  return {
    kind: 'line',
    title,
    x: { label: 'Offset', unit: 'Hz', scale: 'log', range },
    y: { label: 'Gain', unit: 'dB', range: [-18, Math.min(30, 3 * Math.ceil(topDb / 3))] },
    series: series.map((each) => ({
      ...each,
      x: each.x.map(rounded),
      y: each.y.map((gainDb) => gainDb && rounded(gainDb)),
    })),
    guides: [
      { axis: 'y', value: CORNER_DB, label: '−3 dB' },
      ...(linearUpToHz
        ? [{ axis: 'x' as const, value: linearUpToHz, label: `${GARDNER_LIMIT} f_ref` }]
        : []),
    ],
  };
}

function totalOf(contributions: Contributions): number {
  return sum(Object.values(contributions));
}

function jitterS(loop: Loop, simulated: SimulatedLoop): number {
  const offsetsHz = logSpaced(JITTER_BAND_HZ[0], JITTER_BAND_HZ[1]);
  const noise = offsetsHz.map((hz) => totalOf(contributionsAt(loop, simulated, hz)));
  const area = sum(
    noise
      .slice(1)
      .map((level, at) => ((level + noise[at]) / 2) * (offsetsHz[at + 1] - offsetsHz[at])),
  );
  return Math.sqrt(2 * area) / (2 * Math.PI * loop.divider * loop.referenceHz);
}

function noiseFigure(loop: Loop, simulated: SimulatedLoop): LineFigure {
  const offsetsHz = logSpaced(JITTER_BAND_HZ[0], loop.referenceHz)
    .filter((_, at) => at % 3 === 0)
    .map(rounded);
  const all = offsetsHz.map((hz) => contributionsAt(loop, simulated, hz));
  const seriesOf = (
    label: string,
    style: Series['style'],
    pick: (each: Contributions) => number,
  ): Series => ({
    label,
    style,
    x: offsetsHz,
    y: all.map((each) => rounded(10 * Math.log10(pick(each)))),
  });
  const total = seriesOf('Total', 'line', totalOf);
  const topDb = 10 * Math.ceil(Math.max(...(total.y as number[])) / 10);
  const sources = Object.keys(NOISE_SOURCES) as (keyof Contributions)[];
  return {
    kind: 'line',
    title: 'Noise of fitted sources',
    x: { label: 'Offset', unit: 'Hz', scale: 'log' },
    y: {
      label: `L(f) at ${formatQuantity(loop.divider * loop.referenceHz, 'Hz')}`,
      unit: 'dBc/Hz',
      range: [topDb - 60, topDb],
    },
    series: [
      total,
      ...sources.map((source) => seriesOf(NOISE_SOURCES[source], 'dashed', (each) => each[source])),
    ],
  };
}

function modelsTable(
  loop: Loop,
  third: TransferShape | undefined,
  inTime: TransferShape | undefined,
): TableFigure {
  const second = secondOrder(loop);
  const { crossoverHz } = phaseMargin(loop);
  const sign = ({ qualifier }: Reading): string =>
    qualifier ? { atLeast: '≥ ', atMost: '≤ ' }[qualifier] : '';
  const cells = (shape: TransferShape | undefined): string[] =>
    shape
      ? [
          sign(shape.bandwidthHz) + formatQuantity(shape.bandwidthHz.value, 'Hz'),
          sign(shape.bandwidthHz) + formatNumber(shape.bandwidthHz.value / loop.referenceHz, 3),
          sign(shape.peakingDb) + formatQuantity(shape.peakingDb.value, 'dB', 3),
        ]
      : ['unstable', '', ''];
  const inHz = (hz: number): string => formatQuantity(hz, 'Hz');
  const spurs = referenceSpurs(loop).map(
    ({ offsetHz, dbc }) => `${formatNumber(dbc, 3)} dBc at ${inHz(offsetHz)}`,
  );
  return {
    kind: 'table',
    title: 'Models',
    columns: ['Model', 'Bandwidth', 'Of f_ref', 'Peaking', 'Also'],
    rows: [
      [
        'Equations 4.1 to 4.5',
        ...cells({
          bandwidthHz: { value: second.bandwidthHz },
          peakingDb: { value: second.peakingDb },
        }),
        `ω_n / 2π = ${inHz(second.naturalHz)}, ζ = ${formatNumber(second.damping, 3)}, 1 / 4ζ² = ${formatNumber(0.25 / second.damping ** 2, 3)}, VCO corner ${inHz(second.vcoCornerHz)}`,
      ],
      ['Third order with delay', ...cells(third), `crossover ${inHz(crossoverHz)}`],
      ['Edge by edge', ...cells(inTime), inTime ? `spurs ${spurs.join(', ')}` : ''],
    ],
  };
}
