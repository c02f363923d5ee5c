import { isAbsolute } from 'node:path';
import type { Run } from '@shared/contract/run';
import { inputError } from '@shared/errors';
import { regularFileBytes } from '../files/read';
import { filesOfRecording } from '../files/recordings';
import { isSameFile, prepareOutput } from '../files/write';
import { describeParameters, parseParameters } from '../procedures/parameters';
import type { Procedure } from '../procedures/procedure';
import type { Session } from './connection/session';
import type { RunEnvironment } from './runEnvironment';

/** A procedure with parameters that have been checked, which needs no bench. */
export interface PreparedRun {
  procedure: Procedure;
  parameters: Record<string, unknown>;
  profilePath: string | undefined;
  inputs: Run['inputs'];
  /** Present where it repeats a stored run. */
  repeat?: {
    setting: Partial<Pick<RunEnvironment, 'seed' | 'definition'>>;
    restore: (session?: Session) => Promise<Pick<Run, 'repeatOf' | 'warnings'>>;
  };
}

export function prepareRun(
  procedure: Procedure,
  typed: Record<string, unknown>,
  profilePath?: string,
): PreparedRun {
  return prepareParsed(procedure, parseParameters(procedure.parameters, typed), profilePath);
}

export function prepareParsed(
  procedure: Procedure,
  parameters: Record<string, unknown>,
  profilePath?: string,
): PreparedRun {
  const filesOf = (kind: string): string[] =>
    describeParameters(procedure.parameters)
      .filter((parameter) => parameter.kind === kind && parameters[parameter.name] !== undefined)
      .flatMap(({ name, isRecording }) =>
        isRecording
          ? filesOfRecording(parameters[name] as string)
          : (parameters[name] as string | string[]),
      );
  // The name of a built-in model stands where a path could.
  const inputPaths = [...filesOf('inputFile').filter(isAbsolute), ...filesOf('inputFiles')];
  const inputs = [...inputPaths, ...(profilePath ? [profilePath] : [])].map((path) => ({
    path,
    bytes: regularFileBytes(path),
  }));
  for (const output of filesOf('outputFile')) {
    if (inputPaths.some((input) => isSameFile(input, output))) {
      throw inputError(
        'same-file',
        `${output} is also the input; choose another name for the output.`,
      );
    }
    prepareOutput(output);
  }
  const specialised = { ...procedure, ...procedure.specialise?.(parameters) };
  return { procedure: variantFor(specialised, parameters), parameters, profilePath, inputs };
}

function variantFor(procedure: Procedure, { file }: Record<string, unknown>): Procedure {
  if (!procedure.needsBoard || !procedure.runOnFile || file === undefined) return procedure;
  const { name, title, summary, parameters, metrics } = procedure;
  const [check, run] = [procedure.check?.bind(procedure), procedure.runOnFile.bind(procedure)];
  return { name, title, summary, parameters, metrics, check, needsBoard: false, run };
}
