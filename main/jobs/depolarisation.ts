import type { Findings } from '@shared/contract/findings';
import { withPlace } from '@shared/errors';
import { EdfWriter } from '@shared/formats/edf/writer';
import { indices } from '@shared/math/arrays';
import { surveyFindings } from '@shared/neural/depolarisation/findings';
import {
  CortexGenerator,
  GENERATED_RAIL_UV,
  type Episode,
} from '@shared/neural/depolarisation/generator';
import { surveyRecording, type SurveyRequest } from '@shared/neural/depolarisation/survey';
import { withRecording } from '../files/recordings';
import { FileSink } from '../files/write';

export function findDepolarisations(
  request: SurveyRequest & { path: string; pitchMm: number | undefined },
  onProgress: (fraction: number) => void,
): { findings: Findings; warnings: string[]; simulated: boolean; hasReconstruction: boolean } {
  return withRecording(request.path, (recording) => {
    const survey = withPlace(request.path, () => surveyRecording(recording, request, onProgress));
    return {
      findings: surveyFindings(survey, request, request.pitchMm),
      warnings: survey.warnings,
      simulated: recording.info.simulated,
      hasReconstruction: recording.info.channels.some(({ isReconstruction }) => isReconstruction),
    };
  });
}

export interface CortexPlan {
  path: string;
  channelCount: number;
  /** Both are whole. */
  rateHz: number;
  durationS: number;
  episodes: Episode[];
  seed: number;
}

/** As EDF+, marked simulated, with each episode as an annotation. */
export async function writeCortex(
  { path, channelCount, rateHz, durationS, episodes, seed }: CortexPlan,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const lanes = indices(channelCount);
  const nameOf = (lane: number): string => `E${lane + 1}`;
  const generators = lanes.map((lane) => {
    const own = episodes.filter((episode) => episode.lane === lane);
    return new CortexGenerator(own, rateHz, seed, lane);
  });
  const sink = new FileSink(path);
  try {
    const writer = new EdfWriter(sink, {
      channels: lanes.map((lane) => ({
        label: nameOf(lane),
        unit: 'uV',
        physicalMinimum: -GENERATED_RAIL_UV,
        physicalMaximum: GENERATED_RAIL_UV,
        note: 'generated',
      })),
      samplesPerRecord: rateHz,
      recordDurationS: 1,
      annotationBytes: 128,
      discontinuous: false,
      startedAt: new Date(),
      equipment: 'chipbench',
      simulated: true,
    });
    for (const { kind, lane, onsetS } of episodes) {
      writer.annotate({ onsetS, durationS: 0, text: `generated ${kind} on ${nameOf(lane)}` });
    }
    const record = lanes.map(() => new Float64Array(rateHz));
    for (let second = 0; second < durationS; second++) {
      generators.forEach((generator, lane) => generator.fill(record[lane]));
      writer.append(record);
      onProgress(second / durationS);
    }
    writer.close();
  } finally {
    await sink.close();
  }
}
