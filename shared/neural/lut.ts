// What the chips with a LUT of Hadamard rows have in common.
import { metric, noMetric } from '../contract/findings';
import type { LearnDetails } from '../contract/neuralDetails';
import { indices, sum } from '../math/arrays';
import { sequencyOf } from '../math/hadamard';
import { ROWS_KEPT, WINDOW_SAMPLES } from './cht';
import { energyFigure } from './energyFigure';
import { learnChannels } from './learn';
import type { Lesson, LessonRequest } from './scheme';

export function rowRole(channel: number, slot: number): string {
  return `channel${channel}.row${slot}`;
}

export function rowsOf(codeOf: (role: string) => number, channel: number): number[] {
  return indices(ROWS_KEPT).map((slot) => codeOf(rowRole(channel, slot)));
}

export function rowRoles(channel: number, rows: readonly number[]): Record<string, number> {
  return Object.fromEntries(rows.map((row, slot) => [rowRole(channel, slot), row]));
}

export function sequenciesOf(rows: readonly number[]): number[] {
  return rows.map((row) => sequencyOf(row, WINDOW_SAMPLES));
}

export function rowColumns(rows: readonly number[]): Record<string, string> {
  return { 'Natural rows': rows.join(' '), Sequencies: sequenciesOf(rows).join(' ') };
}

/** `rows` holds what each LUT will: the learned rows, or those that are kept. */
export function learnRows(
  request: LessonRequest<{ channels: { rows: number[] }[] }>,
): Lesson & { rows: number[][] } {
  const { prepared, configuration, isKept, decoder, onProgress } = request;
  const scaling = prepared.channels.map((channel) => channel.scaling);
  const channels = learnChannels(prepared.signal, scaling, {
    withAutocovariance: decoder === 'learned',
    onProgress,
  }).map((learned, channel) => ({
    ...learned,
    rows: isKept(rowRole(channel, 0)) ? configuration.channels[channel].rows : learned.rows,
    label: `${channel}: ${prepared.channels[channel].name}`,
  }));
  const keptShares = channels
    .map(({ rows, energy }) => sum([...new Set(rows)].map((row) => energy[row])))
    .filter((share) => share > 0);
  const label = 'Energy in the chosen rows';
  const details: LearnDetails = {
    rows: channels.map(({ rows }) => rows),
    sequencies: channels.map(({ rows }) => sequenciesOf(rows)),
    energy: channels.map(({ energy }) => energy.map((share) => Number(share.toPrecision(5)))),
    channelNames: prepared.channels.map(({ name }) => name),
    sampleRateHz: prepared.signal.rateHz,
  };
  return {
    rows: details.rows,
    roles: Object.fromEntries(
      details.rows.flatMap((rows, channel) => Object.entries(rowRoles(channel, rows))),
    ),
    decoder: { autocovariance: channels.map(({ autocovariance }) => autocovariance) },
    findings: {
      metrics: {
        keptEnergyPercent:
          keptShares.length > 0
            ? metric(label, (100 * sum(keptShares)) / keptShares.length, '%')
            : noMetric(label, '%', 'the signal is flat'),
      },
      details,
      figures: [energyFigure(channels, 'sequency'), energyFigure(channels, 'natural')],
    },
    warnings: [],
  };
}
