// What one symbol of +1 V becomes at the far end of a channel, before any equaliser.
import type { LineFigure, Series } from '../../contract/figure';
import { indices } from '../../math/arrays';
import type { Response } from '../bundle';
import { peakPosition, pulseAt } from '../cursors';
import { LEAD_UI, PulseGrid, SAMPLES_PER_UI } from '../pulseGrid';
import { forwardPathOf, MOST_DRAWN_AGGRESSORS, type Channel } from './channel';

const [FIRST_SHOWN_UI, LAST_SHOWN_UI] = [-4, 20];
/** A pulse whose top is this flat is sampled in the middle of it, rather than on a ripple. */
const TOP_SHARE = 0.98;

export interface ChannelPulses {
  /** Until the victim's leading edge reaches half of its height. */
  delayS: number;
  /** The victim's, one to a UI from `firstCursorUi`. */
  cursorsV: number[];
  firstCursorUi: number;
  figures: LineFigure[];
}

export function channelPulses(channel: Channel, rateHz: number): ChannelPulses {
  const { bundle, aggressors } = channel;
  const grid = new PulseGrid(rateHz);
  const pulseOf = (response: Response): Float64Array =>
    grid.toPulse(grid.sampleSymbol(response, bundle.delayS));
  const victim = pulseOf(forwardPathOf(channel));
  const heights = victim.map(Math.abs);
  const peak = peakPosition(heights);
  const main = (crossing(heights, peak, TOP_SHARE, -1) + crossing(heights, peak, TOP_SHARE, 1)) / 2;

  const drawn = (label: string, pulse: Float64Array, colour: number, perUi: number): Series => {
    const steps = indices((LAST_SHOWN_UI - FIRST_SHOWN_UI) * perUi + 1);
    const x = steps.map((step) => FIRST_SHOWN_UI + step / perUi);
    const y = x.map((ui) => Number(pulseAt(pulse, main + ui * SAMPLES_PER_UI).toPrecision(5)));
    return { label, style: perUi === 1 ? 'points' : 'line', x, y, colour };
  };
  const cursors = drawn('Cursors', victim, 0, 1);
  const figures = [figure('Pulse response', [drawn('Victim', victim, 0, SAMPLES_PER_UI), cursors])];
  const crosstalk = aggressors
    .slice(0, MOST_DRAWN_AGGRESSORS)
    .map(({ label, response }) => ({ label, pulse: pulseOf(response) }));
  if (crosstalk.length > 0) {
    const series = crosstalk.flatMap(({ label, pulse }, index) => [
      drawn(label, pulse, index + 1, SAMPLES_PER_UI),
      drawn(`${label}: cursors`, pulse, index + 1, 1),
    ]);
    figures.push(figure('Crosstalk pulse responses', series));
  }
  const edgeUi = crossing(heights, peak, 0.5, -1) / SAMPLES_PER_UI - LEAD_UI;
  return {
    delayS: bundle.delayS + edgeUi / rateHz,
    cursorsV: cursors.y as number[],
    firstCursorUi: FIRST_SHOWN_UI,
    figures,
  };
}

/** Where the pulse falls to a share of its peak, going back (−1) or on (+1). */
function crossing(heights: Float64Array, peak: number, share: number, direction: number): number {
  const level = share * heights[peak];
  let inside = peak;
  while (pulseAt(heights, inside + direction) > level) inside += direction;
  const fall = heights[inside] - pulseAt(heights, inside + direction);
  return fall > 0 ? inside + (direction * (heights[inside] - level)) / fall : inside;
}

function figure(title: string, series: Series[]): LineFigure {
  return {
    kind: 'line',
    title,
    x: { label: "Time from the victim's main cursor", unit: 'UI' },
    y: { label: 'Response to a symbol of 1 V', unit: 'V' },
    series,
  };
}
