// Efficiency of an inductive link and of the rectifier behind it.
import type { LineFigure } from '../contract/figure';
import type { Findings } from '../contract/findings';
import { benchError } from '../errors';
import { extent } from '../math/arrays';
import { dot } from '../math/dense';
import { formatQuantity } from '../text/quantity';
import { metricOr, type Found } from './metrics';
import type { SweepColumns } from './sweepTable';

export interface LinkRow {
  coilW: number;
  rectifierW: number;
  outputW: number;
}

export const LINK_COLUMNS: SweepColumns<LinkRow> = {
  coilW: { heading: 'Coil', unit: 'W', pattern: /coil|drive/i },
  rectifierW: { heading: 'Rectifier input', unit: 'W', pattern: /^(?!.*out).*(rect|receiv)/i },
  outputW: { heading: 'Output', unit: 'W', pattern: /out|load/i },
};

/** A rectifier conducts in short peaks, which fewer samples would miss. */
const FEWEST_SAMPLES_PER_CYCLE = 20;
const FEWEST_CYCLES = 2;

/** From the first rising edge of a carrier to its last. */
export function wholeCycles(volts: Float64Array): { from: number; to: number; cycles: number } {
  const [low, high] = extent(volts)!;
  const [lower, upper] = [low + 0.3 * (high - low), low + 0.7 * (high - low)];
  const edges: number[] = [];
  let isLow = false;
  volts.forEach((value, at) => {
    if (isLow && value > upper) edges.push(at);
    isLow = value < lower || (isLow && value <= upper);
  });
  const [from, to, cycles] = [edges[0], edges.at(-1)!, edges.length - 1];
  if (cycles >= FEWEST_CYCLES && (to - from) / cycles >= FEWEST_SAMPLES_PER_CYCLE) {
    return { from, to, cycles };
  }
  throw benchError(
    'undersampled',
    `The capture holds no ${FEWEST_CYCLES} cycles of ${FEWEST_SAMPLES_PER_CYCLE} samples each; check the probe on the coil, --frequency and the oscilloscope's sample rate.`,
  );
}

/** The mean of v·i, which takes in both the phase angle and the harmonics. */
export function realPowerW(volts: Float64Array, shuntV: Float64Array, shuntOhms: number): number {
  return dot(volts, shuntV) / shuntOhms / volts.length;
}

const STAGES = [
  ['linkPercent', 'Link', 'coilW', 'rectifierW'],
  ['rectifierPercent', 'Rectifier', 'rectifierW', 'outputW'],
  ['overallPercent', 'Coil to output', 'coilW', 'outputW'],
] as const;

function efficiencyOf(row: LinkRow, from: keyof LinkRow, to: keyof LinkRow): Found {
  const { coilW, rectifierW, outputW } = row;
  return coilW >= rectifierW && rectifierW >= outputW && outputW > 0
    ? (100 * row[to]) / row[from]
    : "the powers do not fall from stage to stage; check the shunts and the probes' polarity";
}

/** Powers are nearly linear in the output's, as efficiencies are not. */
function rowAt(sorted: LinkRow[], outputW: number): LinkRow | undefined {
  const same = sorted.find((row) => Math.abs(row.outputW / outputW - 1) < 1e-3);
  const above = sorted.findIndex((row) => row.outputW > outputW);
  if (same || above < 1) return same;
  const [low, high] = [sorted[above - 1], sorted[above]];
  const share = (outputW - low.outputW) / (high.outputW - low.outputW);
  const between = (key: keyof LinkRow): number => low[key] + share * (high[key] - low[key]);
  return { coilW: between('coilW'), rectifierW: between('rectifierW'), outputW };
}

export function linkFindings(rows: readonly LinkRow[], outputW: number): Findings {
  const sorted = [...rows].sort((a, b) => a.outputW - b.outputW);
  const row = rowAt(sorted, outputW);
  const at = formatQuantity(outputW, 'W', 5);
  const metrics = STAGES.map(([name, label, from, to]) => {
    const found = row ? efficiencyOf(row, from, to) : 'outside the sweep; change --power';
    return [name, metricOr(`${label} at ${at}`, found, '%')] as const;
  });
  const figure: LineFigure = {
    kind: 'line',
    title: 'Efficiency against load',
    x: { label: 'Rectified power', unit: 'µW' },
    y: { label: 'Efficiency', unit: '%', range: [0, 100] },
    series: STAGES.map(([, label, from, to]) => ({
      label,
      style: sorted.length > 1 ? 'line' : 'points',
      x: sorted.map((each) => 1e6 * each.outputW),
      y: sorted
        .map((each) => efficiencyOf(each, from, to))
        .map((found) => (typeof found === 'number' ? found : null)),
    })),
    guides: [{ axis: 'x', value: 1e6 * outputW, label: at }],
  };
  return { metrics: Object.fromEntries(metrics), figures: [figure] };
}
