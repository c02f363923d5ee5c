import type { OpenedRecording } from '@shared/contract/api';
import { engine } from '../../host/host';
import type { TraceSource } from '../../plots/tracePlotter';

const FEWEST_SAMPLES = 16;

/** `lanes` lists the file's channels to draw over each other in each lane. */
export function recordingSource(
  { path, durationS, channels }: OpenedRecording,
  lanes: number[][],
): TraceSource {
  const fastestHz = Math.max(...lanes.flat().map((channel) => channels[channel].rateHz));
  return {
    bounds: [0, durationS],
    narrowestS: FEWEST_SAMPLES / fastestHz,
    fetch: ([startS, endS] = [0, durationS], columns) =>
      engine.recordingTraces({ path, lanes, startS, endS, columns }),
  };
}
