import { basename } from 'node:path';
import { withPlace } from '@shared/errors';
import { formatDetector, parseDetector } from '@shared/formats/detectorFile';
import type { DeployedDetector, Detector } from '@shared/neural/seizure/detector';
import { checkReplaceable } from '../kind';
import { readTextFile } from '../read';
import { writeFileAtomically } from '../write';

export function readDetector(path: string): DeployedDetector {
  const text = readTextFile(path, 'detector');
  return { ...withPlace(path, () => parseDetector(text)), name: basename(path) };
}

export function checkDetectorPath(path: string): string {
  return checkReplaceable(path, 'detector', 'detector');
}

export function writeDetector(path: string, detector: Detector): void {
  writeFileAtomically(checkDetectorPath(path), formatDetector(detector));
}
