import { RECORDING_EXTENSIONS } from '@shared/formats/extensions';
import { checkRecording } from '../../files/recordings';
import { file } from '../parameters';

export const recordingParameter = file(
  'inputFile',
  RECORDING_EXTENSIONS,
  {
    label: 'Recording',
    help: 'An EDF, EDF+ or BDF file.',
    positional: true,
  },
  checkRecording,
);
