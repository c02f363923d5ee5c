import { recording } from '../parameters';

export const recordingParameter = recording({
  label: 'Recording',
  help: 'EDF, BDF, BrainVision, Intan RHD, WAV, NumPy, MATLAB, CSV or raw binary.',
  positional: true,
});
