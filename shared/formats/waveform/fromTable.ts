// Decides which columns of a table are time, row numbers and channels.
import { inputError } from '../../errors';
import { count } from '../../text/phrases';
import { formatQuantity } from '../../text/quantity';
import type { Column, Table } from '../table/table';
import { settingsOf, type Settings } from './settings';
import { evenInterval, resample, resamplingInterval } from './timeColumn';
import {
  MOST_WAVEFORM_SAMPLES,
  shortestWithin,
  type Waveform,
  type WaveformChannel,
} from './waveform';

const TIME_NAME = /^(?:t|zeit|temps|tiempo)$|^time/i;
const INDEX_NAME =
  /^(?:index|idx|sequence|samples?|points?|n|no\.?|#)$|^sample[ _]?(?:number|index|no)/i;
/** SCPI instruments write 9.9e37 for a sample that is out of range or missing. */
const NO_READING = 9e37;

export function waveformOfTable(table: Table): Waveform {
  const { columns, lines } = table;
  if (columns.some(isSpectral)) {
    throw inputError(
      'foreign-file',
      'Its columns are frequencies or decibels, so it is no waveform; name a capture of volts over time.',
    );
  }
  if (lines.length < 2) {
    throw inputError(
      'too-short',
      'It has only one row of numbers; give each sample a row of its own.',
    );
  }
  const settings = settingsOf(table);
  const index = columns.length > 1 && isIndex(columns[0]) ? columns[0] : undefined;
  const rest = columns.filter((column) => column !== index);
  const named = rest.filter(isNamedTime);
  const time =
    named.at(0) ?? (!index && rest.length > 1 && mayBeTime(rest[0]) ? rest[0] : undefined);
  if (named.some(({ values }) => values.some((value, row) => value !== named[0].values[row]))) {
    throw inputError(
      'bad-table',
      'Its channels have different time columns; save each channel in a file of its own.',
    );
  }
  const signals = rest.filter((column) => column !== time && !named.includes(column));
  if (signals.length === 0) {
    throw inputError(
      'bad-table',
      'It has times but no values; save the capture with a channel switched on.',
    );
  }
  const channels = signals.map((column, position) =>
    channelOf(
      column,
      (signals.length === 1 && settings.source) || column.name || `${position + 1}`,
      lines,
    ),
  );
  const waveform = { format: 'Table' as const, channels, warnings: table.warnings };
  if (time) return withTimes(waveform, time, lines, settings);

  const skip = index?.values.findIndex((value, row) => value !== index.values[0] + row) ?? -1;
  if (skip >= 0) {
    throw inputError(
      'uneven-time',
      `The sample numbers jump at line ${lines[skip]}, so rows are missing or out of order; save the file again.`,
    );
  }
  return { ...waveform, intervalS: settings.intervalS, startS: settings.startS ?? 0 };
}

function isSpectral({ name, unit = '' }: Column): boolean {
  return /^(?:Hz|dB)/i.test(unit) || /^freq/i.test(name);
}

function isNamedTime({ name, unit }: Column): boolean {
  return unit === 's' || (TIME_NAME.test(name) && unit !== 'V');
}

/** Without a heading that says so, 0, 1, 2, … are not seconds. */
function isIndex(column: Column): boolean {
  const { name, unit, values } = column;
  if (INDEX_NAME.test(name) && values.every(Number.isInteger)) return true;
  if (unit === 's' || unit === 'V' || (isNamedTime(column) && !unit)) return false;
  return values.every(Number.isInteger) && shareOfSteps(values, (step) => step === 1) > 0.9;
}

/** Loose on purpose: times with a fault must be refused, not taken for a channel. */
function mayBeTime({ unit, values }: Column): boolean {
  const [rising, falling] = [1, -1].map((sign) => shareOfSteps(values, (step) => step * sign > 0));
  return !unit && rising > 0.05 && falling <= rising / 10;
}

function shareOfSteps(values: Float64Array, test: (step: number) => boolean): number {
  let passed = 0;
  for (let row = 1; row < values.length; row++) if (test(values[row] - values[row - 1])) passed++;
  return passed / (values.length - 1);
}

function channelOf(
  { unit, scale, values }: Column,
  name: string,
  lines: Float64Array,
): WaveformChannel {
  const missing = values.findIndex((value) => Math.abs(value) >= NO_READING);
  if (missing >= 0) {
    throw inputError(
      'bad-table',
      `Line ${lines[missing]} holds ${values[missing]}, an instrument's mark for no reading; capture again with the signal in range.`,
    );
  }
  return {
    name,
    unit: unit === 'A' ? 'A' : 'V',
    samples: scale === 1 ? values : values.map((value) => value * scale),
  };
}

function withTimes(
  waveform: Omit<Waveform, 'intervalS' | 'startS'>,
  time: Column,
  lines: Float64Array,
  { intervalS: statedS }: Settings,
): Waveform {
  const { values: times, unit = 's', scale } = time;
  if (unit !== 's') {
    throw inputError(
      'bad-table',
      `Its times are in ${unit}; save them in s, ms, µs, ns, ps or fs.`,
    );
  }
  const inSeconds = (value: number): number => shortestWithin(value * scale, 0);
  const startS = scale === 1 ? times[0] : inSeconds(times[0]);
  const even = evenInterval(times, statedS && statedS / scale);
  if (even) return { ...waveform, startS, intervalS: inSeconds(even) };

  const interval = resamplingInterval(times, lines);
  if (!isNamedTime(time)) {
    throw inputError(
      'uneven-time',
      'Its first column rises in uneven steps and has no heading that says it is time; head it "Time (s)" to have it resampled.',
    );
  }
  const length = Math.floor((times[times.length - 1] - times[0]) / interval + 1e-6) + 1;
  if (length * waveform.channels.length > MOST_WAVEFORM_SAMPLES) {
    throw inputError(
      'uneven-time',
      `Its time steps are so uneven that resampling would pass ${count(MOST_WAVEFORM_SAMPLES, 'sample')}; save it with a fixed step.`,
    );
  }
  const intervalS = inSeconds(interval);
  return {
    ...waveform,
    startS,
    intervalS,
    channels: waveform.channels.map((channel) => ({
      ...channel,
      samples: resample(times, channel.samples, interval, length),
    })),
    warnings: [
      ...waveform.warnings,
      `The time steps are uneven, so the values were resampled along straight lines every ${formatQuantity(intervalS, 's')}.`,
    ],
  };
}
