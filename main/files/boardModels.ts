// The learned decoder and the seizure detector go with a board's registers, but live on the host.
import { join } from 'node:path';
import type { LearnedDecoder } from '@shared/neural/decoders';
import type { DeployedDetector } from '@shared/neural/seizure/detector';
import type { RegisterMap } from '@shared/registers/map';
import { readDecoder, writeProfile } from './profiles';
import { readDetector, writeDetector } from './seizures/detectors';

export interface BoardModels {
  /** Came with the last profile that had one. */
  learnedDecoder: LearnedDecoder | undefined;
  /** The seizure detector that was last deployed. */
  detector?: DeployedDetector;
}

export interface ModelPaths {
  decoder?: string;
  detector?: string;
}

/** `place` records a file of the run by its purpose, such as "starting decoder", and gives its path. */
export function saveModels(
  { learnedDecoder: decoder, detector }: BoardModels,
  map: RegisterMap,
  stage: string,
  place: (purpose: string, name: string) => string,
): ModelPaths {
  const paths = {
    decoder: decoder && place(`${stage} decoder`, join(stage, 'decoder.yaml')),
    // A detector is known by the name of its file.
    detector: detector && place(`${stage} detector`, join(stage, detector.name)),
  };
  if (paths.decoder) writeProfile(paths.decoder, { values: {}, decoder }, map);
  if (paths.detector) writeDetector(paths.detector, detector!);
  return paths;
}

export function readModels({ decoder, detector }: ModelPaths, map: RegisterMap): BoardModels {
  return {
    learnedDecoder: decoder === undefined ? undefined : readDecoder(decoder, map.chip),
    detector: detector === undefined ? undefined : readDetector(detector),
  };
}
