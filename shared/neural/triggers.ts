// Edges at a board's trigger input, as marks on the stream's time axis.
import { benchError } from '../errors';
import type { Annotation } from '../formats/recording';
import type { Trigger } from '../protocol/messages';
import { count } from '../text/phrases';
import type { StreamFormat } from './scheme';

export const TRIGGER_ANNOTATION = 'trigger';

export const STIMULATOR_ROLES = {
  enable: 'stimulator.enable',
  rate: 'stimulator.rate',
  width: 'stimulator.width',
} as const;

export function triggerMark(
  { counter, sample }: Trigger,
  { scheme: { windowSamples }, sampleRateHz }: { scheme: StreamFormat; sampleRateHz: number },
): Annotation {
  if (sample >= windowSamples) {
    throw benchError(
      'stream-layout',
      `A trigger names sample ${sample} of a window of ${windowSamples}; check the gateware against docs/protocol.md.`,
    );
  }
  const onsetS = (counter * windowSamples + sample) / sampleRateHz;
  return { onsetS, durationS: 0, text: TRIGGER_ANNOTATION };
}

export function lostTriggersWarning(lostTriggers: number): string {
  return `No mark came for ${count(lostTriggers, 'edge')} at the trigger input; check the cable, and that the input does not bounce.`;
}
