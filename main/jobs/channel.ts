import type { Figure } from '@shared/contract/figure';
import { sum } from '@shared/math/arrays';
import { forwardPathOf } from '@shared/serdes/channel/channel';
import { frequencyFigures, magnitudeAt, powerSum } from '@shared/serdes/channel/frequencyFigures';
import { channelPulses } from '@shared/serdes/channel/pulses';
import { openChannel, type ChannelOptions } from '../files/channels';

/** Magnitudes are at the Nyquist frequency. */
export interface ChannelAnalysis {
  title: string;
  /** Absent for a model. */
  file?: { path: string; differential: boolean; pathFound: boolean; referenceOhm: number[] };
  forward: number;
  reflection: number | undefined;
  aggressors: { label: string; magnitude: number }[];
  crosstalk: { powerSum: number; nearestInPhase: number };
  delayS: number;
  cursorsV: number[];
  firstCursorUi: number;
  figures: Figure[];
  warnings: string[];
}

export function analyseChannel(request: ChannelOptions & { board: string }): ChannelAnalysis {
  const { rateHz } = request;
  const channel = openChannel(request);
  const { bundle, file, warnings } = channel;
  const aggressors = channel.aggressors.map(({ label, response }) => ({
    label,
    magnitude: magnitudeAt(response, rateHz / 2),
  }));
  const pulses = channelPulses(channel, rateHz);
  return {
    title: bundle.title,
    file: file && {
      path: file.path,
      differential: file.differential,
      pathFound: file.pathFound,
      referenceOhm: file.referenceOhm,
    },
    forward: magnitudeAt(forwardPathOf(channel), rateHz / 2),
    reflection: file && magnitudeAt(file.reflections[0], rateHz / 2),
    aggressors,
    crosstalk: {
      powerSum: powerSum(channel.aggressors, rateHz / 2),
      nearestInPhase: sum(aggressors.slice(0, 2).map(({ magnitude }) => magnitude)),
    },
    ...pulses,
    figures: [...frequencyFigures(channel, rateHz), ...pulses.figures],
    warnings,
  };
}
