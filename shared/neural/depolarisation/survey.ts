// Detects on each channel of a recording, and joins what they saw into waves.
import { inputError } from '../../errors';
import type { Recording, Span } from '../../formats/recording';
import { quote } from '../../text/phrases';
import { formatDuration, formatQuantity } from '../../text/quantity';
import { findScaling, type ChannelScaling } from '../scaling';
import { selectChannels } from '../selectChannels';
import { WindowedSignal } from '../windowedSignal';
import { binSecondsAt, measureBands } from './bands';
import { detectShifts, type Detection, type Rule, type Shift } from './detector';

/** A baseline, and room for one event after it. */
export const SHORTEST_RECORDING_S = 120;
export const LONGEST_RECORDING_S = 14 * 86_400;
/** Below it, a window is so long that tissue cannot be told from a step. */
const LOWEST_RATE_HZ = 128;
/** From one channel to the next: 1 cm at 2 mm/min. */
const LONGEST_DELAY_S = 300;
const SIMULTANEOUS = { channels: 3, withinS: 2, aloneForS: 60 };

export interface SurveyRequest extends Rule {
  channels: string | undefined;
  chipChannels: number;
  rows: number[];
  sampleBits: number;
}

export interface SurveyedChannel extends Detection {
  name: string;
  unit: string;
  /** The slow potential, in `unit`. */
  level: Float32Array;
}

/** `size` is in the channel's unit. */
export interface ChannelShift extends Shift {
  lane: number;
}

export interface Survey {
  binS: number;
  durationS: number;
  gaps: Span[];
  channels: SurveyedChannel[];
  /** Each in order of onset, with a channel at most once. */
  waves: ChannelShift[][];
  setAside: ChannelShift[];
  warnings: string[];
}

export function surveyRecording(
  recording: Recording,
  request: SurveyRequest,
  onProgress: (fraction: number) => void,
): Survey {
  const { info } = recording;
  const selection = selectChannels(info.channels, request.channels, request.chipChannels);
  const signal = new WindowedSignal(recording, selection.channels);
  checkSize(signal, info.durationS);
  const scaling = findScaling(signal, request.sampleBits, (done) => onProgress(0.3 * done));
  const described = selection.channels.map((fileChannel, lane) => ({
    ...info.channels[fileChannel],
    scaling: scaling[lane],
  }));
  const binS = binSecondsAt(signal.rateHz);
  const plan = { rows: request.rows, binS, binCount: Math.ceil(info.durationS / binS) };
  const channels = measureBands(signal, described, plan, (done) =>
    onProgress(0.3 + 0.7 * done),
  ).map((bands, lane) => ({
    name: described[lane].name,
    unit: described[lane].unit,
    level: bands.level.map((code) => scaling[lane].mean + inUnits(code, scaling[lane])),
    ...detectShifts(bands, binS, request),
  }));
  if (channels.every(({ judgedBins }) => judgedBins === 0)) {
    throw channels.some(({ coarseBins }) => coarseBins > 0)
      ? inputError('too-coarse', `${COARSE} on every channel; ${FINER}.`)
      : inputError(
          'no-signals',
          'no channel gives a baseline, since each is flat or mostly gaps; choose other channels or another recording.',
        );
  }
  const shifts = channels
    .flatMap((channel, lane) =>
      channel.shifts.map((shift) => ({ ...shift, lane, size: inUnits(shift.size, scaling[lane]) })),
    )
    .sort((a, b) => a.onsetS - b.onsetS);
  setAsideSimultaneous(shifts);
  return {
    binS,
    durationS: info.durationS,
    gaps: info.gaps,
    channels,
    waves: runsOf(shifts.filter(isDepolarisation), LONGEST_DELAY_S),
    setAside: shifts.filter((shift) => !isDepolarisation(shift)),
    warnings: [...info.warnings, ...selection.warnings, ...coverageWarnings(channels)],
  };
}

const COARSE = "the activity is too near the ADC's rounding for a fall to show";
const FINER = 'use more ADC bits or more gain';

const isDepolarisation = ({ verdict }: Shift): boolean => verdict === 'depolarisation';

function inUnits(codes: number, { codesPerUnit }: ChannelScaling): number {
  return codesPerUnit > 0 ? codes / codesPerUnit : 0;
}

function checkSize(
  { rateHz, windowCount, windowSamples }: WindowedSignal,
  durationS: number,
): void {
  const signalS = ((windowCount + 1) * windowSamples) / rateHz;
  if (rateHz < LOWEST_RATE_HZ) {
    throw inputError(
      'too-slow',
      `it is sampled at ${formatQuantity(rateHz, 'Hz')}; choose channels of ${LOWEST_RATE_HZ} Hz or more.`,
    );
  }
  if (signalS < SHORTEST_RECORDING_S) {
    throw inputError(
      'too-short',
      `it holds ${formatDuration(Math.min(signalS, durationS))} of signal, too little for a baseline and an event; choose a recording of ${formatDuration(SHORTEST_RECORDING_S)} or more.`,
    );
  }
  if (durationS > LONGEST_RECORDING_S) {
    throw inputError(
      'too-long',
      `it spans ${formatDuration(durationS)}; split it into parts of up to ${formatDuration(LONGEST_RECORDING_S)}.`,
    );
  }
}

/** What reaches every affected electrode at once came through the reference, not through tissue. */
function setAsideSimultaneous(shifts: ChannelShift[]): void {
  const events = shifts.filter(isDepolarisation);
  for (const group of runsOf(events, SIMULTANEOUS.aloneForS)) {
    const spreadS = group.at(-1)!.onsetS - group[0].onsetS;
    if (group.length < SIMULTANEOUS.channels || spreadS > SIMULTANEOUS.withinS) continue;
    for (const shift of group) shift.verdict = 'simultaneous';
  }
}

/** A run ends at a longer pause, or where a channel comes again. */
function runsOf(events: ChannelShift[], longestPauseS: number): ChannelShift[][] {
  const runs: ChannelShift[][] = [];
  for (const event of events) {
    const run = runs.at(-1);
    const continues =
      run &&
      event.onsetS - run.at(-1)!.onsetS <= longestPauseS &&
      run.every(({ lane }) => lane !== event.lane);
    if (continues) run.push(event);
    else runs.push([event]);
  }
  return runs;
}

function coverageWarnings(channels: SurveyedChannel[]): string[] {
  const mostBins = Math.max(
    ...channels.map(({ judgedBins, coarseBins }) => judgedBins + coarseBins),
  );
  const namesOf = (isMeant: (channel: SurveyedChannel) => boolean): string =>
    channels.flatMap((channel) => (isMeant(channel) ? [quote(channel.name)] : [])).join(', ');
  const coarse = namesOf(({ coarseBins }) => coarseBins > mostBins / 10);
  const stuck = namesOf(({ judgedBins, coarseBins }) => judgedBins + coarseBins < 0.8 * mostBins);
  return [
    coarse && `For some or all of the time, ${COARSE} on ${coarse}; ${FINER}.`,
    stuck && `Flat or clipped for over a fifth of the time, and not judged then: ${stuck}.`,
  ].filter((warning) => warning !== '');
}
