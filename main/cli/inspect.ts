import type { FileKind } from '@shared/contract/api';
import { inputError } from '@shared/errors';
import { splitRecordingName } from '@shared/formats/recordings/facts';
import { kindOfFile } from '../files/kind';
import { inspectEyeScan, inspectWaveform } from './inspectCaptures';
import { inspectDetector } from './inspectDetector';
import { inspectPhaseNoise, inspectTimeRecord } from './inspectPhaseNoise';
import { inspectPlan } from './inspectPlan';
import { inspectRecording } from './inspectRecording';
import { inspectProfile, inspectRegisterDump, inspectRegisterMap } from './inspectRegisters';
import { inspectTouchstone } from './inspectTouchstone';
import type { GlobalOptions } from './options';

type Inspector = (path: string, json: boolean | undefined, chip: string | undefined) => void;

const INSPECTORS: Record<Exclude<FileKind, 'stream'>, Inspector> = {
  recording: inspectRecording,
  'register-map': inspectRegisterMap,
  'register-dump': inspectRegisterDump,
  profile: inspectProfile,
  plan: inspectPlan,
  detector: inspectDetector,
  'time-record': inspectTimeRecord,
  's-parameters': inspectTouchstone,
  waveform: inspectWaveform,
  'eye-scan': inspectEyeScan,
  'phase-noise': inspectPhaseNoise,
};

export function inspect(name: string, { json, chip }: GlobalOptions): void {
  const { path } = splitRecordingName(name);
  // Only a recording has facts to state, whatever else the file could be taken for.
  if (path !== name) return inspectRecording(name, json);
  const kind = kindOfFile(path);
  if (kind && kind !== 'stream') return INSPECTORS[kind](path, json, chip);
  throw inputError(
    'foreign-file',
    kind
      ? `${path} holds the transmitted words of a recording; inspect the .edf file beside it.`
      : `${path} is empty, or of no kind that chipbench reads; name a recording ` +
          `(raw binary needs --sample-rate, --sample-type and --channel-count), a Touchstone file, ` +
          `a waveform, an IBERT scan, a phase-noise trace, a register map or a profile.`,
  );
}
