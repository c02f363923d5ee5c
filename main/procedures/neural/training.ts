import { basename } from 'node:path';
import { inputError } from '@shared/errors';
import type { LearnedDecoder } from '@shared/neural/decoders';
import type { Goals } from '@shared/neural/scheme';
import { NeuralDriver } from '../../chips/neuralDriver';
import type { Training, TrainingRequest } from '../../jobs/train';
import { quantity, wholeNumber } from '../parameters';
import type { ProcedureContext, Setting } from '../procedure';

export const GOAL_PARAMETERS = {
  targetSnr: quantity('dB', [0.1, 100], {
    label: 'Target SNR',
    help: 'For lbcs8: find the thresholds that leave this mean SNR with the linear decoder.',
  }).optional(),
  targetRate: quantity('b/s', [1, 1e9], {
    label: 'Target bit rate',
    help: "For lbcs8: find the thresholds that keep the channels in use within this rate, such as 30k, at the chip's own sample rate.",
  }).optional(),
  measurements: wholeNumber([1, 16], {
    label: 'Sums an instant (M)',
    help: 'For mcs16. By default as the chip is set, which is 4 at reset.',
  }).optional(),
  thresholdFactor: wholeNumber([1, 255], {
    label: 'Threshold factor (C)',
    help: 'For spike-cs: the threshold over the mean energy. By default as the chip is set, which is 32 at reset.',
  }).optional(),
};

const GOAL_OWNERS: Record<keyof Goals, [string, string]> = {
  targetSnr: ['A target SNR', 'lbcs8'],
  targetRate: ['A target bit rate', 'lbcs8'],
  measurements: ['A number of sums', 'mcs16'],
  thresholdFactor: ['A threshold factor', 'spike-cs'],
};

export function checkGoals(goals: Goals, { map }: Setting): void {
  const { scheme } = new NeuralDriver(map);
  for (const [goal, [name, chip]] of Object.entries(GOAL_OWNERS)) {
    if (goals[goal as keyof Goals] === undefined || goal in scheme.goals) continue;
    throw inputError(
      'bad-parameter',
      `${name} means nothing to ${map.chip}; leave it out, or name the chip ${chip}.`,
    );
  }
  if (goals.targetSnr !== undefined && goals.targetRate !== undefined) {
    throw inputError('bad-parameter', 'Thresholds can meet one target; give an SNR or a bit rate.');
  }
}

export type TrainingParameters = Goals & { file: string; channels?: string };

export async function trainOn(
  context: ProcedureContext,
  { file, channels, targetSnr, targetRate, measurements, thresholdFactor }: TrainingParameters,
  plan: Pick<TrainingRequest, 'values' | 'keptRoles' | 'decoder' | 'detector'>,
): Promise<Training> {
  const goals = { targetSnr, targetRate, measurements, thresholdFactor };
  context.progress('Learning', 0);
  const training = await context.jobs.run(
    'train',
    { path: file, channels, map: context.map, goals, ...plan },
    { signal: context.signal, onProgress: (fraction) => context.progress('Learning', fraction) },
  );
  training.warnings.forEach(context.warn);
  if (training.simulated) context.markSimulated();
  return training;
}

/** Undefined for a scheme whose decoders learn nothing. */
export function decoderLearnedIn(
  { decoder, channels }: Training,
  path: string,
): LearnedDecoder | undefined {
  return decoder && { trainedOn: basename(path), sampleRateHz: channels[0].rateHz, ...decoder };
}
