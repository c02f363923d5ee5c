import { benchError } from '@shared/errors';
import { clamp, extent } from '@shared/math/arrays';
import type { Capture, CaptureSettings } from '../../instruments/benchKinds';
import type { BoardContext } from '../procedure';

const MOST_CAPTURES = 8;
const SMALLEST_RANGE_V = 0.016;
/** A 50 Ω input takes 1 V a division at most. */
const [LARGEST_RANGE_V, LARGEST_FIFTY_OHM_RANGE_V] = [40, 8];
/** The screen's height over the peak: aimed for, and too much for 8 bits. */
const [BEST_HEADROOM, MOST_HEADROOM] = [2.6, 5];

/** Captures until each channel fills the screen unclipped. `settings` keeps the ranges it found. */
export async function captureInRange(
  context: BoardContext,
  settings: CaptureSettings,
): Promise<Capture> {
  const scope = context.instrument('oscilloscope');
  for (let attempt = 1; ; attempt++) {
    const capture = await scope.capture(settings, context.signal);
    let hasChanged = false;
    for (const [index, channel] of settings.channels.entries()) {
      const { volts, isClipped } = capture.channels[index];
      const peakV = Math.max(...extent(volts)!.map(Math.abs));
      if (!isClipped && channel.rangeV <= MOST_HEADROOM * peakV) continue;
      const rangeV = clamp(
        Number((isClipped ? 3 * channel.rangeV : BEST_HEADROOM * peakV).toPrecision(2)),
        SMALLEST_RANGE_V,
        channel.isFiftyOhms ? LARGEST_FIFTY_OHM_RANGE_V : LARGEST_RANGE_V,
      );
      hasChanged ||= rangeV !== channel.rangeV;
      channel.rangeV = rangeV;
    }
    if (hasChanged && attempt < MOST_CAPTURES) continue;
    const clipped = capture.channels.findIndex(({ isClipped }) => isClipped);
    if (clipped < 0) return capture;
    throw benchError(
      'clipped',
      `Channel ${clipped + 1} of the oscilloscope stays clipped; attenuate its signal.`,
    );
  }
}
