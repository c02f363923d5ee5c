import { extent } from '../math/arrays';

/** What reaches one slicer from one transmitter. */
export interface Source {
  /** The response to one symbol of +1. Empty for a silent lane. */
  pulse: Float64Array;
  /** What decision feedback subtracts, for the symbols 1, 2, … UI earlier. */
  tapsV: readonly number[];
}

/** Linear between samples, and zero outside them. */
export function pulseAt(pulse: Float64Array, position: number): number {
  const index = Math.floor(position);
  const before = index >= 0 && index < pulse.length ? pulse[index] : 0;
  const after = index >= -1 && index + 1 < pulse.length ? pulse[index + 1] : 0;
  return before + (position - index) * (after - before);
}

/** What is left of the symbol sent `delayUi` earlier, when sampling at `position`. */
export function cursorOf(
  { pulse, tapsV }: Source,
  position: number,
  samplesPerUi: number,
  delayUi: number,
): number {
  const tapV = delayUi >= 1 && delayUi <= tapsV.length ? tapsV[delayUi - 1] : 0;
  return pulseAt(pulse, position + delayUi * samplesPerUi) - tapV;
}

/** Every cursor of every source, but those of the first source at `skippedUi`. */
export function cursorsOf(
  sources: readonly Source[],
  position: number,
  samplesPerUi: number,
  skippedUi: readonly number[],
): number[] {
  const cursors: number[] = [];
  sources.forEach((source, index) => {
    const { pulse, tapsV } = source;
    const first = pulse.length > 0 ? Math.min(1, -Math.floor((position + 1) / samplesPerUi)) : 1;
    const last = Math.max(tapsV.length, Math.floor((pulse.length - position) / samplesPerUi));
    for (let delayUi = first; delayUi <= last; delayUi++) {
      if (index === 0 && delayUi <= 0 && skippedUi.includes(delayUi)) continue;
      cursors.push(cursorOf(source, position, samplesPerUi, delayUi));
    }
  });
  return cursors;
}

export function peakPosition(pulse: Float64Array): number {
  let peak = 0;
  for (let index = 1; index < pulse.length; index++) if (pulse[index] > pulse[peak]) peak = index;
  return peak;
}

/** Whether its largest excursion is not a positive one. */
export function isUpsideDown(pulse: ArrayLike<number>): boolean {
  const [lowest, highest] = extent(pulse) ?? [0, 0];
  return highest <= -lowest;
}
