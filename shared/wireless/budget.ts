// An implant's power with raw data and with compressed data, from what each block costs.
import type { Figure } from '../contract/figure';
import { metric, type Findings } from '../contract/findings';
import type { Metric } from '../contract/run';
import { indices, sum } from '../math/arrays';
import { COMPRESSED_BITS_PER_SAMPLE, RAW_BITS_PER_SAMPLE, WINDOW_SAMPLES } from './dataRate';

export interface Implant {
  channels: number;
  sampleRateHz: number;
  /** These two are for each channel. */
  frontEndW: number;
  compressorW: number;
  energyPerBitJ: number;
  receiverW: number;
  regulatorPercent: number;
  rectifierPercent: number;
  linkPercent: number;
}

const MODES = ['Raw', 'Compressed'] as const;
const BLOCKS = ['Front ends', 'Compressors', 'Transmitter'];

function blocksW(implant: Implant, mode: (typeof MODES)[number]): number[] {
  const { channels, sampleRateHz, frontEndW, compressorW, energyPerBitJ } = implant;
  const bits = mode === 'Raw' ? RAW_BITS_PER_SAMPLE : COMPRESSED_BITS_PER_SAMPLE;
  const eachW = [frontEndW, mode === 'Raw' ? 0 : compressorW, bits * sampleRateHz * energyPerBitJ];
  return eachW.map((watts) => channels * watts);
}

export function budgetFindings(implant: Implant): Findings {
  const { sampleRateHz, regulatorPercent, rectifierPercent, linkPercent } = implant;
  const [raw, compressed] = MODES.map((mode) => blocksW(implant, mode));
  const totals = [raw, compressed].map((blocks) => sum(blocks) + implant.receiverW);
  const delivered = (regulatorPercent * rectifierPercent * linkPercent) / 1e6;
  const savedHz = sampleRateHz * (RAW_BITS_PER_SAMPLE - COMPRESSED_BITS_PER_SAMPLE);
  const breakEvenJ = implant.compressorW / savedHz;
  const vectorJ = (sum(compressed) * WINDOW_SAMPLES) / sampleRateHz;
  const predicted = (label: string, value: number, unit: string): Metric =>
    metric(label, value, unit, 'predicted');
  const inMicrowatts = (name: string, watts: number[]): (string | number)[] => [
    name,
    ...watts.map((value) => Number((1e6 * value).toPrecision(5))),
  ];
  return {
    metrics: {
      rawW: predicted('Implant, raw', totals[0], 'W'),
      compressedW: predicted('Implant, compressed', totals[1], 'W'),
      compressionOverheadPercent: predicted(
        'Added to the channels by compressing',
        100 * (sum(compressed) / sum(raw) - 1),
        '%',
      ),
      breakEvenJ: predicted('Compressing pays above, a bit', breakEvenJ, 'J'),
      featureVectorJ: predicted('Energy a feature vector', vectorJ, 'J'),
      deliveredPercent: predicted('Coil to load', 100 * delivered, '%'),
    },
    details: { implant, rawBlocksW: raw, compressedBlocksW: compressed },
    figures: [
      {
        kind: 'line',
        title: 'Power by block',
        x: { label: 'Block', unit: '', categories: BLOCKS },
        y: { label: 'Power', unit: 'µW' },
        series: [raw, compressed].map((blocks, mode) => ({
          label: MODES[mode],
          style: 'bars',
          x: indices(BLOCKS.length),
          y: blocks.map((watts) => 1e6 * watts),
        })),
      },
      radioCostFigure(implant),
      {
        kind: 'table',
        title: 'Budget',
        columns: ['Block', 'Raw (µW)', 'Compressed (µW)'],
        rows: [
          ...BLOCKS.map((name, block) => inMicrowatts(name, [raw[block], compressed[block]])),
          inMicrowatts('Power and command receiver', [implant.receiverW, implant.receiverW]),
          inMicrowatts('Implant', totals),
          inMicrowatts(
            'Into the driving coil',
            totals.map((watts) => watts / delivered),
          ),
        ],
      },
    ],
  };
}

function radioCostFigure(implant: Implant): Figure {
  const energiesJ = indices(41).map((step) => implant.energyPerBitJ * 10 ** (step / 20 - 1));
  return {
    kind: 'line',
    title: 'When compressing pays',
    x: { label: 'Energy a bit', unit: 'pJ', scale: 'log' },
    y: { label: 'Power', unit: 'µW' },
    series: MODES.map((mode) => ({
      label: mode,
      style: 'dashed',
      x: energiesJ.map((joules) => 1e12 * joules),
      y: energiesJ.map((energyPerBitJ) => 1e6 * sum(blocksW({ ...implant, energyPerBitJ }, mode))),
    })),
    guides: [{ axis: 'x', value: 1e12 * implant.energyPerBitJ, label: 'This radio' }],
  };
}
