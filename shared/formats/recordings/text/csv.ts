// A recording as delimited text.
import { inputError } from '../../../errors';
import { indices } from '../../../math/arrays';
import { decodeText } from '../../../text/decode';
import { quote } from '../../../text/phrases';
import { formatQuantity } from '../../../text/quantity';
import type { ByteSource } from '../../recording';
import type { Dialect, Separator } from '../../table/cells';
import { parseHeading, type Heading } from '../../table/headings';
import { CHANNEL_PLACES, MOST_CHANNELS } from '../facts';
import { ASKS_UNIT, type Reading, type RecordingFormat } from '../reader';
import {
  checkChannelCount,
  COUNTS,
  hasUnit,
  type StoredChannel,
  type StoredRecording,
} from '../stored';
import { readChannelColumns } from './channelColumns';
import { readChannelRows } from './channelRows';
import { unevenTimes } from './clock';
import { surveyTable, type Survey } from './survey';

const FORMAT = 'CSV';
const SURVEYED_BYTES = 2 ** 19;
/** A narrower table without headings may well be a short one of many channels. */
const FEWEST_SAMPLES_IN_A_ROW = 128;
/** A bare "Time" that gives less is more likely milliseconds. */
const SLOWEST_LIKELY_HZ = 20;

export const csv: RecordingFormat = {
  facts: ['channelsIn'],
  isSlow: true,
  asks(reading) {
    const all = { sampleRate: [], channelsIn: CHANNEL_PLACES, ...ASKS_UNIT };
    if (rowDialectOf(reading)) return all;
    const { time, notedRateHz, signals, above } = surveyOf(reading.source);
    if (above.length === 0 && !time) return all;
    const hasRate = time ? time.step && time.unitsPerSecond && time.unit : notedRateHz;
    return {
      ...(!hasRate && { sampleRate: [] }),
      ...(!signals.map(channelOf).every(hasUnit) && ASKS_UNIT),
    };
  },
  read(reading) {
    const dialect = rowDialectOf(reading);
    if (!dialect) return readColumns(reading, surveyOf(reading.source));
    const { names, samples } = readChannelRows(reading.source, reading.scratch(), dialect);
    return { format: FORMAT, channels: names.map(parseHeading).map(channelOf), samples };
  },
};

function startOf(source: ByteSource): string {
  const bytes = source.read(0, SURVEYED_BYTES);
  // The cut must not fall inside a character.
  const end = bytes.length < source.size ? bytes.findLastIndex((byte) => byte < 128) : -1;
  return decodeText(end > 0 ? bytes.subarray(0, end) : bytes);
}

export function surveyOf(source: ByteSource): Survey {
  const text = startOf(source);
  const end = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'));
  return surveyTable(source.size > SURVEYED_BYTES ? text.slice(0, end + 1) : text);
}

/** Undefined unless each line is a channel: because that is stated, or the table is that wide. */
function rowDialectOf({ source, facts }: Reading): Dialect | undefined {
  if (facts.channelsIn === 'columns') return undefined;
  const lines = startOf(source)
    .split(/[\r\n]+/)
    .filter((line) => /^[^#%]/.test(line));
  const longest = lines.slice(0, 3).reduce((a, b) => (b.length > a.length ? b : a), '');
  const separators: Separator[] = [';', '\t', ',', '|'];
  const separator = separators.find((mark) => longest.includes(mark)) ?? ' ';
  const cells = longest.trim().split(separator === ' ' ? /\s+/ : separator).length;
  const hasHeader = (lines[0]?.match(/(?:^|[\s,;|"])(?!nan|inf)\p{L}/giu) ?? []).length > cells / 2;
  const isWide =
    source.size > SURVEYED_BYTES
      ? cells > MOST_CHANNELS
      : cells > Math.max(lines.length, FEWEST_SAMPLES_IN_A_ROW - 1);
  if (facts.channelsIn !== 'rows' && (!isWide || hasHeader)) return undefined;
  return { separator, decimalMark: separator !== ',' && longest.includes(',') ? ',' : '.' };
}

export function channelOf({ name, unit = '', scale }: Heading, column: number): StoredChannel {
  // The apostrophe keeps a name such as -A1 from being a formula in a spreadsheet.
  const shown = name.replace(/^'(?=[=+\-@])/, '') || `Channel ${column + 1}`;
  if (/^(?:V|A|s|Hz)$/.test(unit)) {
    return { name: shown, unit: formatQuantity(scale, unit).replace(/^1 /, '') };
  }
  // Other brackets, as in "EMG (left)", are part of the name.
  if (unit.toLowerCase() !== COUNTS) return { name: shown, unit: '' };
  return { name: shown.replace(/\s*[([][^([]*$/, ''), unit: COUNTS };
}

function readColumns(reading: Reading, survey: Survey): StoredRecording {
  const { time, signals, notedRateHz } = survey;
  const { sampleRate: statedHz } = reading.facts;
  checkChannelCount(signals.length);
  const read = readChannelColumns(reading.source, reading.scratch(), survey);
  const { clock, wordy, warnings } = read;
  const timedHz = clock?.finish(time?.unitsPerSecond ?? NaN) || undefined;
  const fault = time && (clock ? clock.fault : 'Its times do not rise in even steps');
  if (fault && !statedHz) throw unevenTimes(fault);
  if (fault) warnings.push(`${fault}; the rows are taken as evenly spaced.`);
  const rateHz = (fault ? undefined : timedHz) ?? notedRateHz;
  if (time && !rateHz && !statedHz) {
    throw inputError(
      'no-rate',
      'its times have no unit that chipbench knows; head them like "Time (ms)", or state --sample-rate.',
    );
  }
  if (time && !time.unit && !statedHz && rateHz! < SLOWEST_LIKELY_HZ) {
    warnings.push(
      `The times have no unit and are taken as seconds, which gives ${formatQuantity(rateHz!, 'Hz')}; if they are not, state --sample-rate.`,
    );
  }
  const kept = indices(signals.length).filter((signal) => !wordy.has(signal));
  checkChannelCount(kept.length);
  for (const signal of wordy) {
    warnings.push(
      `The column ${quote(signals[signal].name)} holds words, which are read as annotations.`,
    );
  }
  const markRateHz = rateHz ?? statedHz ?? NaN;
  return {
    format: FORMAT,
    rateHz,
    channels: kept.map((signal) => signals[signal]).map(channelOf),
    samples: {
      ...read.samples,
      fill: (channels, firstSample, targets) =>
        read.samples.fill(
          channels.map((channel) => kept[channel]),
          firstSample,
          targets,
        ),
    },
    skips: fault ? undefined : clock?.skips,
    annotations: read.marks.map(({ place, text }) => ({
      onsetS: place / markRateHz,
      durationS: 0,
      text,
    })),
    warnings,
  };
}
