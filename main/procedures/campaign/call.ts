// A procedure with its parameters, as a plan or a sweep names it.
import { isAbsolute } from 'node:path';
import type { MetricUnits } from '@shared/contract/procedure';
import { inputError } from '@shared/errors';
import { pathOfRecording, FACT_NAMES } from '@shared/formats/recordings/facts';
import { nearestName, quote } from '@shared/text/phrases';
import { regularFileBytes } from '../../files/read';
import type { InstrumentKind } from '../../instruments/kinds';
import { describeParameters, parseParameters } from '../parameters';
import type { Procedure, Setting } from '../procedure';

export type Typed = Record<string, string | string[]>;

export interface Call {
  procedure: Procedure;
  typed: Typed;
}

/** `text` is a command without "chipbench": `serdes bathtub --lane 3`. `given` goes over its options. */
export function parseCall(
  procedures: readonly Procedure[],
  text: string,
  given: [string, string | string[]][] = [],
): Call {
  const words = Array.from(text.matchAll(/(?:[^\s"']+|"[^"]*"|'[^']*')+/g), ([word]) =>
    word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'),
  );
  const name = words
    .splice(0, words[0]?.includes('.') || words.length === 1 ? 1 : 2)
    .join('.')
    .toLowerCase();
  const procedure = procedures.find((candidate) => candidate.name === name);
  if (!procedure) {
    const nearest = nearestName(
      name,
      procedures.map((candidate) => candidate.name),
    )?.replace('.', ' ');
    throw inputError(
      'unknown-procedure',
      `There is no procedure ${quote(name.replace('.', ' '))}; ${nearest ? `did you mean "${nearest}"?` : 'see chipbench --help.'}`,
    );
  }
  const parameters = describeParameters(procedure.parameters);
  const pairs: [string, string | string[]][] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [, flag, value] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    pairs.push(
      flag
        ? [flag, value ?? words.shift() ?? '']
        : [parameters.find(({ positional }) => positional)?.name ?? word, word],
    );
  }
  const typed: Typed = {};
  for (const [key, value] of [...pairs, ...given]) {
    const own = parameterName(procedure, key);
    const isList = /^(?:texts|inputFiles)$/.test(
      parameters.find((parameter) => parameter.name === own)?.kind ?? '',
    );
    typed[own] = isList ? [typed[own] ?? [], value].flat() : [value].flat().join();
  }
  return { procedure, typed };
}

/** `sample-rate` or `sampleRate`, in any case. */
export function parameterName({ name, parameters }: Procedure, key: string): string {
  const described = describeParameters(parameters);
  const names = [
    ...described.map((parameter) => parameter.name),
    ...(described.some(({ isRecording }) => isRecording) ? FACT_NAMES : []),
  ];
  const found = names.find(
    (candidate) => candidate.toLowerCase() === key.toLowerCase().replace(/[-_]/g, ''),
  );
  if (found) return found;
  const nearest = nearestName(key, names);
  throw inputError(
    'bad-parameter',
    `"${name.replace('.', ' ')}" has no option ${quote(key)}; ${nearest ? `did you mean ${nearest}?` : 'see its --help.'}`,
  );
}

/** Maps the names of the files that it reads and writes. */
export function withPaths(
  { procedure, typed }: Call,
  pathOf: (name: string, isOutput: boolean) => string,
): Call {
  const mapped = describeParameters(procedure.parameters).flatMap(
    ({ name, kind, builtIns }): [string, string | string[]][] => {
      const value = typed[name] as string | string[] | undefined;
      if (!value || !/File|Folder/.test(kind) || builtIns?.includes(String(value).toLowerCase()))
        return [];
      const map = (path: string): string => pathOf(path, kind === 'outputFile');
      return [[name, Array.isArray(value) ? value.map(map) : map(value)]];
    },
  );
  return { procedure, typed: { ...typed, ...Object.fromEntries(mapped) } };
}

export function instrumentsOf({ procedure, typed }: Call): readonly InstrumentKind[] {
  return procedure.needsBoard && !(procedure.runOnFile && typed.file)
    ? (procedure.instruments ?? [])
    : [];
}

/**
 * All that can be checked with no bench, and the metrics that the call can give. `isToCome` tells a
 * file that an earlier step has yet to write.
 */
export function checkCall(
  { procedure, typed }: Call,
  setting: Setting,
  isToCome: (path: string) => boolean = () => false,
): MetricUnits {
  const described = describeParameters(procedure.parameters);
  const inputs = described.filter(({ name, kind }) => /^inputFile/.test(kind) && typed[name]);
  const later = inputs
    .filter(({ name }) => [typed[name]].flat().some(isToCome))
    .map(({ name }) => name);
  const schema = procedure.parameters.omit(
    Object.fromEntries(later.map((name) => [name, true as const])) as Record<never, true>,
  );
  const parameters = parseParameters(
    schema,
    Object.fromEntries(Object.entries(typed).filter(([name]) => !later.includes(name))),
  );
  for (const path of inputs.flatMap(
    ({ name }) => (parameters[name] as string | string[] | undefined) ?? [],
  )) {
    if (isAbsolute(path)) regularFileBytes(pathOfRecording(path));
  }
  if (procedure.interactive && !parameters.seconds)
    throw inputError(
      'bad-parameter',
      `"${procedure.title}" would run until stopped; give it seconds.`,
    );
  const isOnFile = procedure.needsBoard && procedure.runOnFile && typed.file;
  if (!isOnFile) procedure.checkMap?.(setting.map);
  if (later.every((name) => name === 'file') && !(isOnFile && later.length > 0))
    procedure.check?.(parameters, setting);
  return procedure.metricsFor?.(parameters, setting.map) ?? procedure.metrics;
}
