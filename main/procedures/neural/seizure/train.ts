import { z } from 'zod';
import { inputError } from '@shared/errors';
import { parseTypedLabel } from '@shared/formats/seizureLabels';
import { NOT_A_MEDICAL_DEVICE } from '@shared/neural/seizure/detector';
import { NeuralDriver } from '../../../chips/neuralDriver';
import { checkDetectorPath, writeDetector } from '../../../files/seizures/detectors';
import { writeLabels } from '../../../files/seizures/labels';
import type { StudyRequest } from '../../../files/seizures/study';
import {
  choice,
  file,
  parseParameters,
  quantity,
  recordingFolder,
  text,
  texts,
} from '../../parameters';
import { defineProcedure } from '../../procedure';
import { CHT_CHIP } from './common';

const studySchema = z.object({
  folder: recordingFolder({
    label: 'Folder of recordings',
    help: "One patient's recordings. A CHB-MIT summary or a labels.csv in it is used, unless seizures are given in another way.",
    positional: true,
  }),
  labels: file('inputFile', ['csv', 'txt', 'tsv'], {
    label: 'List of seizures',
    help: 'A CHB-MIT summary, or a table with the columns file, start_s and end_s.',
  }).optional(),
  seizureText: texts({
    label: 'Annotations that mean a seizure',
    help: 'May be given many times. With no list of seizures, it is "seizure".',
  }).optional(),
  endText: texts({
    label: 'Annotations that end one',
    help: 'For seizures whose own annotation has no duration. May be given many times.',
  }).optional(),
  seizure: texts({
    label: 'Seizures',
    help: 'An interval in seconds, such as night.edf=2996-3036. May be given many times.',
    placeholder: 'file=start-end',
  }).optional(),
  leaveOut: texts({
    label: 'Recordings to leave out',
    help: 'The name of a file in the folder. May be given many times.',
    placeholder: 'name',
  }).optional(),
});

function requestOf({
  folder,
  labels,
  leaveOut,
  ...lists
}: z.output<typeof studySchema>): StudyRequest {
  const [seizure, seizureText, endText] = [lists.seizure, lists.seizureText, lists.endText].map(
    (list) => (list?.length ? list : undefined),
  );
  if ([labels, seizure, seizureText].filter(Boolean).length > 1) {
    throw inputError(
      'bad-parameter',
      'The seizures are given in more than one way; keep the list, the annotations or the intervals.',
    );
  }
  return { folder, labels, leaveOut, seizureText, endText, seizure: seizure?.map(parseTypedLabel) };
}

export function studyRequest(typed: Record<string, unknown>): StudyRequest {
  const own = Object.entries(typed).filter(([name]) => name in studySchema.shape);
  return requestOf(
    parseParameters(studySchema, Object.fromEntries(own)) as z.output<typeof studySchema>,
  );
}

export const seizure = defineProcedure({
  name: 'neural.seizure',
  title: 'Seizure detector',
  summary: `Choose channels and rows for a seizure detector, train it, and validate it on each sequence in turn. ${NOT_A_MEDICAL_DEVICE}`,
  ...CHT_CHIP,
  needsBoard: false,
  metrics: {
    windowAuc: '',
    sensitivityPercent: '%',
    seizures: '',
    falseAlarmsPerHour: '',
    falseAlarmsPerHourLow: '',
    falseAlarmsPerHourHigh: '',
    falseAlarms: '',
    seizureFreeHours: '',
    latencyS: 's',
    sequences: '',
  },
  parameters: studySchema.extend({
    channels: text({
      label: 'Channels to choose from',
      help: 'Numbers from 1, ranges or names, as in the first file. By default all that every file has.',
      placeholder: 'list',
    }).optional(),
    smoothing: quantity('s', [0, 600], {
      label: 'Smoothing',
      help: 'An alarm needs the mean score of this long to reach the threshold.',
      placeholder: 'time',
    }).default(4),
    refractory: quantity('s', [0, 86_400], {
      label: 'Refractory time',
      help: 'After an alarm there is no other for this long.',
      placeholder: 'time',
    }).default(30),
    control: choice(['none', 'shuffle'], {
      label: 'Control',
      help: 'shuffle deals the labels out at random, which should bring the AUC to 0.5. No detector is saved.',
    }).default('none'),
    out: file(
      'outputFile',
      ['json'],
      {
        label: 'Save the detector as',
        help: "XGBoost's JSON. By default it goes in the run's folder.",
      },
      checkDetectorPath,
    ).optional(),
  }),

  check(parameters) {
    requestOf(parameters);
    if (parameters.control === 'shuffle' && parameters.out) {
      throw inputError(
        'bad-parameter',
        'Shuffled labels give no detector to save; leave out one of the two.',
      );
    }
  },

  async run(context, parameters) {
    const { map, seed, jobs, signal, progress, output } = context;
    const isControl = parameters.control === 'shuffle';
    progress('Reading the recordings', 0);
    const { detector, findings, seizures, inputs, warnings } = await jobs.run(
      'trainDetector',
      {
        ...requestOf(parameters),
        channels: parameters.channels,
        chipChannels: new NeuralDriver(map).channels.length,
        smoothingS: parameters.smoothing,
        refractoryS: parameters.refractory,
        shuffleSeed: isControl ? seed : undefined,
      },
      { signal, onProgress: (fraction) => progress('Training and validating', fraction) },
    );
    inputs.forEach(context.input);
    warnings.forEach(context.warn);
    if (detector.simulated) context.markSimulated();
    context.report(findings);
    writeLabels(output('labels', 'labels.csv'), seizures);
    if (!isControl) writeDetector(output('detector', parameters.out ?? 'detector.json'), detector);
  },
});
