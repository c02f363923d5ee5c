// A tone's gain from the pins to the ADC's input.
import type { Curve } from '@shared/converter/amplifier/curves';
import {
  fittableFrequency,
  inDb,
  refinedFrequency,
  toneAmplitude,
} from '@shared/converter/amplifier/tone';
import { benchError, inputError } from '@shared/errors';
import { extent, sum } from '@shared/math/arrays';
import { formatDuration, formatQuantity } from '@shared/text/quantity';
import type { BoardContext } from '../../procedure';
import type { DrivenInput, TestBench } from '../testBench';

/** Of full scale, for a differential tone. */
export const USUAL_SHARE = 0.6;
/** Below this, a window's mean stands for it, at a cost of under 0.001 dB. */
const AVERAGED_BELOW_CYCLES_A_WINDOW = 0.007;
const SHORTEST_SETTLING_S = 0.05;

export interface Sweep {
  input: DrivenInput;
  channels: number[];
  frequenciesHz: number[];
  peakToPeakV: number;
  /** At the least; a slow tone takes a whole period. */
  recordS: number;
  /** The board's clock over the generator's, for a tone too weak to show it. */
  clockRatio?: number;
}

export function usualLevelV(bench: TestBench, channels: readonly number[]): number {
  return (
    USUAL_SHARE * Math.min(...channels.map((channel) => bench.fullScaleV('differential', channel)))
  );
}

export function announceTime(
  { announce }: BoardContext,
  bench: TestBench,
  sweeps: readonly Sweep[],
): void {
  const seconds = sweeps.flatMap(({ channels, frequenciesHz, recordS }) =>
    frequenciesHz.map(
      (frequencyHz) =>
        bench.passesFor(channels) * (settlingS(frequencyHz) + Math.max(recordS, 1 / frequencyHz)),
    ),
  );
  announce(`On a bench this takes about ${formatDuration(sum(seconds))}.`);
}

const settlingS = (frequencyHz: number): number => Math.max(SHORTEST_SETTLING_S, 1 / frequencyHz);

export function refuseClipping(
  bench: TestBench,
  channels: readonly number[],
  records: readonly Float64Array[],
  when: string,
): void {
  const top = 2 ** (bench.sampleBits - 1) - 1;
  const clipped = records.findIndex((codes) =>
    extent(codes)!.some((code) => code >= top || code < -top),
  );
  if (clipped < 0) return;
  throw inputError('clipped', `Channel ${channels[clipped]} clips ${when}.`);
}

/** From the highest frequency down, so that the quick points come first. `onPoint` hears the share that is done. */
export async function sweepGains(
  bench: TestBench,
  sweep: Sweep,
  onPoint: (curves: Curve[], fraction: number) => void,
): Promise<{ curves: Curve[]; clockRatio: number }> {
  const { input, channels, peakToPeakV, recordS } = sweep;
  const {
    sampleRateHz,
    sampleBits,
    adcRangeV,
    driver: { windowRateHz },
  } = bench;
  const curves = channels.map((channel): Curve => ({ name: `ch${channel}`, points: [] }));
  const frequenciesHz = [
    ...new Set(sweep.frequenciesHz.map((hertz) => fittableFrequency(hertz, sampleRateHz))),
  ].sort((a, b) => b - a);
  const costOf = (frequencyHz: number): number =>
    settlingS(frequencyHz) + Math.max(recordS, 1 / frequencyHz);
  let { clockRatio } = sweep;
  let done = 0;
  for (const frequencyHz of frequenciesHz) {
    const averaged = frequencyHz < AVERAGED_BELOW_CYCLES_A_WINDOW * windowRateHz;
    const rateHz = averaged ? windowRateHz : sampleRateHz;
    await bench.drive(input, { shape: 'sine', frequencyHz, peakToPeakV, offsetV: 0 });
    const records = await bench.capture(
      channels,
      Math.ceil(rateHz * Math.max(recordS, 1 / frequencyHz)),
      { settleS: settlingS(frequencyHz), averaged },
    );
    refuseClipping(
      bench,
      channels,
      records,
      `at ${formatQuantity(frequencyHz, 'Hz')}; lower the level`,
    );
    const nominal = frequencyHz / rateHz;
    const first = toneAmplitude(records[0], nominal);
    if (first && !first.bound) clockRatio ??= refinedFrequency(records[0], nominal) / nominal;
    records.forEach((codes, at) => {
      const amplitude = toneAmplitude(codes, nominal * (clockRatio ?? 1));
      if (amplitude)
        curves[at].points.unshift({
          frequencyHz,
          ...inDb(amplitude, (peakToPeakV / 2 / adcRangeV) * 2 ** sampleBits),
        });
    });
    onPoint(curves, (done += costOf(frequencyHz)) / sum(frequenciesHz.map(costOf)));
  }
  if (
    input === 'differential' &&
    curves.every(({ points }) => points.filter(({ bound }) => !bound).length <= points.length / 10)
  ) {
    throw benchError(
      'no-tone',
      "The generator's tone does not show on any channel; check its cable and the board's relays.",
    );
  }
  return { curves, clockRatio: clockRatio ?? 1 };
}
