import { withPlace } from '@shared/errors';
import type { LearnedDecoder } from '@shared/neural/decoders';
import type { RegisterMap } from '@shared/registers/map';
import { formatProfile, parseDecoder, parseProfile, type Profile } from '@shared/registers/profile';
import { checkReplaceable } from './kind';
import { readTextFile } from './read';
import { writeFileAtomically } from './write';

export function readProfile(path: string, map: RegisterMap): Profile {
  const text = readTextFile(path, 'profile');
  return withPlace(path, () => parseProfile(text, map));
}

export function readDecoder(path: string, chip: string): LearnedDecoder {
  const text = readTextFile(path, 'profile');
  return withPlace(path, () => parseDecoder(text, chip));
}

/** Refuses to put a profile in the place of another kind of file. */
export function checkProfilePath(path: string): string {
  return checkReplaceable(path, 'profile', 'profile');
}

export function writeProfile(path: string, profile: Profile, map: RegisterMap): void {
  writeFileAtomically(checkProfilePath(path), formatProfile(profile, map));
}
