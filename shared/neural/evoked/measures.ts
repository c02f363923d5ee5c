import { sum } from '../../math/arrays';
import { criticalT } from '../../math/student';
import { SnrMeter, type Snr } from '../snr';
import type { ChannelAverage, Wave } from './average';
import type { EpochShape } from './epochs';

/** How often noise alone may pass for a response on one channel. */
const FALSE_RESPONSE_PROBABILITY = 0.01;

export interface Peak {
  amplitude: number;
  latencyS: number;
  /** Null for a single epoch. */
  standardError: number | null;
  /** It stands out from the scatter between epochs. */
  isClear: boolean;
}

export interface ChannelMeasures {
  raw?: Peak;
  reconstructed?: Peak;
  /** Of the reconstructed average against the raw one. */
  snr?: Snr;
}

export function measureChannel(
  { raw, reconstructed, isFlat }: ChannelAverage,
  shape: EpochShape,
  peakFromS: number,
): ChannelMeasures {
  if (isFlat) return {};
  const meter = new SnrMeter();
  if (raw && reconstructed)
    meter.add(raw.mean, reconstructed.mean, sum(raw.mean) / raw.mean.length);
  return {
    raw: raw && peakOf(raw, shape, peakFromS),
    reconstructed: reconstructed && peakOf(reconstructed, shape, peakFromS),
    snr: raw && reconstructed && meter.result(),
  };
}

/** The largest deflection, with Student's test and Bonferroni's correction for the samples searched. */
function peakOf(
  { mean, standardError, epochCount }: Wave,
  { rateHz, samplesBefore }: EpochShape,
  fromS: number,
): Peak {
  const first = Math.min(mean.length - 1, samplesBefore + Math.round(fromS * rateHz));
  let peak = first;
  for (let at = first; at < mean.length; at++) {
    if (Math.abs(mean[at]) > Math.abs(mean[peak])) peak = at;
  }
  // A reconstruction is made of steps, and a step's time is its middle.
  let last = peak;
  while (Math.abs(mean[last + 1] - mean[peak]) <= 1e-9 * Math.abs(mean[peak])) last++;
  const probability = FALSE_RESPONSE_PROBABILITY / (mean.length - first);
  return {
    amplitude: mean[peak],
    latencyS: ((peak + last) / 2 - samplesBefore) / rateHz,
    standardError: epochCount > 1 ? standardError[peak] : null,
    isClear:
      epochCount > 1 &&
      Math.abs(mean[peak]) > criticalT(probability, epochCount - 1) * standardError[peak],
  };
}
