import { withPlace } from '@shared/errors';
import { prepareSignal, type ScaledChannel } from '@shared/neural/prepare';
import type { DecoderName, Goals, Lesson } from '@shared/neural/scheme';
import type { Detector } from '@shared/neural/seizure/detector';
import { inputsOf } from '@shared/neural/seizure/electrodes';
import type { FieldValues, RegisterMap } from '@shared/registers/map';
import { NeuralDriver } from '../chips/neuralDriver';
import { withRecording } from '../files/recordings';

export interface TrainingRequest {
  path: string;
  channels: string | undefined;
  map: RegisterMap;
  /** What the chip holds before learning. */
  values: FieldValues;
  /** Settings that stay. One row of a LUT keeps all of its rows. */
  keptRoles: string[];
  goals: Goals;
  decoder: DecoderName | undefined;
  /** It decides the channels and their scaling. */
  detector?: Detector;
}

export interface Training extends Lesson {
  channels: ScaledChannel[];
  windowCount: number;
  trainingWindows: number;
  simulated: boolean;
}

/** Scales a recording's channels, and has the chip's scheme learn its settings from them. */
export function train(request: TrainingRequest, onProgress: (fraction: number) => void): Training {
  const { path, map, goals, decoder, detector } = request;
  const driver = new NeuralDriver(map);
  const { scheme } = driver;
  const groupOf = (role: string): string => role.replace(/\d+$/, '');
  const keptGroups = new Set(request.keptRoles.map(groupOf));
  const decided = Object.entries(scheme.goals).filter(
    ([goal]) => goals[goal as keyof Goals] !== undefined,
  );
  const isKept = (role: string): boolean =>
    keptGroups.has(groupOf(role)) && !decided.some(([, ending]) => role.endsWith(ending));
  return withRecording(path, (recording) =>
    withPlace(path, () => {
      const { windowSamples, sampleBits } = scheme;
      const prepared = prepareSignal(
        recording,
        {
          channels: request.channels,
          chipChannels: driver.channels.length,
          windowSamples,
          sampleBits,
          given: detector && inputsOf(detector, { name: 'it', ...recording.info }),
        },
        (fraction) => onProgress(0.3 * fraction),
      );
      const lesson = scheme.learn({
        map,
        prepared,
        configuration: driver.configuration(request.values),
        goals,
        isKept,
        decoder,
        onProgress: (fraction) => onProgress(0.3 + 0.7 * fraction),
      });
      return {
        ...lesson,
        roles: Object.fromEntries(Object.entries(lesson.roles).filter(([role]) => !isKept(role))),
        warnings: [...prepared.warnings, ...lesson.warnings],
        channels: prepared.channels,
        windowCount: prepared.signal.windowCount,
        trainingWindows: prepared.signal.trainingWindows,
        simulated: recording.info.simulated,
      };
    }),
  );
}
