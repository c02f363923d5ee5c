// The classifier of Uran et al., "A 16-Channel Neural Recording System-on-Chip with CHT Feature
// Extraction Processor in 65nm CMOS", section IV-B.
import { indices } from '../../math/arrays';
import { probability, type Tree } from '../../math/boosting/trees';
import { hadamardSign } from '../../math/hadamard';
import { ROWS_KEPT, SAMPLE_BITS, WINDOW_SAMPLES } from '../cht';
import { quantiseClipped } from '../scaling';
import type { AlarmRule } from './alarms';

export const NOT_A_MEDICAL_DEVICE = 'chipbench is a research and test tool, not a medical device.';

export interface Electrode {
  name: string;
  /** Among the channels of that name, from 0. */
  occurrence: number;
  unit: string;
}

/** code = (value − mean) × codesPerUnit, rounded and clipped to 10 bits. */
export interface Scale {
  mean: number;
  codesPerUnit: number;
}

export interface DetectorChannel extends Electrode, Scale {
  /** Natural indices, in LUT order. */
  rows: number[];
}

export interface Detector {
  sampleRateHz: number;
  /** By chip channel. Feature 8c + k is the magnitude of coefficient k of channel c. */
  channels: DetectorChannel[];
  trees: Tree[];
  rule: AlarmRule;
  /** It was trained on signals from a virtual board. */
  simulated: boolean;
}

export interface DeployedDetector extends Detector {
  /** Of its file. */
  name: string;
}

const SIGNS = indices(WINDOW_SAMPLES).map((row) =>
  Float64Array.from(indices(WINDOW_SAMPLES), (column) => hadamardSign(row, column)),
);

export function electrodeLabel({ name, occurrence }: Electrode): string {
  return occurrence > 0 ? `${name} (${occurrence + 1})` : name;
}

/** Scores a window from its samples, by chip channel. It works out only what the trees ask for. */
export function sampleScorer({
  channels,
  trees,
}: Pick<Detector, 'channels' | 'trees'>): (samples: readonly Float64Array[]) => number {
  const codes = channels.map(() => new Float64Array(WINDOW_SAMPLES));
  const isScaled = new Uint8Array(channels.length);
  const features = new Float64Array(channels.length * ROWS_KEPT);
  let window: readonly Float64Array[];
  const featureAt = (feature: number): number => {
    if (features[feature] >= 0) return features[feature];
    const channel = Math.floor(feature / ROWS_KEPT);
    const own = codes[channel];
    if (!isScaled[channel]) quantiseClipped(window[channel], channels[channel], SAMPLE_BITS, own);
    isScaled[channel] = 1;
    const signs = SIGNS[channels[channel].rows[feature % ROWS_KEPT]];
    let total = 0;
    for (let at = 0; at < WINDOW_SAMPLES; at++) total += signs[at] * own[at];
    return (features[feature] = Math.abs(total));
  };
  return (samples) => {
    window = samples;
    features.fill(-1);
    isScaled.fill(0);
    return probability(trees, featureAt);
  };
}
