import { indices } from '../../math/arrays';
import type { SpikeConfiguration } from '../configuration';
import type { PreparedSignal } from '../prepare';
import { RecoveryMeter } from '../recoveryMeter';
import { quantise } from '../scaling';
import type { DecoderName } from '../scheme';
import type { SignalWindow } from '../windowedSignal';
import { SpikeCodec } from './codec';
import { newTrigger, SpikeDetector } from './detector';
import { SAMPLES_BEFORE_PEAK, SHAPES, SPIKE_SAMPLES, WINDOW_SAMPLES } from './format';

const SWEPT_FACTORS = indices(32).map((step) => Math.min(255, Math.round(2 ** ((step + 1) / 4))));
const MOST_SHAPES = 128;

export interface SpikeSurvey {
  /** Each spike's steepest sample, on the file's time axis. */
  spikeSamples: number[];
  /** In codes: of every spike, or of every second, fourth… where there are many. */
  shapes: Int16Array[];
  detections: { factor: number; count: number }[];
  /** In codes squared. */
  threshold: number | undefined;
  windowsByTag: number[];
  splitSpikes: number;
  payloadBits: number;
  /** Where a decoder was run. */
  recovery?: { meter: RecoveryMeter; unsolvedWindows: number };
}

/** Runs the first channel through the reference encoder, and through a decoder if one is named. */
export function surveySpikes(
  prepared: PreparedSignal,
  configuration: SpikeConfiguration,
  decoderName: DecoderName | undefined,
  onProgress: (fraction: number) => void,
): SpikeSurvey {
  const { signal, channels } = prepared;
  const { thresholdFactor } = configuration;
  const codec = new SpikeCodec(configuration);
  const decoder = decoderName && codec.decoder({ name: decoderName });
  const detector = new SpikeDetector(thresholdFactor);
  const detections = [...new Set([...SWEPT_FACTORS, thresholdFactor])]
    .sort((a, b) => a - b)
    .map((factor) => ({ ...newTrigger(factor), count: 0 }));
  const survey: SpikeSurvey = {
    spikeSamples: [],
    shapes: [],
    detections,
    threshold: undefined,
    windowsByTag: SHAPES.map(() => 0),
    splitSpikes: 0,
    payloadBits: 0,
    recovery: decoder && { meter: new RecoveryMeter(), unsolvedWindows: 0 },
  };
  const codes = new Int16Array(WINDOW_SAMPLES);
  const recovered = new Float64Array(WINDOW_SAMPLES);
  let shapeStride = 1;
  let previous: SignalWindow | undefined;
  const step = (next: SignalWindow | undefined): void => {
    if (next) quantise(next.channels[0], channels[0].scaling, codes);
    const gated = detector.gate(next ? codes : codes.fill(0));
    const window = previous;
    previous = next;
    if (!gated || !window) return;
    for (const trigger of detections) trigger.count += detector.find(trigger).length;
    for (const peak of gated.peaks.map((sample) => sample - detector.firstSample)) {
      const start = peak - SAMPLES_BEFORE_PEAK;
      if (start < 0) continue;
      if (start + SPIKE_SAMPLES > WINDOW_SAMPLES) survey.splitSpikes++;
      if (survey.spikeSamples.length % shapeStride === 0) {
        survey.shapes.push(detector.samples.slice(start, start + SPIKE_SAMPLES));
      }
      const isInNext = next && peak >= WINDOW_SAMPLES;
      survey.spikeSamples.push(
        isInNext ? next.firstSample + peak - WINDOW_SAMPLES : window.firstSample + peak,
      );
      if (survey.shapes.length < MOST_SHAPES) continue;
      survey.shapes = survey.shapes.filter((_, index) => index % 2 === 0);
      shapeStride *= 2;
    }
    const words = [codec.wordsOf(gated)];
    survey.windowsByTag[words[0][0]]++;
    survey.payloadBits += codec.payloadBits(words);
    if (decoder && survey.recovery) {
      if (!decoder.decode([words], true, [recovered])) survey.recovery.unsolvedWindows++;
      survey.recovery.meter.add(gated.samples, recovered);
    }
    onProgress(window.index / signal.windowCount);
  };
  for (const window of signal.windows()) step(window);
  step(undefined);
  return { ...survey, threshold: detector.thresholdFor(thresholdFactor) };
}
