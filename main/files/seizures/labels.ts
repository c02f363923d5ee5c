import { existsSync } from 'node:fs';
import { withPlace } from '@shared/errors';
import {
  formatLabels,
  parseLabels,
  type LabelList,
  type SeizureLabel,
} from '@shared/formats/seizureLabels';
import { checkReplaceable } from '../kind';
import { readTextFile } from '../read';
import { writeFileAtomically } from '../write';

export function readLabels(path: string): LabelList {
  const text = readTextFile(path, 'list of seizures');
  return withPlace(path, () => parseLabels(text));
}

export function holdsLabels(path: string): boolean {
  try {
    return existsSync(path) && Boolean(readLabels(path));
  } catch {
    return false;
  }
}

export function writeLabels(path: string, seizures: readonly SeizureLabel[]): void {
  if (!holdsLabels(path)) checkReplaceable(path, 'list of seizures');
  writeFileAtomically(path, formatLabels(seizures));
}
