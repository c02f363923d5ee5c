import type { PhaseNoiseTrace } from '@shared/pll/signals';
import type { BoardContext } from '../procedure';
import { whileLocked } from './whileLocked';

export interface NoiseRequest {
  fromHz: number;
  toHz: number;
  detectors?: number[];
  withReference: boolean;
}

/** The highest M first, and the reference last. Undefined, with a failure reported, if not locked. */
export function measureNoise(
  context: BoardContext,
  request: NoiseRequest,
): Promise<PhaseNoiseTrace[] | undefined> {
  const { fromHz, toHz, detectors, withReference } = request;
  const analyser = context.instrument('phaseNoiseAnalyser');
  const sweep = async (name: string): Promise<PhaseNoiseTrace> => {
    context.progress(`Sweeping: ${name}`);
    return { ...(await analyser.measure({ fromHz, toHz }, context.signal)), name };
  };
  return whileLocked(context, async (bench) => {
    const traces = await bench.withEach(detectors, sweep);
    return traces && withReference
      ? [...traces, await bench.onReference(() => sweep('Reference'))]
      : traces;
  });
}
