import type { ProcedureDescription } from '@shared/contract/procedure';
import { inputError } from '@shared/errors';
import { quote } from '@shared/text/phrases';
import { adcLinearity } from './converter/linearity';
import { adcSpectrum } from './converter/spectrum';
import { adcSweep } from './converter/sweep';
import { amplifierCrosstalk } from './converter/amplifier/crosstalk';
import { figuresOfMerit } from './converter/amplifier/merit';
import { amplifierNoise } from './converter/amplifier/noise';
import { amplifierRejection } from './converter/amplifier/rejection';
import { amplifierResponse } from './converter/amplifier/response';
import { linkTest } from './linkTest';
import { budget } from './neural/budget';
import { compare } from './neural/compare';
import { decode } from './neural/decode';
import { depolarisation, depolarisationExample } from './neural/depolarisation';
import { evoked } from './neural/evoked';
import { exportRecording } from './neural/export';
import { learn, learnAndProgram, spikes } from './neural/learn';
import { evaluate } from './neural/evaluate';
import { playback } from './neural/playback';
import { program } from './neural/program';
import { record } from './neural/record';
import { deploy } from './neural/seizure/deploy';
import { detect } from './neural/seizure/detect';
import { exampleStudy } from './neural/seizure/example';
import { seizure } from './neural/seizure/train';
import { describeParameters } from './parameters';
import { design } from './pll/design';
import { designMap } from './pll/designMap';
import { lock } from './pll/lock';
import { transfer } from './pll/transfer';
import { proposeLoop, tune } from './pll/tune';
import type { Procedure } from './procedure';
import { phaseNoise } from './pll/phaseNoise';
import { stability } from './pll/stability';
import { implantBudget } from './power/budget';
import { link } from './power/link';
import { supplyByMode } from './power/modes';
import { pulse } from './power/pulse';
import { regulator } from './power/regulator';
import { plansOver } from './campaign/plan';
import { sweepOver } from './campaign/sweep';
import { sampleFields } from './registers/sample';
import { registerTest } from './registers/test';
import { bathtub } from './serdes/bathtub';
import { calibrate } from './serdes/calibrate';
import { channel } from './serdes/channel';
import { eye } from './serdes/eye';
import { predict } from './serdes/predict';
import { scan } from './serdes/scan';
import { waveform } from './serdes/waveform';

const MEASUREMENTS: Procedure[] = [
  learn,
  program,
  learnAndProgram,
  playback,
  record,
  decode,
  exportRecording,
  budget,
  spikes,
  evoked,
  depolarisation,
  depolarisationExample,
  evaluate,
  compare,
  seizure,
  detect,
  deploy,
  exampleStudy,
  channel,
  calibrate,
  bathtub,
  eye,
  predict,
  waveform,
  scan,
  lock,
  transfer,
  design,
  designMap,
  proposeLoop,
  tune,
  phaseNoise,
  stability,
  adcSpectrum,
  adcSweep,
  adcLinearity,
  amplifierResponse,
  amplifierNoise,
  amplifierRejection,
  amplifierCrosstalk,
  figuresOfMerit,
  registerTest,
  sampleFields,
  linkTest,
  supplyByMode,
  regulator,
  link,
  implantBudget,
  pulse,
];

const sweep = sweepOver(MEASUREMENTS);
export const PLANS = plansOver(MEASUREMENTS, sweep);
export const PROCEDURES = [...MEASUREMENTS, sweep, PLANS.procedure];

export function procedureNamed(name: string): Procedure {
  const procedure = PROCEDURES.find((candidate) => candidate.name === name);
  if (procedure) return procedure;
  throw inputError(
    'unknown-procedure',
    `There is no procedure ${quote(name)}; see chipbench --help.`,
  );
}

export function describeProcedure(procedure: Procedure): ProcedureDescription {
  const { name, title, summary, needsBoard, parameters, metrics } = procedure;
  const takesFile = procedure.needsBoard && 'runOnFile' in procedure;
  return {
    name,
    title,
    summary,
    needsBoard: needsBoard && !takesFile,
    parameters: describeParameters(parameters),
    metrics,
  };
}
