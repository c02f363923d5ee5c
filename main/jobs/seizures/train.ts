import type { OpenedStudy } from '@shared/contract/api';
import type { Findings } from '@shared/contract/findings';
import { inputError, withPlace } from '@shared/errors';
import type { SeizureLabel } from '@shared/formats/seizureLabels';
import { Random } from '@shared/math/random';
import type { AlarmTiming } from '@shared/neural/seizure/alarms';
import type { Detector } from '@shared/neural/seizure/detector';
import { commonElectrodes, locate } from '@shared/neural/seizure/electrodes';
import { validationFindings, validationWarnings } from '@shared/neural/seizure/findings';
import type { Study } from '@shared/neural/seizure/study';
import { validate } from '@shared/neural/seizure/validate';
import { listSome } from '@shared/text/phrases';
import { filesOfRecording, withRecording } from '../../files/recordings';
import {
  annotationTexts,
  readStudy,
  type LabelledStudy,
  type StudyRequest,
} from '../../files/seizures/study';

const MOST_TEXTS_SHOWN = 200;

export interface DetectorRequest extends StudyRequest, AlarmTiming {
  channels: string | undefined;
  chipChannels: number;
  /** Shuffles the labels. */
  shuffleSeed: number | undefined;
}

export interface TrainedDetector {
  detector: Detector;
  findings: Findings;
  seizures: SeizureLabel[];
  inputs: string[];
  warnings: string[];
}

export function describeStudy(request: StudyRequest): OpenedStudy {
  const { files, labelSource, warnings } = readStudy(request);
  return {
    files: files.map(({ name, path, info: { durationS }, seizures }) => ({
      name,
      path,
      durationS,
      seizures,
    })),
    labelSource,
    annotationTexts: annotationTexts(files).slice(0, MOST_TEXTS_SHOWN),
    warnings,
  };
}

export function trainDetector(
  request: DetectorRequest,
  onProgress: (fraction: number) => void,
): TrainedDetector {
  const { chipChannels, smoothingS, refractoryS, shuffleSeed } = request;
  const labelled = readStudy(request);
  const { files, listPath } = labelled;
  const seizures = files.flatMap(({ name, seizures }) =>
    seizures.map((span) => ({ file: name, ...span })),
  );
  if (seizures.length === 0) refuseUnlabelled(labelled);

  const named = files.map(({ name, info: { channels } }) => ({ name, channels }));
  const { electrodes, sampleRateHz, warnings } = withPlace(request.folder, () =>
    commonElectrodes(named, request.channels),
  );
  const study: Study = {
    electrodes,
    sampleRateHz,
    files: files.map(({ name, path, info: { durationS }, seizures }, index) => ({
      name,
      durationS,
      seizures,
      located: locate(electrodes, sampleRateHz, named[index]),
      withRecording: (use) => withRecording(path, use),
    })),
  };
  const shuffle = shuffleSeed === undefined ? undefined : new Random(shuffleSeed, 'labels');
  const plan = { chipChannels, smoothingS, refractoryS, shuffle };
  const validation = validate(study, plan, onProgress);
  const { channels, trees, threshold } = validation.final;
  const simulated = files.some(({ info }) => info.simulated);
  const findings = validationFindings(study, validation, shuffle !== undefined);
  findings.details = { ...findings.details, labelSource: labelled.labelSource };
  const decoded = files.filter(({ info }, index) =>
    study.files[index].located.some(
      ({ fileChannel }) => info.channels[fileChannel].isReconstruction,
    ),
  );
  if (decoded.length > 0) {
    warnings.push(
      `Rows that were not sent are missing from ${listSome(decoded.map(({ name }) => name))}, which went through compression; train on raw signals.`,
    );
  }
  return {
    detector: {
      sampleRateHz,
      channels,
      trees,
      rule: { threshold, smoothingS, refractoryS },
      simulated,
    },
    findings,
    seizures,
    inputs: [
      ...files.flatMap(({ path }) => filesOfRecording(path)),
      ...(listPath ? [listPath] : []),
    ],
    warnings: [...labelled.warnings, ...warnings, ...validationWarnings(validation, plan)],
  };
}

function refuseUnlabelled({ files, labelSource, warnings }: LabelledStudy): never {
  const texts = annotationTexts(files);
  const advice =
    texts.length > 0
      ? `name the annotation that means one, among ${listSome(texts)}, or give a list of seizures`
      : 'give a list of seizures, or mark them in the Seizures tab';
  const mismatch = warnings.filter((warning) => warning.startsWith('The labels'));
  throw inputError(
    'no-seizures',
    [...mismatch, `By ${labelSource}, no recording has a seizure; ${advice}.`].join(' '),
  );
}
