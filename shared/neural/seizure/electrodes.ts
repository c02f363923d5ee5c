// Channels are matched by name, since files of one study often differ in their set or order.
import { inputError } from '../../errors';
import type { RecordingChannel } from '../../formats/recording';
import { indices } from '../../math/arrays';
import { count, listSome, quote } from '../../text/phrases';
import { formatQuantity } from '../../text/quantity';
import { selectChannels } from '../selectChannels';
import { electrodeLabel, type Detector, type DetectorChannel, type Electrode } from './detector';

const MOST_ELECTRODES = 512;
/** Recorders that round their record length differ by less. */
export const RATE_TOLERANCE = 0.01;
const MICROVOLTS: Record<string, number> = { nv: 1e-3, uv: 1, µv: 1, μv: 1, mv: 1e3, v: 1e6 };

export interface Located {
  /** Its position in the file, from 0. */
  fileChannel: number;
  /** Takes the file's unit to the electrode's. */
  factor: number;
}

export interface NamedChannels {
  name: string;
  channels: RecordingChannel[];
}

const keyOf = (name: string): string => name.trim().replace(/\s+/g, ' ').toUpperCase();

/** Undefined where the units measure different things, or one is unknown. */
export function unitFactor(from: string, to: string): number | undefined {
  const [first, second] = [from, to].map((unit) => unit.trim().toLowerCase());
  if (first === second) return 1;
  return MICROVOLTS[first] / MICROVOLTS[second] || undefined;
}

function positionsOf(channels: readonly RecordingChannel[], name: string): number[] {
  return indices(channels.length).filter((at) => keyOf(channels[at].name) === keyOf(name));
}

export function locate(
  electrodes: readonly Electrode[],
  sampleRateHz: number,
  { name, channels }: NamedChannels,
): Located[] {
  const positions = electrodes.map((electrode) =>
    positionsOf(channels, electrode.name).at(electrode.occurrence),
  );
  const missing = electrodes
    .filter(
      (_, index) => channels[positions[index] ?? -1]?.isEmpty ?? positions[index] === undefined,
    )
    .map(electrodeLabel);
  if (missing.length > 0) {
    throw inputError(
      'bad-channels',
      `${name} lacks ${listSome(missing)}; use a recording with the same montage.`,
    );
  }
  return (positions as number[]).map((fileChannel, index) => {
    const { rateHz, unit, name: own } = channels[fileChannel];
    const isOfOneRate = rateHz === channels[positions[0]!].rateHz;
    if (Math.abs(rateHz / sampleRateHz - 1) > RATE_TOLERANCE || !isOfOneRate) {
      throw inputError(
        'mixed-rates',
        `${name} has ${quote(own)} at ${formatQuantity(rateHz, 'Hz')}, not ${formatQuantity(sampleRateHz, 'Hz')}; a Hadamard row means another band at another rate, so resample it or leave it out.`,
      );
    }
    const factor = unitFactor(unit, electrodes[index].unit);
    if (factor) return { fileChannel, factor };
    throw inputError(
      'mixed-units',
      `${name} has ${quote(own)} in ${quote(unit)}, not ${quote(electrodes[index].unit)}; give it the same unit or leave it out.`,
    );
  });
}

/** A detector's channels in a recording, with their scales in that recording's units. */
export function inputsOf(
  { channels, sampleRateHz }: Detector,
  file: NamedChannels,
): (DetectorChannel & Located)[] {
  return locate(channels, sampleRateHz, file).map(({ fileChannel, factor }, index) => {
    const { mean, codesPerUnit } = channels[index];
    return {
      ...channels[index],
      mean: mean / factor,
      codesPerUnit: codesPerUnit * factor,
      fileChannel,
      factor: 1,
    };
  });
}

/** The signals that every file has. `typed` chooses among those of the first file. */
export function commonElectrodes(
  files: readonly NamedChannels[],
  typed: string | undefined,
): { electrodes: Electrode[]; sampleRateHz: number; warnings: string[] } {
  const [{ channels: first }] = files;
  const { channels: chosen, warnings } = selectChannels(first, typed, MOST_ELECTRODES);
  const absent = new Map<string, string>();
  const ambiguous = new Set<string>();
  const electrodes = [...new Set(chosen)].flatMap((at) => {
    const { name, unit } = first[at];
    const own = positionsOf(first, name);
    const lacking = files.find(({ channels }) =>
      positionsOf(channels, name).every((position) => channels[position].isEmpty),
    );
    // A repeated name can be told apart only by its place.
    const isUnsafe = files.some(({ channels }) => {
      const theirs = positionsOf(channels, name);
      return Math.max(own.length, theirs.length) > 1 && own.join() !== theirs.join();
    });
    if (lacking) absent.set(name, lacking.name);
    else if (isUnsafe) ambiguous.add(name);
    return lacking || isUnsafe ? [] : [{ name, occurrence: own.indexOf(at), unit }];
  });
  const [example] = absent;
  if (example && (typed || electrodes.length === 0)) {
    throw inputError(
      'bad-channels',
      `${example[1]} lacks ${quote(example[0])}; choose channels and files that go together.`,
    );
  }
  if (!typed) {
    for (const { name } of files.flatMap(({ channels }) =>
      channels.filter(({ isSignal }) => isSignal),
    )) {
      if (!first.some((channel) => keyOf(channel.name) === keyOf(name)))
        absent.set(name, files[0].name);
    }
  }
  if (absent.size > 0) {
    warnings.push(
      `Left out, since not every file has them: ${count(absent.size, 'channel')}, ${listSome([...absent.keys()])}. ${[...absent.values()][0]} lacks the first.`,
    );
  }
  if (ambiguous.size > 0) {
    const problem = `${listSome([...ambiguous])} names several channels, in places that differ between the files`;
    if (electrodes.length === 0)
      throw inputError('bad-channels', `${problem}; give each its own name.`);
    warnings.push(`Left out: ${problem}.`);
  }
  return { electrodes, sampleRateHz: first[chosen[0]].rateHz, warnings };
}
