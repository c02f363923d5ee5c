// What the procedures that drive a receiver have in common.
import { z } from 'zod';
import type { Metric } from '@shared/contract/run';
import { TOUCHSTONE_EXTENSIONS } from '@shared/formats/extensions';
import { isPolled, type FieldValues, type RegisterMap } from '@shared/registers/map';
import { benchTimeS, ROUND_TRIPS_PER_S } from '@shared/serdes/benchTime';
import { BUILT_IN_BUNDLES, DEFAULT_BOARD } from '@shared/serdes/boards';
import { count } from '@shared/text/phrases';
import type { Chip } from '../../chips/chip';
import { ReceiverDriver } from '../../chips/receiver/driver';
import type { Lane } from '../../chips/receiver/lane';
import { choice, file } from '../parameters';
import { metric } from '../procedure';
import { touchstoneParameters } from './parameters';

export function boardParameter(help: string, positional = false): z.ZodType<string> {
  return file('inputFile', TOUCHSTONE_EXTENSIONS, {
    label: 'Channel',
    help,
    positional,
    placeholder: 'ch1|ch2|file',
    builtIns: [...BUILT_IN_BUNDLES.keys()],
  });
}

export const virtualChannelParameters = z.object({
  board: boardParameter(
    `Use a virtual receiver behind this model or Touchstone file. --port virtual alone is ${DEFAULT_BOARD}.`,
  ).optional(),
  ...touchstoneParameters,
});

export const RECEIVER_PROCEDURE = {
  defaultChip: 'rx8',
  checkMap: (map: RegisterMap): void => void new ReceiverDriver(map),
  virtualChannel: virtualChannelParameters,
} as const;

const AGGRESSOR_CHOICES = ['on', 'nearest', 'off'] as const;
export type Aggressors = (typeof AGGRESSOR_CHOICES)[number];

/** How many lanes away from the victim one still transmits. */
export const AGGRESSOR_REACH: Record<Aggressors, number> = { on: 64, nearest: 1, off: 0 };

export const cancelParameter = choice(['both', 'ctxc', 'dfxc', 'none'], {
  label: 'Crosstalk cancellation',
  help: 'Which cancellers to use; the others are set to zero.',
}).default('both');

export function cancellersOf(cancel: string): { usesCtxc: boolean; usesDfxc: boolean } {
  return {
    usesCtxc: ['both', 'ctxc'].includes(cancel),
    usesDfxc: ['both', 'dfxc'].includes(cancel),
  };
}

export const aggressorsParameter = choice(AGGRESSOR_CHOICES, {
  label: 'Aggressors',
  help: 'Which other lanes transmit: all, the two nearest (as on the published bench), or none.',
}).default('on');

export function aggressorsOf(driver: ReceiverDriver, lane: number, which: Aggressors): number[] {
  return driver.lanes.filter(
    (other) => other !== lane && Math.abs(other - lane) <= AGGRESSOR_REACH[which],
  );
}

/** What a procedure puts back when it ends. */
export function readSettings(chip: Chip): Promise<FieldValues> {
  const settings = chip.map.fields.filter((field) => field.access === 'rw' && isPolled(field));
  return chip.read(settings.map(({ name }) => name));
}

export function zeroTaps(lane: Lane, fromLanes: readonly number[]): FieldValues {
  const taps = fromLanes.flatMap((fromLane) => lane.driver.taps(lane.index, fromLane));
  return Object.fromEntries(taps.map(({ name }) => [name, 0]));
}

/** A tap at the end of its range may be short of what its cursor needs. */
export function railWarnings({ driver, index }: Lane, values: FieldValues): string[] {
  const railed = driver.lanes
    .flatMap((fromLane) => driver.taps(index, fromLane))
    .filter(
      ({ name, minimum, maximum }) =>
        values[name] !== 0 && [minimum, maximum].includes(values[name]),
    )
    .map(({ name }) => name);
  if (railed.length === 0) return [];
  return [
    `${count(railed.length, 'tap')} at the rail, so the cursor may be only partly cancelled: ${railed.join(', ')}.`,
  ];
}

/** Starts counting, and returns how to ask what the run has cost so far. */
export function meter(chip: Chip, lanes: readonly Lane[]): () => Record<string, Metric> {
  const { statistics } = chip.bridge;
  const before = statistics.roundTrips;
  return () => {
    const roundTrips = statistics.roundTrips - before;
    const dwellS = lanes.reduce((total, lane) => total + lane.dwellS, 0);
    return {
      roundTrips: metric('Round trips', roundTrips),
      benchTimeS: metric(
        `Bench time at ${ROUND_TRIPS_PER_S} round trips a second`,
        benchTimeS(dwellS, roundTrips),
        's',
      ),
    };
  };
}
