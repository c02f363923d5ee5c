import { withPlace } from '@shared/errors';
import { parseIbertScan, type EyeScan } from '@shared/formats/ibert';
import { readTextFile } from './read';

/** Pass its `warnings` on. */
export function readEyeScan(path: string): EyeScan {
  const text = readTextFile(path, 'scan');
  return withPlace(path, () => parseIbertScan(text));
}
