// What a file may not say of itself, and how it travels with the path as one string:
// `night.bin?sample-rate=1k&sample-type=int16`.
import { inputError, withPlace } from '../../errors';
import { listAlternatives, quote } from '../../text/phrases';
import { parseQuantity } from '../../text/quantity';
import { SAMPLE_BYTES, type Encoding, type SampleType } from './sampleTypes';

export const MOST_CHANNELS = 4096;
export const RATE_RANGE_HZ = [1e-6, 1e12];

export interface Facts {
  sampleRate?: number;
  sampleType?: Encoding;
  channelCount?: number;
  headerBytes?: number;
  variable?: string;
  channelsIn?: 'columns' | 'rows';
  unit?: string;
  scale?: number;
}

export type FactName = keyof Facts;
export type TypedFacts = Partial<Record<FactName, string>>;

/** The facts that are worth asking of a file, each with the values it offers, if any. */
export type OpenFacts = Partial<Record<FactName, readonly string[]>>;

interface Fact<Value> {
  label: string;
  help: string;
  placeholder: string;
  /** What holds while it is not stated. */
  otherwise: string;
  parse(typed: string): Value;
}

const TYPES = Object.keys(SAMPLE_BYTES) as SampleType[];
export const SAMPLE_TYPE_NAMES = [
  ...TYPES,
  ...TYPES.filter((type) => SAMPLE_BYTES[type] > 1).map((type) => `${type}be`),
];
export const CHANNEL_PLACES = ['columns', 'rows'] as const;

export const FACTS: { [Name in FactName]-?: Fact<NonNullable<Facts[Name]>> } = {
  sampleRate: {
    label: 'Sample rate',
    help: 'Samples a second on each channel, where the recording does not say.',
    placeholder: 'rate',
    otherwise: 'such as 1k',
    parse(typed) {
      const rateHz = parseQuantity(typed.replace(/\s*(?:Sa?\/s|sps)$/i, ''), 'Hz');
      if (rateHz >= RATE_RANGE_HZ[0] && rateHz <= RATE_RANGE_HZ[1]) return rateHz;
      throw refuse(typed, 'a rate from 1 µHz to 1 THz');
    },
  },
  sampleType: {
    label: 'Sample type',
    help: 'For raw binary: int16, uint16, int24, float32 and so on; int16be is big-endian.',
    placeholder: 'type',
    otherwise: 'choose…',
    parse(typed) {
      const [, name, order] = /^(.*?)[-_ ]?(le|be)?$/s.exec(typed.toLowerCase())!;
      const alias = typed.toLowerCase().replace('single', 'float32').replace('double', 'float64');
      const type = TYPES.find((known) => known === name || known === alias);
      if (type) return { type, bigEndian: order === 'be' };
      throw refuse(typed, `${listAlternatives(TYPES)}, with "be" after it for big-endian`);
    },
  },
  channelCount: {
    label: 'Channel count',
    help: 'For raw binary: how many channels the file holds.',
    placeholder: 'number',
    otherwise: 'such as 16',
    parse: (typed) => wholeNumber(typed, 1, MOST_CHANNELS),
  },
  headerBytes: {
    label: 'Header bytes',
    help: 'For raw binary: bytes to skip at the start.',
    placeholder: 'number',
    otherwise: '0',
    parse: (typed) => wholeNumber(typed, 0, 2 ** 40),
  },
  variable: {
    label: 'Variable',
    help: 'For a MATLAB file with several arrays: the one with the samples, such as data or EEG.data.',
    placeholder: 'name',
    otherwise: 'choose…',
    parse: (typed) => typed,
  },
  channelsIn: {
    label: 'Channels in',
    help: 'columns or rows. By default the shorter side of an array; raw binary is interleaved, which is columns.',
    placeholder: 'side',
    otherwise: 'as usual',
    parse(typed) {
      const side = CHANNEL_PLACES.find((place) => place === typed.toLowerCase());
      if (side) return side;
      throw refuse(typed, listAlternatives(CHANNEL_PLACES));
    },
  },
  unit: {
    label: 'Unit',
    help: 'Of the samples after --scale, such as uV, where the recording names none.',
    placeholder: 'unit',
    otherwise: 'such as µV',
    parse(typed) {
      if (/^\P{Cc}{1,16}$/u.test(typed) && !/^[\d.]/.test(typed)) return typed;
      throw refuse(typed, 'a short name such as uV, and put any factor in --scale');
    },
  },
  scale: {
    label: 'Scale',
    help: 'What one count is in --unit, such as 0.195, where the recording names no unit.',
    placeholder: 'factor',
    otherwise: '1',
    parse(typed) {
      const scale = parseQuantity(typed, '');
      if (Math.abs(scale) >= 1e-30 && Math.abs(scale) <= 1e30) return scale;
      throw refuse(typed, 'a factor other than 0');
    },
  },
};

export const FACT_NAMES = Object.keys(FACTS) as FactName[];

function refuse(typed: string, wanted: string): Error {
  return inputError('bad-parameter', `it cannot be ${quote(typed)}; use ${wanted}.`);
}

function wholeNumber(typed: string, minimum: number, maximum: number): number {
  const value = Number(typed);
  if (Number.isInteger(value) && value >= minimum && value <= maximum) return value;
  throw refuse(typed, `a whole number from ${minimum} to ${maximum}`);
}

function keyOf(name: FactName): string {
  return name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

export function flagOf(name: FactName): string {
  return `--${keyOf(name)}`;
}

export function parseFacts(typed: TypedFacts): Facts {
  const given = FACT_NAMES.filter((name) => typed[name]?.trim());
  return Object.fromEntries(
    given.map((name) => [
      name,
      withPlace(FACTS[name].label, () => FACTS[name].parse(typed[name]!.trim())),
    ]),
  );
}

/** A question mark that is not followed by facts alone belongs to the path. */
export function splitRecordingName(recording: string): { path: string; typed: TypedFacts } {
  const [, path, query] = /^(.*)\?([^?/\\]+)$/s.exec(recording) ?? [];
  const pairs = (query ?? '').split('&').map((pair) => {
    const [, key, value = ''] = /^([^=]*)=(.*)$/s.exec(pair) ?? [];
    const unescaped = value.replace(/%(25|26|2F|3F|5C)/g, decodeURIComponent);
    return [FACT_NAMES.find((name) => keyOf(name) === key), unescaped];
  });
  return pairs.every(([name]) => name)
    ? { path, typed: Object.fromEntries(pairs) as TypedFacts }
    : { path: recording, typed: {} };
}

/** The recording with these facts over those it has. An empty one is taken away. */
export function withFacts(recording: string, facts: TypedFacts): string {
  const { path, typed } = splitRecordingName(recording);
  const pairs = FACT_NAMES.flatMap((name) => {
    const value = facts[name] ?? typed[name];
    return value ? `${keyOf(name)}=${value.replace(/[%&/?\\]/g, encodeURIComponent)}` : [];
  });
  return pairs.length > 0 ? `${path}?${pairs.join('&')}` : path;
}

/** Moves the facts among `values` into the recording under `key`. Names in `taken` are no facts. */
export function takeFacts(
  values: Record<string, unknown>,
  key: string,
  taken: readonly string[] = [],
): Record<string, unknown> {
  const { [key]: recording, ...rest } = values;
  const facts: TypedFacts = {};
  for (const name of FACT_NAMES.filter((fact) => !taken.includes(fact))) {
    const value = rest[name];
    if (typeof value !== 'string' && typeof value !== 'number') continue;
    if (value !== '') facts[name] = `${value}`;
    delete rest[name];
  }
  if (typeof recording === 'string' && recording)
    return { ...rest, [key]: withFacts(recording, facts) };
  const [stray] = Object.keys(facts) as (FactName | undefined)[];
  if (!stray) return { ...rest, [key]: recording };
  throw inputError(
    'bad-parameter',
    `${flagOf(stray)} describes a recording; name one, or leave it out.`,
  );
}

export function pathOfRecording(recording: string): string {
  return splitRecordingName(recording).path;
}
