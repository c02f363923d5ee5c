import type { OpenFacts } from '@shared/formats/recordings/facts';
import { openFactsOf } from '../files/recordings';
import { exampleIn } from '../files/seizures/folder';
import { crosstalkInFile, noiseInFile, readGains } from './amplifierFiles';
import { measureCapture } from './captures';
import { analyseChannel } from './channel';
import { linearityOfFile, spectrumOfFile, spectrumOfRecord } from './converter';
import { decodeAgain } from './decodeAgain';
import { findDepolarisations, writeCortex } from './depolarisation';
import { averageRecording, describeAverages } from './evoked';
import { scorePlayback } from './playback/score';
import { exportTraces } from './exportTraces';
import { evaluateScheme, sampleRecording, scoreSample } from './compression';
import { designLoop, proposeLoop, shapeLoops } from './loops';
import { predictEye, previewEye } from './predict';
import { describeRecording, recordingTraces } from './traces';
import { compareRuns, listRuns, writeReport } from './runs';
import { detectInFile, detectInPlayback } from './seizures/detect';
import { writeExampleStudy } from './seizures/example';
import { describeStudy, trainDetector } from './seizures/train';
import { measureRadio, measureRadioFile } from './radio';
import { measureStability } from './stability';
import { train } from './train';

/** Work that takes long enough to starve a port. Inputs and results are plain data. */
export const JOBS = {
  train,
  scorePlayback,
  decodeAgain,
  evaluateScheme,
  sampleRecording,
  scoreSample,
  averageRecording,
  describeAverages,
  findDepolarisations,
  writeCortex,
  analyseChannel,
  measureCapture,
  readGains,
  noiseInFile,
  crosstalkInFile,
  measureStability,
  spectrumOfFile,
  spectrumOfRecord,
  linearityOfFile,
  measureRadio,
  measureRadioFile,
  predictEye,
  previewEye,
  designLoop,
  shapeLoops,
  proposeLoop,
  describeRecording,
  recordingTraces,
  openFactsOf: (name: string): OpenFacts => openFactsOf(exampleIn(name)),
  describeStudy,
  trainDetector,
  detectInFile,
  detectInPlayback,
  writeExampleStudy,
  exportTraces,
  listRuns,
  compareRuns,
  writeReport,
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

export async function runJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  onProgress: (fraction: number) => void,
): Promise<JobResult<Name>> {
  const job = JOBS[name] as (input: unknown, report: typeof onProgress) => unknown;
  return (await job(input, onProgress)) as JobResult<Name>;
}
