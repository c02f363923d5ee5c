// The instrument's side of SCPI's syntax: headers in long and short form, and parameters.

/** An entry for the error queue, with a code of SCPI-99. */
export class ScpiError extends Error {
  constructor(
    readonly code: number,
    text: string,
  ) {
    super(text);
  }
}

export type Answer = string | Uint8Array | void;

/** By header as manuals print it, such as `[:SOURce]:FREQuency?`. A query returns its answer. */
export type Commands = Record<string, (parameter: string) => Answer>;

const MULTIPLIERS = new Map(Object.entries({ '': 1, K: 1e3, M: 1e6, G: 1e9 }));

/** Matches a header from the root, in either form, with or without its optional nodes. */
export function headerPattern(printed: string): RegExp {
  const source = printed
    .replace(/[*?]/g, '\\$&')
    .replace(/[a-z]+/g, '(?:$&)?')
    .replaceAll('[', '(?:')
    .replaceAll(']', ')?');
  return new RegExp(`^${source}$`, 'i');
}

/** The commands of one line. After a semicolon, a header goes on from the node before it. */
export function splitMessage(line: string): { header: string; parameter: string }[] {
  let path = ':';
  const units = line.split(';').map((unit) => unit.trim());
  return units.filter(Boolean).map((unit) => {
    const [typed] = unit.split(/\s/, 1);
    const header = /^[:*]/.test(typed) ? typed : path + typed;
    if (header.startsWith(':')) path = header.slice(0, header.lastIndexOf(':') + 1);
    return { header, parameter: unit.slice(typed.length).trim() };
  });
}

export function numberIn(
  parameter: string,
  [lowest, highest]: readonly [number, number],
  unit: '' | 'HZ' | 'DBM' = '',
): number {
  const text = required(parameter);
  if (/^MIN(IMUM)?$/.test(text)) return lowest;
  if (/^MAX(IMUM)?$/.test(text)) return highest;
  const match = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:E[+-]?\d+)?)\s*([A-Z]*)$/.exec(text);
  if (!match) throw new ScpiError(-104, 'Data type error');
  const [, digits, suffix] = match;
  const prefix = unit === 'HZ' ? /^(.?)HZ$/.exec(suffix)?.[1] : undefined;
  const multiplier = MULTIPLIERS.get(suffix === unit ? '' : (prefix ?? (suffix && '?')));
  if (multiplier === undefined) throw new ScpiError(-131, 'Invalid suffix');
  const value = Number(digits) * multiplier;
  if (value < lowest || value > highest) throw new ScpiError(-222, 'Data out of range');
  return value;
}

/** Returns the short form of the choice, as a query would. */
export function choiceOf(parameter: string, choices: readonly string[]): string {
  const text = required(parameter).replace(/\s/g, '');
  const choice = choices.find((printed) => headerPattern(printed).test(text));
  if (choice === undefined) throw new ScpiError(-224, 'Illegal parameter value');
  return choice.replace(/[a-z]/g, '');
}

export function isOn(parameter: string): boolean {
  return ['ON', '1'].includes(choiceOf(parameter, ['ON', 'OFF', '1', '0']));
}

export function formatReal(value: number): string {
  return value.toExponential(11).toUpperCase();
}

function required(parameter: string): string {
  if (parameter === '') throw new ScpiError(-109, 'Missing parameter');
  return parameter.toUpperCase();
}
