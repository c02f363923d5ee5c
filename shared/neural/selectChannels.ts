import { inputError } from '../errors';
import type { RecordingChannel } from '../formats/recording';
import { indices } from '../math/arrays';
import { count, formatRanges, nearestName, quote } from '../text/phrases';
import { formatQuantity } from '../text/quantity';
import { parseRange } from '../text/ranges';

export interface ChannelSelection {
  /** Positions in the file, from 0, in the order of the chip's channels. */
  channels: number[];
  warnings: string[];
}

/** `typed` lists numbers from 1, ranges or names. Without it, the first signals are taken. */
export function selectChannels(
  available: RecordingChannel[],
  typed: string | undefined,
  chipChannels: number,
): ChannelSelection {
  if (!available.some((channel) => channel.isSignal)) {
    throw inputError('no-signals', 'the file holds no signals; choose a recording that does.');
  }
  if (!typed?.trim()) return firstSignals(available, chipChannels);

  const named = typed
    .split(/[,;]/)
    .map((part) => part.trim())
    .filter((part) => part !== '')
    .flatMap((part) => resolvePart(available, part));
  // The recording's own warning names an empty channel.
  const channels = named.filter((channel) => !available[channel].isEmpty);
  if (channels.length === 0 && named.length > 0) {
    throw inputError('bad-channels', 'the chosen channels are NaN; choose others.');
  }
  if (channels.length === 0 || channels.length > chipChannels) {
    throw inputError(
      'bad-channels',
      `${count(channels.length, 'channel')} are chosen; choose 1 to ${chipChannels}.`,
    );
  }
  const [first, ...others] = channels.map((channel) => available[channel]);
  const odd = others.find((channel) => channel.rateHz !== first.rateHz);
  if (odd) {
    const [a, b] = [first, odd].map((c) => `${quote(c.name)} (${formatQuantity(c.rateHz, 'Hz')})`);
    throw inputError('mixed-rates', `${a} and ${b} differ in rate; choose channels of one rate.`);
  }
  return { channels, warnings: [] };
}

function firstSignals(available: RecordingChannel[], limit: number): ChannelSelection {
  const signals = indices(available.length).filter((index) => available[index].isSignal);
  const rateOf = (index: number): number => available[index].rateHz;
  const first = signals.slice(0, limit);
  if (first.every((index) => rateOf(index) === rateOf(first[0]))) {
    return { channels: first, warnings: [] };
  }
  const totals = new Map<number, number>();
  for (const rateHz of signals.map(rateOf)) totals.set(rateHz, (totals.get(rateHz) ?? 0) + rateHz);
  const [[mainRateHz]] = [...totals].sort((a, b) => b[1] - a[1]);
  const channels = signals.filter((index) => rateOf(index) === mainRateHz).slice(0, limit);
  const numbers = formatRanges(channels.map((index) => index + 1));
  const rate = formatQuantity(mainRateHz, 'Hz');
  return {
    channels,
    warnings: [`The file mixes sample rates, so only channels at ${rate} are taken: ${numbers}.`],
  };
}

function resolvePart(available: RecordingChannel[], part: string): number[] {
  const numbers = parseRange(part, { noun: 'channel', first: 1, last: available.length });
  if (numbers) return numbers.map((number) => number - 1);

  const names = available.map((channel) => channel.name);
  const named = (isSame: (name: string) => boolean): number[] =>
    indices(names.length).filter((index) => isSame(names[index]));
  const exact = named((name) => name === part);
  const matches = exact.length ? exact : named((name) => name.toLowerCase() === part.toLowerCase());
  if (matches.length === 1) return matches;
  if (matches.length > 1) {
    const numbered = matches.map((index) => index + 1).join(' and ');
    throw inputError(
      'bad-channels',
      `channels ${numbered} are all ${quote(part)}; use the number.`,
    );
  }
  if (/^[\d\s-]+$/.test(part) && /\s/.test(part)) {
    return part.split(/\s+/).flatMap((piece) => resolvePart(available, piece));
  }
  const nearest = nearestName(part, names);
  const advice = nearest ? `did you mean ${quote(nearest)}?` : '"chipbench inspect" lists them.';
  throw inputError('bad-channels', `there is no channel ${quote(part)}; ${advice}`);
}
