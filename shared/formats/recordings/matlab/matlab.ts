// A recording in a MAT-file: which variable holds the samples, and what the others say of them.
import { inputError } from '../../../errors';
import { listAlternatives, onOneLine, quote } from '../../../text/phrases';
import { channelsOfArray } from '../array';
import { CHANNEL_PLACES } from '../facts';
import { readExactly } from '../grid';
import { ASKS_UNIT, type RecordingFormat } from '../reader';
import { decodeSamples, latinText, SAMPLE_BYTES } from '../sampleTypes';
import { InflatedSource } from './inflated';
import { listVariables, type NumericVariable, type Variables } from './variables';

const RATE_NAME =
  /^(?:fs|sr|sf|srate|sfreq|fsamp(?:le)?|rate|samp(?:le|ling)?(?:rate|freq(?:uency)?))(?:hz)?$/;
const TIME_NAME = /^(?:t|times?|timestamps?|tvec|timevector)(?:m?s)?$/;
const LABELS_NAME = /^(?:(?:ch|chan|channel)?(?:labels?|names?)|channels)$/;
const UNIT_NAME = /^units?$/;
/** An array this much shorter than the longest is events or settings, not a rival. */
const SHORTEST_SHARE = 0.1;
const MOST_OFFERED = 100;
const MOST_NAMED = 8;

export function looksLikeMatlab(start: Uint8Array): boolean {
  const ending = latinText(start.subarray(124, 128));
  return (ending === '\0\x01IM' || ending === '\x01\0MI') && !start.subarray(0, 4).includes(0);
}

export const matlab: RecordingFormat = {
  facts: ['variable', 'channelsIn'],
  isSlow: true,
  asks(reading) {
    const { arrays } = listVariables(reading);
    const candidates = candidatesOf(arrays);
    const chosen = candidates.find(({ name }) => name === reading.facts.variable) ?? candidates[0];
    const variable = candidates.slice(0, MOST_OFFERED).map(({ name }) => name);
    return {
      ...(!(chosen && rateFor(chosen, arrays)) && { sampleRate: [] }),
      ...(variable.length > 1 && { variable }),
      channelsIn: CHANNEL_PLACES,
      ...ASKS_UNIT,
    };
  },
  read(reading) {
    const variables = listVariables(reading);
    const array = chooseArray(variables.arrays, reading.facts.variable);
    const { channels, samples } = channelsOfArray(
      array.source,
      array,
      reading.facts,
      array.isWhole,
    );
    if (array.source instanceof InflatedSource) array.source.verify();
    const names = textsFor(array, variables, LABELS_NAME, channels.length);
    const units =
      textsFor(array, variables, UNIT_NAME, channels.length) ??
      textsFor(array, variables, UNIT_NAME, 1);
    return {
      format: `MATLAB (${onOneLine(array.name)})`,
      rateHz: rateFor(array, variables.arrays),
      channels: channels.map(({ name, unit }, channel) => ({
        name: names?.[channel] || name,
        unit: units?.[channel % units.length] || unit,
      })),
      samples,
    };
  },
};

function lengthOf({ shape }: NumericVariable): number {
  return shape.reduce((longest, side) => Math.max(longest, side), 0);
}

/** `EEG.s_rate` gives `srate`. */
function lastNameOf(name: string): string {
  return name.replace(/.*\.|\{\d+\}|_/g, '').toLowerCase();
}

/** Longest first. */
function candidatesOf(arrays: NumericVariable[]): NumericVariable[] {
  return arrays
    .filter((array) => lengthOf(array) > 1 && !TIME_NAME.test(lastNameOf(array.name)))
    .sort((a, b) => lengthOf(b) - lengthOf(a));
}

function chooseArray(arrays: NumericVariable[], wanted: string | undefined): NumericVariable {
  const candidates = candidatesOf(arrays);
  const rivals = candidates.filter(
    (array) => lengthOf(array) >= SHORTEST_SHARE * lengthOf(candidates[0]),
  );
  const named = arrays.find(({ name }) => name === wanted);
  if (named) return named;
  if (rivals.length === 1 && !wanted) return rivals[0];
  if (rivals.length === 0) {
    throw inputError(
      'no-signals',
      'it holds no full array of real numbers; save the samples as a plain matrix.',
    );
  }
  const offered = (wanted ? candidates : rivals)
    .slice(0, MOST_NAMED)
    .map(({ name, shape }) => `${onOneLine(name)} (${shape.join(' × ')})`);
  throw inputError(
    'no-variable',
    `it has ${wanted ? `no real array ${quote(wanted)}` : 'several arrays'}; choose ${listAlternatives(offered)} with --variable.`,
  );
}

/** Those in the array's own structure, or else in the nearest one around it that has any. */
function nearest<Item extends { name: string }>(array: NumericVariable, items: Item[]): Item[] {
  const parents = array.name.split('.').slice(0, -1);
  for (let depth = parents.length; depth >= 0; depth--) {
    const prefix = parents.slice(0, depth).map((parent) => `${parent}.`);
    const within = items.filter(({ name }) => name.startsWith(prefix.join('')));
    const direct = within.filter(({ name }) => name.split('.').length === depth + 1);
    if (within.length > 0) return direct.length > 0 ? direct : within;
  }
  return [];
}

/** Undefined where no variable gives it, or two disagree. */
function rateFor(array: NumericVariable, arrays: NumericVariable[]): number | undefined {
  const scalars = arrays.filter(
    (other) => lengthOf(other) === 1 && RATE_NAME.test(lastNameOf(other.name)),
  );
  const rates = nearest(array, scalars).map((scalar) => {
    const bytes = readExactly(scalar.source, scalar.offsetBytes, SAMPLE_BYTES[scalar.type]);
    return decodeSamples(bytes, scalar, new Float64Array(1))[0];
  });
  return new Set(rates).size === 1 ? rates[0] : undefined;
}

function textsFor(
  array: NumericVariable,
  { texts }: Variables,
  pattern: RegExp,
  length: number,
): string[] | undefined {
  const fitting = [...texts]
    .map(([name, list]) => ({ name, list }))
    .filter(({ name, list }) => list.length === length && pattern.test(lastNameOf(name)));
  return nearest(array, fitting).at(0)?.list;
}
