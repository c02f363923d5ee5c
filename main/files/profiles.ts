import { withPlace } from '@shared/errors';
import type { RegisterMap } from '@shared/registers/map';
import { formatProfile, parseProfile, type Profile } from '@shared/registers/profile';
import { readTextFile } from './read';
import { writeFileAtomically } from './write';

export function readProfile(path: string, map: RegisterMap): Profile {
  const text = readTextFile(path, 'profile');
  return withPlace(path, () => parseProfile(text, map));
}

export function writeProfile(path: string, profile: Profile, map: RegisterMap): void {
  writeFileAtomically(path, formatProfile(profile, map));
}
