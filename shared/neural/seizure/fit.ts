import { concatenateBytes, indices, sum } from '../../math/arrays';
import { binFeature, type BinnedFeature } from '../../math/boosting/bins';
import { boost } from '../../math/boosting/boost';
import { totalGains, type Tree } from '../../math/boosting/trees';
import { hadamardTransform, sequencyOrder } from '../../math/hadamard';
import { ROWS_KEPT, SAMPLE_BITS, WINDOW_SAMPLES } from '../cht';
import { fullScaleCode, quantiseClipped } from '../scaling';
import type { DetectorChannel, Electrode, Scale } from './detector';
import type { TrainingPart, TrainingSet } from './trainingSet';

export const TREE_COUNT = 8;
export const TREE_DEPTH = 4;

export interface Fit {
  /** By chip channel: its position among the electrodes. */
  chosen: number[];
  channels: DetectorChannel[];
  trees: Tree[];
  /** The first model's, by electrode and natural row. */
  importance: number[][];
}

/** Everything that it fits, the scaling included, comes from `parts` alone. */
export function fitClassifier(
  { parts, strides }: TrainingSet,
  electrodes: readonly Electrode[],
  chipChannels: number,
  onProgress: (fraction: number) => void,
): Fit {
  const labels = concatenateBytes(parts.map((part) => part.labels));
  const scales = electrodes.map((_, electrode) => scaleOf(parts, electrode));
  const magnitudes = indices(WINDOW_SAMPLES).map(() => new Uint16Array(labels.length));
  const features = scales.flatMap((scale, electrode) => {
    onProgress((0.3 * electrode) / electrodes.length);
    return featuresOf(parts, electrode, scale, magnitudes);
  });

  const first = boost({ features, labels, weights: strides }, TREE_COUNT, TREE_DEPTH, (done) =>
    onProgress(0.3 + 0.6 * done),
  );
  const byElectrode = (values: number[]): number[][] =>
    electrodes.map((_, electrode) =>
      values.slice(electrode * WINDOW_SAMPLES, (electrode + 1) * WINDOW_SAMPLES),
    );
  const [importance, alone] = [totalGains(first.trees, features.length), first.gainsAlone].map(
    byElectrode,
  );
  const chosen = mostImportant(
    indices(electrodes.length),
    chipChannels,
    importance.map(sum),
    alone.map((gains) => Math.max(...gains)),
  );
  const channels = chosen.map((electrode) => ({
    ...electrodes[electrode],
    ...scales[electrode],
    rows: mostImportant(
      sequencyOrder(WINDOW_SAMPLES),
      ROWS_KEPT,
      importance[electrode],
      alone[electrode],
    ),
  }));
  const kept = channels.flatMap(({ rows }, channel) =>
    rows.map((row) => features[chosen[channel] * WINDOW_SAMPLES + row]),
  );
  const { trees } = boost({ features: kept, labels, weights: strides }, TREE_COUNT, TREE_DEPTH);
  return { chosen, channels, trees, importance };
}

/** Eight small trees use few features, so the rest rank by how well each separates on its own. */
function mostImportant(
  candidates: number[],
  count: number,
  importance: number[],
  alone: number[],
): number[] {
  const best = [...candidates]
    .sort((a, b) => importance[b] - importance[a] || alone[b] - alone[a])
    .slice(0, count);
  return candidates.filter((candidate) => best.includes(candidate));
}

function scaleOf(parts: readonly TrainingPart[], electrode: number): Scale {
  const ranges = parts.map((part) => part.ranges[electrode]);
  const [low, high] = [
    Math.min(...ranges.map(({ low }) => low)),
    Math.max(...ranges.map(({ high }) => high)),
  ];
  if (low === high) return { mean: low, codesPerUnit: 0 };
  const mean = sum(ranges.map(({ total }) => total)) / sum(ranges.map(({ count }) => count));
  return { mean, codesPerUnit: fullScaleCode(SAMPLE_BITS) / Math.max(high - mean, mean - low) };
}

/** By natural row. `magnitudes` is room to work in. */
function featuresOf(
  parts: readonly TrainingPart[],
  electrode: number,
  scale: Scale,
  magnitudes: Uint16Array[],
): BinnedFeature[] {
  const spectrum = new Float64Array(WINDOW_SAMPLES);
  let example = 0;
  for (const samples of parts.map((part) => part.samples[electrode])) {
    for (let start = 0; start < samples.length; start += WINDOW_SAMPLES, example++) {
      spectrum.set(samples.subarray(start, start + WINDOW_SAMPLES));
      quantiseClipped(spectrum, scale, SAMPLE_BITS, spectrum);
      hadamardTransform(spectrum);
      for (let row = 0; row < WINDOW_SAMPLES; row++)
        magnitudes[row][example] = Math.abs(spectrum[row]);
    }
  }
  return magnitudes.map(binFeature);
}
