import { z } from 'zod';
import { NOT_A_MEDICAL_DEVICE } from '@shared/neural/seizure/detector';
import { readDetector } from '../../../files/seizures/detectors';
import { file } from '../../parameters';
import { defineProcedure } from '../../procedure';
import { recordingParameter } from '../recordingParameter';
import { detectorParameter } from './common';

export const detect = defineProcedure({
  name: 'neural.detect',
  title: 'Seizure detection',
  summary: `Score a recording with a seizure detector, with no board. ${NOT_A_MEDICAL_DEVICE}`,
  needsBoard: false,
  metrics: { alarms: '', windows: '' },
  parameters: z.object({
    file: recordingParameter,
    detector: detectorParameter('Its electrodes are found by name.'),
    out: file('outputFile', ['csv'], {
      label: 'Scores',
      help: "The table of every window's score. By default it goes in the run's folder.",
    }).optional(),
  }),

  async run({ jobs, signal, progress, warn, report, output, markSimulated }, parameters) {
    const detector = readDetector(parameters.detector);
    const { findings, simulated, warnings } = await jobs.run(
      'detectInFile',
      {
        path: parameters.file,
        detector,
        scoresPath: output('scores', parameters.out ?? 'scores.csv'),
      },
      { signal, onProgress: (fraction) => progress('Scoring', fraction) },
    );
    if (simulated) markSimulated();
    else if (detector.simulated)
      warn('The detector was trained on simulated signals, and these are not.');
    warnings.forEach(warn);
    report(findings);
  },
});
